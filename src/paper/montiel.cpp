#include "paper.h"
#include "rhoscope/core/number.h"
#include "rhoscope/document/comparison.h"
#include "rhoscope/figure/region.h"
#include "rhoscope/figure/space_figure.h"
#include "rhoscope/models/angle.h"

namespace rhoscope {

namespace {

/// Fig. 3: a point that is fixed by two noisy rays half a degree apart, in both coordinates. The noise is that of
/// one pixel at a focal length of 600.
figure::Figure twoViews()
{
    using namespace figure;
    constexpr double baseline = 1;
    constexpr double sigma = models::toRadians(0.1);
    const Eigen::Vector2d rays = models::toRadians(0.25) * Eigen::Vector2d(1, -1); // from the z axis, towards x
    const auto inverseDepth = [](const Eigen::Vector2d& a) {
        return Eigen::Vector2d(models::toDegrees(a[0]), std::sin(a[0] - a[1]) / (baseline * std::cos(a[1])));
    };
    const auto cartesian = [&](const Eigen::Vector2d& a) {
        return Eigen::Vector2d(Eigen::Vector2d(std::sin(a[0]), std::cos(a[0])) / inverseDepth(a).y());
    };

    const NoiseSource noise({}, "rays");
    const auto chartOf = [&](const auto& coordinates, Chart chart) {
        Curve samples{"reconstructions", {Ink::Estimate, 2, Dash::Solid, 0.6}, {}, true};
        for (std::size_t i = 0; i < 1000; ++i)
            samples.points.push_back(coordinates(rays + sigma * Eigen::Vector2d(noise.at(2 * i), noise.at(2 * i + 1))));
        Eigen::Matrix2d J;
        for (int i = 0; i < 2; ++i)
            J.col(i) = (coordinates(rays + 1e-7 * Eigen::Vector2d::Unit(i)) - coordinates(rays)) / 1e-7;
        Curve ellipse{
            "linearised 95%", {Ink::Danger, 1.8}, ellipse95(coordinates(rays), sigma * sigma * J * J.transpose())};
        ellipse.points.push_back(ellipse.points.front());
        chart.curves = {samples, ellipse};
        return chart;
    };
    return {{chartOf(cartesian, {.title = "X, Z", .x = {"X (m)", {-0.5, 1.5}}, .y = {"Z (m)", {0, 400}}}),
             chartOf(inverseDepth,
                     {.title = "Inverse depth", .x = {"θ (°)", {-0.15, 0.65}}, .y = {"ρ (1/m)", {-0.001, 0.019}}})},
            2};
}

/// Fig. 5: one landmark from above, so many frames after it was first seen.
figure::Figure comingInFromInfinity(const Press& press)
{
    using namespace figure;
    const Document walk = Press::exampleDocument("walk");
    RunSetup setup = walk.setup;
    setup.filter.parameters["convert"] = "0";
    const Run run = runSetup(setup, press.plugins);
    const LandmarkId id = run.log->findLandmark(walk.landmark).value();
    const std::size_t first = run.depthHistory[id].front().step;

    Box bounds;
    bounds.include(run.truth.pose(first).value().position);
    bounds.include(bounds.low + 1.7 * (run.truth.landmark(id).value() - bounds.low));
    Figure result{.columns = 3};
    for (const std::size_t age : {1, 10, 25, 50, 100, 200}) {
        StepDetail detail = replayStep(run, first + age);
        std::erase_if(detail.stages.back().belief.landmarks,
                      [id](const LandmarkBelief& other) { return other.id != id; });
        MapFigure map =
            spaceFigure({run, detail, detail.stages.size() - 1, id}, setup.input, {.labels = false}, Viewpoint::top());
        std::erase_if(map.markers, [id](const Marker& marker) { return marker.landmark.value_or(id) != id; });
        const auto named = std::ranges::find(map.markers, LabelRank::Selected, &Marker::rank);
        const QString parallax =
            named == map.markers.end() ? QString() : ',' + std::exchange(named->label, {}).section(',', 1);
        map.legend.erase(map.legend.begin(), map.legend.begin() + 2);
        result.panels.emplace_back(MapPlot{QString("Frame %1").arg(age) + parallax, std::move(map), bounds.grown(1)});
    }
    return result;
}

} // namespace

void makeMontiel(const Press& press)
{
    press.print({"montiel-fig-3", twoViews(), figure::Page::twoColumns});
    press.print({"montiel-fig-5", comingInFromInfinity(press), figure::Page::twoColumns});
}

} // namespace rhoscope
