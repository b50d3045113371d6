#pragma once

#include <Eigen/Core>

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace rhoscope::models {

struct Projection {
    Eigen::Vector2d pixel;
    Eigen::Matrix<double, 2, 3> J_pixel_ray;
};

/// A pinhole camera with its distortion. The centre of the first pixel is (0, 0).
struct Lens {
    enum class Model {
        None,
        RadialTangential, ///< OpenCV's k1, k2, p1, p2 and perhaps k3, on coordinates over the focal length
        Davison,          ///< r_d = r_u / sqrt(1 + 2 k1 r_u^2), in pixels
        Montiel,          ///< r_u = r_d (1 + k1 r_d^2 + k2 r_d^4), in pixels
        Equidistant       ///< r_d = f t (1 + k1 t^2 + k2 t^4 + k3 t^6 + k4 t^8), at the angle t from the axis
    };
    static constexpr std::array<std::string_view, 5> modelNames{"none", "radial-tangential", "davison", "montiel",
                                                                "equidistant"};

    Eigen::Vector2i size{320, 240};
    Eigen::Vector2d focalLength{200, 200};
    Eigen::Vector2d centre{159.5, 119.5};
    Model model = Model::None;
    std::array<double, 5> coefficients{};

    bool operator==(const Lens&) const = default;

    /// Of a ray of any length in the camera's frame. Empty if it points behind the camera, or so far aside that the
    /// distortion has folded back.
    std::optional<Projection> project(const Eigen::Vector3d& ray) const;
    /// The ray with z = 1. Empty for a pixel that no ray reaches.
    std::optional<Eigen::Vector3d> rayThrough(const Eigen::Vector2d& pixel) const;

    bool contains(const Eigen::Vector2d& pixel, double margin = 0) const
    {
        return pixel.minCoeff() >= margin && (size.cast<double>() - pixel).minCoeff() >= margin + 1;
    }
};

} // namespace rhoscope::models
