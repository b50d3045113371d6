resolution: [320, 240]
camera_model: pinhole
intrinsics: [160.00000000000003, 160.00000000000003, 159.5, 119.5]
distortion_model: none
distortion_coefficients: []
T_BS:
  cols: 4
  rows: 4
  data: [0, 0, 1, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 1]
