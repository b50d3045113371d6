#include "rhoscope/figure/map_figure.h"

#include "answers.h"
#include "rhoscope/core/number.h"
#include "rhoscope/figure/region.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/scene/path.h"
#include "rhoscope/scene/visibility.h"
#include "space_figure.h"

#include <algorithm>

namespace rhoscope::figure {
namespace {

constexpr Stroke truePathStroke{Ink::Truth, 1, Dash::Dashed, 0.85};
constexpr Stroke estimatedPathStroke{Ink::Estimate, 2};
constexpr Stroke rayStroke{Ink::Sensor, 1, Dash::Solid, 0.8};
constexpr Stroke linearisedStroke{Ink::Text, 1.2, Dash::DashDot};

void addScene(MapFigure& figure, const Scene& scene, bool withPath)
{
    for (const Obstacle& obstacle : scene.obstacles)
        figure.shapes.push_back({obstacle.corners, obstacle.closed, Stroke{Ink::Wall, obstacle.closed ? 1.0 : 2.5},
                                 obstacle.closed ? std::optional(Fill{Ink::Wall, 0.22}) : std::nullopt, obstacle.name});
    // Laps differ only where the route starts and ends.
    if (withPath)
        figure.shapes.push_back(
            {Path(scene.route(2)).outline(), false, truePathStroke, {}, "true path", false, "truth"});
}

class MapBuilder {
public:
    MapBuilder(const Moment& moment, const Input& input, const MapLayers& layers)
        : moment_(moment), input_(input), layers_(layers), truth_(moment.run.truth)
    {
        for (const api::Bearing& bearing : moment.log().step(moment.step()).bearings)
            sighted_.push_back(bearing.landmark);
        std::ranges::sort(sighted_);
        findCurrent();
    }

    MapFigure build()
    {
        if (input_.scene && layers_.sweep)
            addSweep();
        if (input_.scene)
            addScene(figure_, *input_.scene, layers_.truth);
        if (layers_.truth && truth_.isKnown())
            grouped("truth", [this] { addTruth(); });
        if (layers_.odometry)
            grouped("odometry", [this] { addOdometry(); });
        addEstimatedPath();
        addLandmarks();
        if (layers_.rays && !moment_.belief().waiting.empty())
            grouped("waiting ray", [this] { addWaitingRays(); });
        for (std::size_t i = 0; i < moment_.run.rivals.size(); ++i)
            grouped(moment_.run.rivals[i].label, [&] { addRival(moment_.rival(i)); });
        if (layers_.rays)
            grouped("bearing", [this] { addRays(); });
        figure_.markers.push_back({moment_.belief().pose.mean, Glyph::Vehicle, Ink::Estimate});
        return std::move(figure_);
    }

private:
    /// What `add` draws is hidden together.
    void grouped(const QString& group, const std::function<void()>& add)
    {
        const std::size_t shapes = figure_.shapes.size();
        const std::size_t markers = figure_.markers.size();
        add();
        figure_.claim(group, shapes, markers);
    }

    /// The landmarks that the latest steps with sightings have seen, and the selected one.
    void findCurrent()
    {
        constexpr std::size_t sightingSteps = 25;
        constexpr std::size_t longestLook = 500;
        current_.assign(static_cast<std::size_t>(moment_.log().landmarkNames.size()), !layers_.fades);
        for (std::size_t back = 0, found = 0; back <= std::min(moment_.step(), longestLook) && found < sightingSteps;
             ++back) {
            const auto bearings = moment_.log().step(moment_.step() - back).bearings;
            found += bearings.empty() ? 0 : 1;
            for (const api::Bearing& bearing : bearings)
                current_[bearing.landmark] = true;
        }
        if (moment_.selected)
            current_[*moment_.selected] = true;
    }

    void addOdometry()
    {
        constexpr Stroke stroke{Ink::Muted, 1.6, Dash::Dotted};
        Pose2 pose = moment_.log().start;
        Shape path{.points = {pose.position}, .stroke = stroke, .dataName = "odometry alone"};
        for (std::size_t step = 1; step <= moment_.step(); ++step) {
            if (const api::Odometry* odometry = moment_.log().step(step).odometry)
                pose = models::compose(pose, Pose2::fromVector(Eigen::Vector3d(odometry->motion.data()))).pose;
            path.points.push_back(pose.position);
        }
        figure_.shapes.push_back(std::move(path));
        figure_.markers.push_back({pose, Glyph::VehicleOutline, Ink::Muted});
        figure_.legend.push_back({"odometry alone", stroke, {}, {}, "odometry"});
    }

    void addSweep()
    {
        const std::optional<Pose2> pose = moment_.log().truth.pose(moment_.step());
        if (!pose || !truth_.sharesFrame)
            return;
        const SensorSettings sensor = SceneSettings::from(input_.settings).world.sensor;
        const Polyline seen = Visibility(*input_.scene, sensor).outlineFrom(*pose);
        const Polyline whole = Visibility(Scene(), sensor).outlineFrom(*pose);

        // Out along the rim of the sweep, and back along the edge of what is seen.
        Polyline shadows(whole.begin() + 1, whole.end());
        shadows.insert(shadows.end(), seen.rbegin(), seen.rend() - 1);
        figure_.shapes.push_back({shadows, true, {}, Fill{Ink::Muted, 0.10}});
        figure_.shapes.push_back({seen, true, {}, Fill{Ink::Sensor, 0.13}});
        figure_.shapes.push_back({whole, true, Stroke{Ink::Sensor, 1, Dash::Solid, 0.4}});
    }

    void addTruth()
    {
        if (!input_.scene)
            addRecordedPath();
        figure_.legend.push_back({truth_.sharesFrame ? "truth" : "truth, aligned", truePathStroke, {}, {}, "truth"});

        if (input_.scene || !truth_.points.empty())
            figure_.legend.push_back({"beacon", Stroke{Ink::Truth}, {}, Glyph::Cross, "truth"});

        const Log& log = moment_.log();
        std::vector<bool> mapped(static_cast<std::size_t>(log.landmarkNames.size()));
        for (const LandmarkBelief& landmark : moment_.belief().landmarks)
            mapped[landmark.id] = true;
        for (LandmarkId id = 0; id < (input_.scene ? input_.scene->beacons.size() : truth_.points.size()); ++id) {
            const std::optional<Eigen::Vector2d> position =
                input_.scene ? input_.scene->beacons[id].position : truth_.landmark(id);
            if (input_.scene && (id >= mapped.size() || log.name(id) != input_.scene->beacons[id].name))
                figure_.markers.push_back({{*position}, Glyph::Cross, Ink::Truth});
            else if (position)
                addLandmarkMarker(id, *position, Glyph::Cross, Ink::Truth, mapped[id] && current_[id] ? 1 : 0.45,
                                  mapped[id]);
        }
        if (const std::optional<Pose2> pose = truth_.pose(moment_.step()))
            figure_.markers.push_back({*pose, truth_.hasHeadings ? Glyph::VehicleOutline : Glyph::Ring, Ink::Truth});
    }

    void addRecordedPath()
    {
        // A few missing samples are bridged, and a longer outage is a gap.
        constexpr std::size_t longestBridge = 10;
        Shape path{.stroke = truePathStroke, .dataName = "true path"};
        std::size_t missing = 0;
        for (const std::optional<models::Pose3>& pose : truth_.bodies) {
            missing = pose ? 0 : missing + 1;
            if (pose || missing == longestBridge)
                path.points.push_back(pose ? Eigen::Vector2d(pose->position.head<2>())
                                           : Eigen::Vector2d(api::none, api::none));
        }
        figure_.shapes.push_back(std::move(path));
    }

    void addEstimatedPath()
    {
        const BodyBelief& pose = moment_.belief().pose;
        Shape path{.stroke = estimatedPathStroke, .dataName = "estimated path", .group = "estimate"};
        for (std::size_t step = 0; step < moment_.step(); ++step)
            path.points.push_back(moment_.run.steps[step].pose.mean.position);
        path.points.push_back(pose.mean.position);
        const auto recent = std::max<std::ptrdiff_t>(500, std::ssize(moment_.run.steps) / 12);
        if (layers_.fades && std::ssize(path.points) > recent) {
            figure_.shapes.push_back({.points = {path.points.end() - recent, path.points.end()},
                                      .stroke = estimatedPathStroke,
                                      .group = path.group});
            path.stroke = {estimatedPathStroke.ink, 1.2, Dash::Solid, 0.65};
        }
        figure_.shapes.push_back(std::move(path));
        addBlindStretches();
        figure_.legend.push_back({estimateLabel(moment_), estimatedPathStroke, {}, {}, "estimate"});
        for (const auto& [answer, stroke, label] : shownAnswers(moment_)) {
            Shape& shape =
                figure_.shapes.emplace_back(Shape{.stroke = stroke, .dataName = answer.name, .group = answer.name});
            for (const models::Pose3& revised : answer.poses)
                shape.points.emplace_back(revised.position.head<2>());
            figure_.legend.push_back({label, stroke, {}, {}, answer.name});
        }
        if (layers_.regions)
            addRegion(ellipse95(pose.mean.position, pose.covariance.topLeftCorner<2, 2>()), Ink::Estimate, 1);
    }

    /// From each update that was thrown away to the next that was not (Tully et al., Fig. 7).
    void addBlindStretches()
    {
        constexpr Stroke stroke{Ink::Danger, 3};
        Shape blind{.stroke = stroke, .dataName = "blind", .group = "blind: updates skipped"};
        bool skipping = false;
        for (std::size_t step = 0; step <= moment_.step(); ++step) {
            const StepRecord& record = moment_.run.steps[step];
            if (skipping || record.result.skipped > 0)
                blind.points.push_back(record.pose.mean.position);
            const bool wasSkipping =
                std::exchange(skipping, record.result.skipped > 0 || (skipping && record.result.used == 0));
            if (wasSkipping && !skipping)
                blind.points.emplace_back(api::none, api::none);
        }
        if (blind.points.empty())
            return;
        figure_.shapes.push_back(std::move(blind));
        figure_.legend.push_back({"blind: updates skipped", stroke});
    }

    /// Its path and its landmarks, with the region of the selected one alone.
    void addRival(const Moment& rival)
    {
        const Stroke stroke = seriesStroke(rival.run.series);
        Shape path{.stroke = stroke, .dataName = rival.run.label + ", path"};
        for (std::size_t step = 0; step < rival.step(); ++step)
            path.points.push_back(rival.run.revised.empty() ? rival.run.steps[step].pose.mean.position
                                                            : rival.run.revised[step].position.head<2>());
        path.points.push_back(rival.belief().pose.mean.position);
        figure_.shapes.push_back(std::move(path));
        figure_.legend.push_back({rival.run.label, stroke});
        figure_.markers.push_back({rival.belief().pose.mean, Glyph::Vehicle, stroke.ink});

        for (const LandmarkBelief& landmark : rival.belief().landmarks) {
            figure_.markers.push_back({.pose = {landmark.position},
                                       .glyph = landmark.anchored ? Glyph::Dot : Glyph::Square,
                                       .ink = stroke.ink,
                                       .opacity = 0.75,
                                       .landmark = moment_.run.sameLandmark(rival.run, landmark.id),
                                       .dataName = rival.log().name(landmark.id) + ", " + rival.run.label});
            if (landmark.id == rival.selected && layers_.regions) {
                const Region region = region95(landmark, rival.scale(landmark));
                for (const Polyline& outline : {region.ahead, region.behind})
                    figure_.shapes.push_back({outline, true, stroke});
            }
        }
    }

    void addLandmarks()
    {
        const std::vector<LandmarkBelief>& landmarks = moment_.belief().landmarks;
        for (const LandmarkBelief& landmark : landmarks)
            if (landmark.id != moment_.selected)
                addLandmark(landmark);
        if (const LandmarkBelief* selected = moment_.selected ? moment_.belief().find(*moment_.selected) : nullptr)
            addLandmark(*selected);

        if (layers_.regions)
            figure_.legend.push_back({"95% region", {}, Fill{Ink::Estimate, 0.25}});
        if (anyBehind_)
            figure_.legend.push_back({"negative depth", {}, Fill{Ink::Danger, 0.25, true}});
        if (layers_.ellipses)
            figure_.legend.push_back({"linearised", linearisedStroke});
    }

    void addLandmark(const LandmarkBelief& landmark)
    {
        const bool selected = landmark.id == moment_.selected;
        const bool negative = moment_.scale(landmark).forbids(landmark.depth.mean);
        const bool isCurrent = current_[landmark.id];
        // The faded regions of a large map would only tint it, and take longer to paint than all else.
        constexpr std::size_t mostFaded = 600;
        const bool showsFaded = !landmark.anchored && moment_.belief().landmarks.size() <= mostFaded;
        if (!landmark.members.empty()) {
            addMembers(landmark, selected ? 1 : (isCurrent ? 0.55 : 0.22));
        } else if (layers_.regions && (isCurrent || showsFaded)) {
            Region region = region95(landmark, moment_.scale(landmark));
            // Many wedges that reach infinity would hide the map, so only the selected one is strong.
            const bool unbounded = !region.behind.empty();
            anyBehind_ = anyBehind_ || unbounded;
            const double weight = unbounded || !isCurrent ? 0.22 : 0.55;
            addRegion(std::move(region.ahead), selected ? Ink::Selection : Ink::Estimate, selected ? 1 : weight);
            addRegion(std::move(region.behind), Ink::Danger, selected ? 1 : (negative ? 0.5 : 0.15));
        }
        if (layers_.ellipses && isCurrent && (landmark.anchored || !layers_.regions)) {
            Stroke stroke = linearisedStroke;
            stroke.opacity = selected || !moment_.selected ? 1 : 0.35;
            figure_.shapes.push_back(
                {ellipse95(landmark.position, landmark.positionCovariance), true, stroke, {}, {}, false, "linearised"});
        }

        const bool truthShown = layers_.truth && truth_.landmark(landmark.id);
        grouped("estimate", [&] {
            addLandmarkMarker(landmark.id, landmark.position, landmark.anchored ? Glyph::Dot : Glyph::Square,
                              negative ? Ink::Danger : Ink::Estimate, isCurrent ? 1 : 0.5, !truthShown || negative);
        });
    }

    /// Each the stronger the more it weighs. Samples are dots.
    void addMembers(const LandmarkBelief& landmark, double strength)
    {
        const Ink ink = landmark.id == moment_.selected ? Ink::Selection : Ink::Estimate;
        const double most = std::ranges::max_element(landmark.members, {}, &LandmarkBelief::weight)->weight;
        Shape samples{.stroke = Stroke{ink, 2.5, Dash::Solid, 0.6 * strength}, .dots = true, .group = "95% region"};
        for (const LandmarkBelief& member : landmark.members) {
            if (member.depth.variance == 0 && member.weight > 0.01 * most)
                samples.points.push_back(member.position);
            else if (member.depth.variance > 0 && layers_.regions)
                addRegion(region95(member, moment_.scale(member)).ahead, ink,
                          strength * (0.15 + 0.85 * member.weight / most));
        }
        if (layers_.regions && !samples.points.empty())
            figure_.shapes.push_back(std::move(samples));
    }

    /// All of the selected landmark's, and of each other one the first and the latest.
    void addWaitingRays()
    {
        constexpr Stroke stroke{Ink::Conversion, 1, Dash::Dashed, 0.6};
        std::map<LandmarkId, std::vector<const api::WaitingRay*>> byLandmark;
        for (const api::WaitingRay& ray : moment_.belief().waiting)
            byLandmark[ray.landmark].push_back(&ray);
        for (const auto& [id, rays] : byLandmark) {
            const bool selected = id == moment_.selected;
            for (const api::WaitingRay* ray : rays) {
                if (!selected && ray != rays.front() && ray != rays.back())
                    continue;
                const Pose2 from{{ray->origin[0], ray->origin[1]}, ray->azimuth};
                const double length = (from.position - moment_.belief().pose.mean.position).norm() + rayLength(id);
                figure_.shapes.push_back({{from.position, from.ahead(1.2 * length)},
                                          false,
                                          Stroke{selected ? Ink::Selection : stroke.ink, stroke.width, stroke.dash,
                                                 current_[id] ? stroke.opacity : 0.2},
                                          {},
                                          moment_.log().name(id) + ", waiting ray"});
            }
        }
        figure_.legend.push_back({"waiting ray", stroke});
    }

    void addLandmarkMarker(LandmarkId id, const Eigen::Vector2d& position, Glyph glyph, Ink ink, double opacity,
                           bool named)
    {
        const bool selected = id == moment_.selected;
        const QString label =
            selected || (named && layers_.labels && current_[id]) ? moment_.log().name(id) : QString();
        const bool sighted = std::ranges::binary_search(sighted_, id);
        const LabelRank rank = selected ? LabelRank::Selected : (sighted ? LabelRank::Sighted : LabelRank::Ordinary);
        figure_.markers.push_back({{position},
                                   glyph,
                                   ink,
                                   opacity,
                                   id,
                                   label,
                                   rank,
                                   moment_.log().name(id) + (ink == Ink::Truth ? ", truth" : ", estimate")});
        if (selected)
            figure_.markers.push_back({{position}, Glyph::Ring, Ink::Selection});
    }

    void addRegion(Polyline outline, Ink ink, double weight)
    {
        if (!outline.empty())
            figure_.shapes.push_back({std::move(outline),
                                      true,
                                      Stroke{ink, 1, Dash::Solid, weight},
                                      Fill{ink, 0.25 * weight, ink == Ink::Danger},
                                      {},
                                      false,
                                      ink == Ink::Danger ? "negative depth" : "95% region"});
    }

    /// From where the filter believes the sensor to be, along each measured bearing.
    void addRays()
    {
        const Pose2& pose = moment_.belief().pose.mean;
        const Eigen::Vector2d sensor = pose.ahead(moment_.log().sensorOffset);
        for (const api::Bearing& bearing : moment_.log().step(moment_.step()).bearings) {
            const Eigen::Vector2d end =
                sensor + rayLength(bearing.landmark) * models::unitVector(pose.heading + bearing.angle);
            figure_.shapes.push_back({{sensor, end}, false, rayStroke});
        }
        figure_.legend.push_back({"bearing", rayStroke});
    }

    /// A bearing has no length. It is drawn out to the beacon, or else to the estimate.
    double rayLength(LandmarkId id) const
    {
        constexpr double unknownLength = 20;
        const std::optional<Pose2> truePose = truth_.pose(moment_.step());
        if (const std::optional<Eigen::Vector2d> position = truth_.landmark(id); position && truePose)
            return (*position - truePose->ahead(moment_.log().sensorOffset)).norm();
        const LandmarkBelief* landmark = moment_.belief().find(id);
        const double length =
            landmark ? (landmark->position - moment_.belief().pose.mean.position).norm() : unknownLength;
        return length < 50 * unknownLength ? length : unknownLength;
    }

    const Moment& moment_;
    const Input& input_;
    const MapLayers& layers_;
    const Truth& truth_;
    std::vector<LandmarkId> sighted_;
    std::vector<bool> current_; ///< by landmark
    MapFigure figure_;
    bool anyBehind_ = false;
};

} // namespace

void MapFigure::claim(const QString& group, std::size_t firstShape, std::size_t firstMarker)
{
    for (Shape& shape : std::span(shapes).subspan(firstShape))
        shape.group = shape.group.isEmpty() ? group : shape.group;
    for (Marker& marker : std::span(markers).subspan(firstMarker))
        marker.group = marker.group.isEmpty() ? group : marker.group;
}

void MapFigure::layOver(const MapFigure& ground)
{
    hints.insert(hints.end(), ground.hints.begin(), ground.hints.end());
    shapes.insert(shapes.begin(), ground.shapes.begin(), ground.shapes.end());
    markers.insert(markers.begin(), ground.markers.begin(), ground.markers.end());
    legend.insert(legend.end(), ground.legend.begin(), ground.legend.end());
}

std::optional<LandmarkId> MapFigure::landmarkNear(const Eigen::Vector2d& point, double reach) const
{
    std::optional<LandmarkId> nearest;
    for (const Marker& marker : markers) {
        if (const double distance = (marker.pose.position - point).norm(); marker.landmark && distance < reach) {
            nearest = marker.landmark;
            reach = distance;
        }
    }
    return nearest;
}

MapFigure mapFigure(const std::optional<Moment>& moment, const Input& input, const MapLayers& layers)
{
    if (moment && moment->log().camera)
        return spaceFigure(*moment, input, layers, Viewpoint::top());
    if (moment)
        return MapBuilder(*moment, input, layers).build();
    MapFigure figure;
    if (input.scene) {
        addScene(figure, *input.scene, true);
        figure.legend = {{"path", truePathStroke, {}, {}, "truth"}, {"beacon", Stroke{Ink::Truth}, {}, Glyph::Cross}};
        for (const Beacon& beacon : input.scene->beacons)
            figure.markers.push_back({{beacon.position},
                                      Glyph::Cross,
                                      Ink::Truth,
                                      1,
                                      {},
                                      layers.labels ? beacon.name : QString(),
                                      LabelRank::Ordinary,
                                      beacon.name + ", truth"});
        figure.claim("beacon", figure.shapes.size());
    }
    return figure;
}

} // namespace rhoscope::figure
