rhoscope_add_library(models INSTALL
    SOURCES bearing.cpp depth_law.cpp gaussian.cpp landmark.cpp lens.cpp pixel.cpp pose2.cpp pose3.cpp
        rigid_fit.cpp vehicle.cpp
    PUBLIC Eigen3::Eigen)

# Eigen picks its allocator by instruction set. Pinned, so that code built with -march=native can free our matrices.
target_compile_definitions(rhoscope_models PUBLIC EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
