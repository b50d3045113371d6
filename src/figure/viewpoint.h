#pragma once

#include <Eigen/Core>
#include <QString>

#include <optional>

namespace rhoscope::figure {

enum class AxesKind {
    Ground,  ///< lengths, with a grid
    Picture, ///< it ends at its bounds
    None
};

/// What the two directions of a drawing stand for.
struct MapAxes {
    AxesKind kind = AxesKind::Ground;
    QString x = "x (m)";
    QString y = "y (m)";
    Eigen::Vector2d unit{1, 1}; ///< what one of the drawing's own lengths reads as on each axis
};

/// Where space is seen from, in degrees: anticlockwise from the x axis, and up from the ground.
struct Viewpoint {
    double azimuth = -150;
    double elevation = 28;

    bool operator==(const Viewpoint&) const = default;

    static constexpr Viewpoint top() { return {-90, 90}; }
    static constexpr Viewpoint side() { return {-90, 0}; }
    static constexpr Viewpoint front() { return {0, 0}; }
    /// "top", "side", "front", "oblique" or "AZIMUTH,ELEVATION". Throws InputError.
    static Viewpoint parse(const QString& text);

    /// To the right and up in the drawing.
    Eigen::Matrix<double, 2, 3> projection() const;
    MapAxes axes() const;
};

} // namespace rhoscope::figure
