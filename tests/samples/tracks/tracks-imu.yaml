accelerometer_noise_density: 0.002
gyroscope_noise_density: 0.0002
accelerometer_random_walk: 1e-9
gyroscope_random_walk: 1e-9
