%YAML:1.0
model_type: PINHOLE
image_width: 320
image_height: 240
distortion_parameters:
  k1: -0.1
  k2: 0.01
  p1: 0.0
  p2: 0.0
projection_parameters:
  fx: 200.0
  fy: 200.0
  cx: 159.5
  cy: 119.5
extrinsicRotation: !!opencv-matrix
  data: [0, 0, 1, -1, 0, 0, 0, -1, 0]
extrinsicTranslation: !!opencv-matrix
  data: [0.05, 0, 0.02]
td: 0.0
