#include "corner_look.h"

#include <Eigen/LU>

namespace rhoscope::vision {

namespace {

/// Takes out of a vector its parts along the first few of some orthonormal columns.
void removeParts(Eigen::Ref<Eigen::VectorXf> vector, const Eigen::Matrix<float, Eigen::Dynamic, 5>& columns, int count)
{
    for (int i = 0; i < count; ++i)
        vector -= vector.dot(columns.col(i)) * columns.col(i);
}

} // namespace

CornerLook::CornerLook(const Pyramid& frame, const Point& centre)
    : side_(frame.working() == 0 ? 15 : 21), weights_(side_ * side_), looks_(side_ * side_, 5),
      gradients_(side_ * side_, 6)
{
    const int half = side_ / 2;
    const float sigma = 0.7F * static_cast<float>(half); // of the weights
    Plane wide(side_ + 2, side_ + 2);
    sampleSquare(frame[0], centre, Warp::Identity(), side_ + 2, wide.data());
    Eigen::ArrayXf bell = Eigen::ArrayXf::LinSpaced(side_, -half, half);
    bell = (-bell.square() / (4 * sigma * sigma)).exp();
    for (int row = 0, i = 0; row < side_; ++row) {
        for (int column = 0; column < side_; ++column, ++i) {
            const auto grey = [&](int x, int y) { return wide(column + 1 + x, row + 1 + y); };
            const float w = weights_[i] = bell[row] * bell[column];
            const auto x = static_cast<float>(column - half);
            const auto y = static_cast<float>(row - half);
            const float dx = w * (grey(1, 0) - grey(-1, 0)) / 2;
            const float dy = w * (grey(0, 1) - grey(0, -1)) / 2;
            looks_.row(i) << w, w * grey(0, 0), w * (grey(1, 0) - 2 * grey(0, 0) + grey(-1, 0)),
                w * (grey(0, 1) - 2 * grey(0, 0) + grey(0, -1)),
                w * (grey(1, 1) - grey(1, -1) - grey(-1, 1) + grey(-1, -1));
            gradients_.row(i) << dx, dy, dx * x, dy * x, dx * y, dy * y;
        }
    }
    float contrast = 1;
    for (int i = 0; i < looks_.cols(); ++i) {
        removeParts(looks_.col(i), looks_, i);
        const float norm = std::max(looks_.col(i).norm(), 1e-2F);
        looks_.col(i) /= norm;
        contrast = i == 1 ? norm : contrast;
    }
    gradients_ /= contrast;
    for (int i = 0; i < gradients_.cols(); ++i)
        removeParts(gradients_.col(i), looks_, 5);

    Eigen::Matrix<float, 6, 6> information = gradients_.transpose().lazyProduct(gradients_);
    const float mean = (information(0, 0) + information(1, 1)) / 2 + 1e-9F;
    const float spread = std::hypot((information(0, 0) - information(1, 1)) / 2, information(0, 1));
    roundness_ = (mean - spread) / (mean + spread);
    information.diagonal().head<2>().array() += 1e-3F * mean;

    // The warp's guess counts for some multiple of what a square with texture all over would say of it.
    const auto hold = [&](float multiple) {
        const float stiffness = multiple * mean * sigma * sigma;
        Eigen::Matrix<float, 6, 6> held = information;
        held.diagonal().tail<4>().array() += stiffness;
        return Hold{stiffness, held.inverse()};
    };
    loose_ = hold(0.1F);
    firm_ = hold(10);
}

CornerLook::Placement CornerLook::fit(const Pyramid& frame, const Point& place, const Warp& warp) const
{
    constexpr int mostIterations = 8;
    constexpr float settled = 0.02F; // pixels
    constexpr float leastLikeness = 0.3F;
    constexpr float slightBlur = 0.15F;
    const Warp unwarp = warp.inverse();
    Placement result{place, warp};
    bool isBlurred = false;
    Eigen::VectorXf seen(weights_.size());
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        sampleSquare(frame[0], result.place, result.warp, side_, seen.data());
        seen.array() *= weights_.array();
        removeParts(seen, looks_, 1);
        const float norm = seen.norm();
        const Eigen::Vector4f parts = looks_.rightCols<4>().transpose() * seen;
        if (!(norm > 1 && parts[0] > leastLikeness * norm))
            return {place, warp};
        result.correlation = parts.norm() / norm;
        isBlurred = isBlurred || parts.tail<3>().norm() > slightBlur * parts[0];

        Eigen::Matrix<float, 6, 1> slope = gradients_.transpose() * seen;
        slope /= parts.norm();
        const Warp strain = unwarp * result.warp - Warp::Identity();
        const Hold& hold = isBlurred ? firm_ : loose_;
        slope.tail<4>() += hold.stiffness * Eigen::Map<const Eigen::Vector4f>(strain.data());
        const Eigen::Matrix<float, 6, 1> step = hold.covariance * slope;
        result.warp *= (Warp::Identity() + Eigen::Map<const Warp>(step.data() + 2)).inverse();
        result.place -= result.warp * step.head<2>();
        if (step.head<2>().norm() + step.tail<4>().norm() < settled)
            break;
    }
    return result;
}

} // namespace rhoscope::vision
