%YAML:1.0
Camera.type: "PinHole"
Camera1.fx: 200.0
Camera1.fy: 200.0
Camera1.cx: 159.5
Camera1.cy: 119.5
Camera1.k1: -0.1
Camera1.k2: 0.01
Camera1.p1: 0.0
Camera1.p2: 0.0
Camera.width: 320
Camera.height: 240
Camera.fps: 10
IMU.T_b_c1: !!opencv-matrix
  rows: 4
  cols: 4
  dt: f
  data: [0, 0, 1, 0.05, -1, 0, 0, 0, 0, -1, 0, 0.02, 0, 0, 0, 1]
