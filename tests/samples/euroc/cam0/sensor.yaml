resolution: [32, 24]
intrinsics: [30, 30, 15.5, 11.5]
distortion_model: radial-tangential
distortion_coefficients: [-0.2, 0.05, 0, 0]
