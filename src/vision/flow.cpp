#include "flow.h"

#include <Eigen/LU>

#include <algorithm>

namespace rhoscope::vision {

namespace {

constexpr int windowSide = 12;
using FlowWindow = Eigen::Array<float, windowSide, windowSide>;

/// Moves `place` to where `after` looks as `before` does about `point`, and returns their correlation.
[[gnu::flatten]] float alignWindow(const Plane& before, const Plane& after, const Point& point, const Warp& unwarp,
                                   Point& place)
{
    constexpr int mostIterations = 10;
    constexpr float settled = 0.05F; // pixels
    constexpr float longestStep = 2;
    Eigen::Array<float, windowSide + 2, windowSide + 2> wide;
    sampleSquare(before, point, unwarp, windowSide + 2, wide.data());
    const auto shifted = [&](int x, int y) { return wide.block<windowSide, windowSide>(1 + x, 1 + y); };
    FlowWindow model = shifted(0, 0) - shifted(0, 0).mean();
    const float contrast = model.matrix().norm();
    if (contrast < 1)
        return -1;
    model /= contrast;

    // What a change of gain or offset can explain is taken out of the gradients.
    std::array<FlowWindow, 2> gradient{shifted(1, 0) - shifted(-1, 0), shifted(0, 1) - shifted(0, -1)};
    for (FlowWindow& each : gradient)
        each = (each - each.mean() - (each * model).sum() * model) / (2 * contrast);
    Warp information = Warp::Constant((gradient[0] * gradient[1]).sum());
    information.diagonal() << gradient[0].square().sum(), gradient[1].square().sum();
    information.diagonal().array() += 0.01F * information.trace() + 1e-6F; // so that it does not run along an edge
    const Warp inverse = information.inverse();

    float correlation = -1;
    FlowWindow seen;
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        sampleSquare(after, place, Warp::Identity(), windowSide, seen.data());
        seen -= seen.mean();
        const float norm = seen.matrix().norm();
        if (norm < 1)
            return -1;
        correlation = (seen * model).sum() / norm;
        const Point step = inverse * Point((gradient[0] * seen).sum(), (gradient[1] * seen).sum()) / norm;
        place -= step * (longestStep / std::max(longestStep, step.norm()));
        if (step.norm() < settled)
            break;
    }
    return correlation;
}

} // namespace

Flow followPoint(const Pyramid& before, const Pyramid& after, const Point& point, const LocalMotion& guess, int top)
{
    constexpr float leastCoarseCorrelation = 0.6F;
    constexpr float slightWarp = 0.04F; // a quarter of a pixel at the window's edge
    const bool isSlight = (guess.warp - Warp::Identity()).cwiseAbs().maxCoeff() < slightWarp;
    const Warp unwarp = isSlight ? Warp::Identity() : Warp(guess.warp.inverse());
    Flow flow{guess.shift};
    for (int level = std::min(top, before.top()); level >= before.working(); --level) {
        const auto scale = static_cast<float>(1 << level);
        Point place = (point + flow.shift) / scale;
        flow.correlation = alignWindow(before[level], after[level], point / scale, unwarp, place);
        if (flow.correlation > leastCoarseCorrelation || level == before.working())
            flow.shift = place * scale - point;
    }
    return flow;
}

Point wholeShift(const Pyramid& before, const Pyramid& after)
{
    // Differences of neighbours, since shading and vignetting stay where they are.
    const auto detail = [](const Plane& plane) -> Plane {
        const Eigen::Index width = plane.rows() - 1;
        const Eigen::Index height = plane.cols() - 1;
        return plane.bottomRightCorner(width, height) - plane.topLeftCorner(width, height);
    };
    const Plane first = detail(before[before.top()]);
    const Plane second = detail(after[after.top()]);
    const int width = static_cast<int>(first.rows());
    const int height = static_cast<int>(first.cols());
    Point best = Point::Zero();
    float peak = 0;
    for (int y = -height / 3; y <= height / 3; ++y) {
        for (int x = -width / 3; x <= width / 3; ++x) {
            const auto a = first.block(std::max(0, -x), std::max(0, -y), width - std::abs(x), height - std::abs(y));
            const auto b = second.block(std::max(0, x), std::max(0, y), a.rows(), a.cols());
            const float correlation = (a * b).sum() / std::sqrt(a.square().sum() * b.square().sum() + 1);
            if (correlation > peak) {
                peak = correlation;
                best = Eigen::Vector2i(x, y).cast<float>();
            }
        }
    }
    return best * static_cast<float>(1 << before.top());
}

void FlowField::add(const Point& point, const Point& shift)
{
    x_.push_back(point.x());
    y_.push_back(point.y());
    shiftX_.push_back(shift.x());
    shiftY_.push_back(shift.y());
}

LocalMotion FlowField::at(const Point& point, float reach) const
{
    constexpr int rounds = 3;
    constexpr float stray = 0.04F;    // of the reach: a shift that is so far from the fit counts half
    constexpr float stiffness = 0.1F; // holds the warp where the points are few or in a line
    constexpr float mostStretch = 0.4F;
    Eigen::Matrix<float, 2, 3> fit = Eigen::Matrix<float, 2, 3>::Zero();
    const auto column = [](const std::vector<float>& values) {
        return Eigen::ArrayXf::Map(values.data(), std::ssize(values));
    };
    const Eigen::ArrayXf x = (column(x_) - point.x()) / reach;
    const Eigen::ArrayXf y = (column(y_) - point.y()) / reach;
    const auto u = column(shiftX_);
    const auto v = column(shiftY_);
    const auto distance = x.square() + y.square();
    const Eigen::ArrayXf nearness = (1e9F * distance).min(1) / (1 + distance.square()); // zero at the point itself
    Eigen::ArrayXf w = nearness;
    for (int round = 0; round < rounds; ++round) {
        if (round > 0)
            w = nearness / (1 + ((u - fit(0, 0) * x - fit(0, 1) * y - fit(0, 2)).square() +
                                 (v - fit(1, 0) * x - fit(1, 1) * y - fit(1, 2)).square()) *
                                    (1 / (stray * stray * reach * reach)));
        const auto moments = [&](const auto& f) {
            return Eigen::RowVector3f((w * f * x).sum(), (w * f * y).sum(), (w * f).sum());
        };
        Eigen::Matrix3f normal;
        normal.topRows<2>() << moments(x), moments(y);
        normal.row(2) << normal(0, 2), normal(1, 2), w.sum();
        Eigen::Matrix<float, 2, 3> right;
        right << moments(u), moments(v);
        const float total = normal(2, 2);
        if (!(total > 0))
            return {};
        normal.diagonal().head<2>().array() += stiffness * total;
        fit = (right / total) * (normal / total).inverse();
    }
    return {fit.col(2), Warp::Identity() + (fit.leftCols<2>() / reach).cwiseMax(-mostStretch).cwiseMin(mostStretch)};
}

} // namespace rhoscope::vision
