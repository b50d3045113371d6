cam0:
  T_cam_imu:
  - [0.0, -1.0, 0.0, 0.0]
  - [0.0, 0.0, -1.0, 0.02]
  - [1.0, 0.0, 0.0, -0.05]
  - [0.0, 0.0, 0.0, 1.0]
  camera_model: pinhole
  distortion_coeffs: [0.01, -0.002, 0.0, 0.0]
  distortion_model: equidistant
  intrinsics: [150.0, 150.0, 159.5, 119.5]
  resolution: [320, 240]
  timeshift_cam_imu: 0.004
