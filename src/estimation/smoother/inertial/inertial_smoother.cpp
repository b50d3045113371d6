#include "inertial_smoother.h"

#include "rhoscope/estimation/contract.h"

namespace rhoscope::kit {

namespace {

/// A scale that is more uncertain than this share of itself is not given.
constexpr double determinedBelow = 0.1;
constexpr double pixelLoss = 1;
/// For a hand-held camera with no inertial sensor: how its velocity, its attitude and its rate wander.
constexpr api::InertialNoise smoothMotion{1, 0.1, 0, 1.5};

constexpr std::string_view noSensor = "Scale is undetermined, and with it the velocity and the direction of gravity: "
                                      "there are no inertial data. Lengths follow from the range guesses.";
constexpr std::string_view noAcceleration = "Scale is undetermined, and with it the speed: the camera has accelerated "
                                            "too little. Lengths follow from the range guesses.";

/// Even samples with no noise are not integrated exactly.
api::InertialNoise noiseOf(const api::Setup& setup)
{
    api::InertialNoise noise = setup.inertialNoise ? *setup.inertialNoise : smoothMotion;
    noise.accelerometer = std::max(noise.accelerometer, 1e-3);
    noise.gyroscope = std::max(noise.gyroscope, 5e-5);
    return noise;
}

/// On the line through two samples, and no further past the second than they are apart.
api::InertialSample sampleAt(const api::InertialSample& a, const api::InertialSample& b, double time)
{
    const double share = b.time > a.time ? std::clamp((time - a.time) / (b.time - a.time), 0.0, 2.0) : 1;
    api::InertialSample sample{time};
    for (std::size_t i = 0; i < 3; ++i) {
        sample.specificForce[i] = std::lerp(a.specificForce[i], b.specificForce[i], share);
        sample.angularRate[i] = std::lerp(a.angularRate[i], b.angularRate[i], share);
    }
    return sample;
}

std::vector<api::Quantity> biasesOf(const InertialGraph& graph)
{
    if (!graph.isInertial())
        return {};
    const Motion motion = graph.state(graph.nodes().size() - 1).motion;
    return {{"accelerometer bias, x", "m/s²", motion[3]}, {"accelerometer bias, y", "m/s²", motion[4]},
            {"accelerometer bias, z", "m/s²", motion[5]}, {"gyro bias, x", "rad/s", motion[6]},
            {"gyro bias, y", "rad/s", motion[7]},         {"gyro bias, z", "rad/s", motion[8]}};
}

} // namespace

InertialSmoother::InertialSmoother(const api::Setup& setup)
    : options_(Parameters(setup), 0.5 / Parameters(setup).number("depth-min").value(), pixelLoss),
      interval_(Parameters(setup).number("keyframe-interval").value()),
      window_(static_cast<std::size_t>(Parameters(setup).number("window").value())), lens_(lensOf(*setup.camera)),
      mounting_(poseOf(setup.sensor).rotation), noise_(noiseOf(setup)),
      graph_(setup, options_,
             {Parameters(setup).number("accelerometer-bias").value(), Parameters(setup).number("gyro-bias").value()}),
      samples_(noise_)
{
    graph_.setUndetermined(std::string(graph_.isInertial() ? noAcceleration : noSensor));
}

void InertialSmoother::describeDepthCoordinate(std::uint32_t /*index*/, api::DepthCoordinate& coordinate) const
{
    coordinate = {"inverse range", "ρ", "1/m", 0};
}

void InertialSmoother::integrate(const api::Step& step)
{
    for (const api::InertialSample& sample : step.inertial) {
        const bool isFirst = latest_[1].specificForce == api::InertialSample().specificForce;
        latest_ = {isFirst ? sample : latest_[1], sample};
        if (step.index > 0) {
            samples_.add(sampleAt(latest_[0], sample, reached_.time), sample);
            reached_ = sample;
        }
    }
    const api::InertialSample now = sampleAt(latest_[0], latest_[1], step.time);
    if (step.index > 0)
        samples_.add(reached_, now);
    reached_ = now;
}

void InertialSmoother::sight(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    std::vector<api::LandmarkId> added;
    for (const api::Pixel& pixel : step.pixels) {
        const std::optional<Eigen::Vector3d> ray = lens_.rayThrough(Eigen::Vector2d(pixel.position.data()));
        const std::optional<models::Projection> back = ray ? lens_.project(ray->normalized()) : std::nullopt;
        if (!ray || !back)
            ++result.ignored;
        else if (graph_.sight(pixel.landmark, mounting_ * *ray,
                              back->J_pixel_ray * mounting_.transpose() / std::sqrt(pixel.variance)))
            added.push_back(pixel.landmark);
        else
            ++result.used;
    }
    result.added = static_cast<std::uint32_t>(added.size());
    if (observer && !added.empty())
        observer->stage({.stage = api::Stage::Add, .landmarks = added}, graph_);
}

double InertialSmoother::judgeScale(LeastSquares& solver, std::vector<api::Quantity>* quantities)
{
    const BlockCholesky* information = solver.information();
    const double sigma = information && graph_.isInertial() ? graph_.scaleSigma(*information) : api::none;
    if (graph_.isInertial())
        graph_.setUndetermined(std::string(sigma < determinedBelow ? "" : noAcceleration));
    if (quantities && information)
        quantities->push_back({"condition number, without the guesses", "", information->conditionNumber()});
    if (quantities && sigma < determinedBelow)
        quantities->push_back({"sigma of the scale", "%", 100 * sigma});
    return sigma;
}

void InertialSmoother::solve(api::Observer* observer)
{
    const std::size_t count = graph_.nodes().size();
    const bool whole = count <= window_ || 5 * count >= 6 * solvedWhole_;
    graph_.select(whole ? 0 : count - window_);
    LeastSquares solver(graph_);
    const double cost = solver.minimise(whole ? 8 : 4, 1);

    std::vector<api::Quantity> quantities = biasesOf(graph_);
    if (const BlockCholesky* information = solver.information()) {
        graph_.adopt(*information);
        if (whole && observer)
            quantities.push_back({"condition number, with the guesses", "", information->conditionNumber()});
    }
    if (whole) {
        solvedWhole_ = count;
        graph_.setGuesses(SlamGraph::Guesses::Out);
        judgeScale(solver, observer ? &quantities : nullptr);
        graph_.setGuesses(SlamGraph::Guesses::In);
    }
    if (observer)
        observer->stage({.stage = api::Stage::Update,
                         .label = whole ? "whole run" : "window",
                         .quantities = quantities,
                         .cost = cost},
                        graph_);
}

bool InertialSmoother::relinearise(api::Observer* observer)
{
    const auto isDetermined = [this](std::vector<api::Quantity>* quantities) {
        LeastSquares solver(graph_);
        return judgeScale(solver, quantities) < determinedBelow;
    };
    const double guessedExtent = graph_.extent();
    double cost = solveWithoutGuesses(graph_, observer);

    // From far off, the way down may have ended in the wrong valley.
    if (std::abs(std::log(graph_.extent() / guessedExtent)) > std::log(2) || !isDetermined(nullptr)) {
        InertialGraph other = graph_;
        other.restart();
        if (const double otherCost = solveWithoutGuesses(other, observer, true); !(otherCost > 0.99 * cost)) {
            graph_ = other;
            cost = otherCost;
        }
    }
    std::vector<api::Quantity> quantities = biasesOf(graph_);
    if (!isDetermined(observer ? &quantities : nullptr))
        return false;
    reportRelinearised(graph_, cost, quantities, observer);
    return true;
}

void InertialSmoother::finish(api::Observer* observer)
{
    const InertialGraph current = graph_;
    solveWithGuesses(graph_, observer);
    const InertialGraph guessed = graph_;

    // The scale is judged where the data alone put it. If they leave it free, the guesses have to stay.
    if (!graph_.isInertial() || !relinearise(observer)) {
        graph_ = guessed;
        graph_.setUndetermined(std::string(graph_.isInertial() ? noAcceleration : noSensor));
        graph_.setKnowsScale(false);
        if (observer)
            observer->stage({.label = "Final", .note = graph_.undetermined()}, graph_);
    } else if (options_.answer != SmootherAnswer::Relinearised) {
        graph_ = options_.answer == SmootherAnswer::Guessed ? guessed : current;
    }
    graph_.setRevising(options_.answer != SmootherAnswer::Current);
}

void InertialSmoother::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    integrate(step);
    const bool isKeyframe = step.index == 0 || step.last || samples_.increment().duration >= interval_;
    if (step.index == 0) {
        graph_.begin(Eigen::Vector3d(reached_.specificForce.data()));
    } else {
        graph_.addFrame(samples_, isKeyframe);
        if (observer)
            observer->stage(
                {.stage = api::Stage::Predict,
                 .note = isKeyframe ? "" : "This frame is no keyframe, so its pose is carried on from the last one."},
                graph_);
    }
    if (!isKeyframe)
        return;
    samples_ = Preintegration(noise_);
    sight(step, observer, result);
    solve(observer);
    if (step.last)
        finish(observer);
}

} // namespace rhoscope::kit
