#pragma once

#include "map_figure.h"

namespace rhoscope::figure {

/// A camera's run in space, in parallel projection, in the truth's frame and unit if there is one. A landmark's 95%
/// region is a cloud of points, beside its linearised ellipsoid (Montiel et al., Figs. 4 and 5).
MapFigure spaceFigure(const Moment& moment, const Input& input, const MapLayers& layers, const Viewpoint& viewpoint);

/// The points that are worth seeing: the path, and the landmarks that are not far off.
std::vector<Eigen::Vector3d> pointsOfInterest(const Run& run);
Box spaceBounds(const Run& run, const Viewpoint& viewpoint);

struct Cloud {
    std::vector<Eigen::Vector3d> ahead;
    std::vector<Eigen::Vector3d> behind; ///< where the depth is negative
};

/// Points that fill the 95% ellipsoid of a landmark's depth coordinate and two angles evenly, taken to space through
/// the depth law. The anchor's uncertainty is folded into those three to first order.
Cloud cloud95(const api::Landmark& landmark, const DepthScale& scale, int count);

} // namespace rhoscope::figure
