#include "graph_noise.h"

#include "rhoscope/core/number.h"

#include <Eigen/Cholesky>

namespace rhoscope {
namespace {

constexpr std::array<const char*, 3> stepNoiseKeys{"odometry.speed-sigma", "odometry.slip-sigma",
                                                   "odometry.turn-sigma"};

Eigen::Matrix3d symmetricOf(const NoiseEntries& v)
{
    return Eigen::Matrix3d{{v[0], v[1], v[2]}, {v[1], v[3], v[4]}, {v[2], v[4], v[5]}};
}

/// TORO writes xx xy yy tt xt yt.
NoiseEntries fromToroOrder(const NoiseEntries& v)
{
    return {v[0], v[1], v[4], v[2], v[5], v[3]};
}

Eigen::Matrix3d checkedInverse(const Eigen::Matrix3d& information, const Place& place)
{
    const Eigen::LLT<Eigen::Matrix3d> factor(information);
    const Eigen::Matrix3d inverse = factor.solve(Eigen::Matrix3d::Identity());
    if (factor.info() != Eigen::Success || !inverse.allFinite())
        throw InputError(place, "the information matrix is not positive definite");
    return (inverse + inverse.transpose()) / 2;
}

Eigen::Matrix3d checkedCovariance(const NoiseEntries& entries, const Place& place)
{
    Eigen::Matrix3d matrix = symmetricOf(entries);
    // A covariance may be singular, and its printed digits may then take it just below.
    const double slack = 1e-5 * matrix.diagonal().cwiseAbs().maxCoeff() + 1e-300;
    if (matrix.diagonal().minCoeff() < 0 ||
        Eigen::Matrix3d(matrix + slack * Eigen::Matrix3d::Identity()).llt().info() != Eigen::Success)
        throw InputError(place, "the covariance is not positive semi-definite");
    return matrix;
}

Eigen::Matrix3d covarianceOfRoot(const NoiseEntries& v, const Place& place)
{
    const Eigen::Matrix3d root{{v[0], v[1], v[2]}, {0, v[3], v[4]}, {0, 0, v[5]}};
    return checkedInverse(root.transpose() * root, place);
}

} // namespace

Eigen::Matrix3d covarianceOfInformation(const NoiseEntries& entries, const Place& place)
{
    return checkedInverse(symmetricOf(entries), place);
}

void readUnlabelledNoise(std::span<const UnlabelledNoise> lines, Graph& graph)
{
    if (lines.empty())
        return;
    const auto mostly = [&](const auto& holds) {
        return 2 * std::ranges::count_if(lines, holds, &UnlabelledNoise::entries) > std::ssize(lines);
    };
    // The third number is on the diagonal in TORO's order, and the sixth is when they come row by row.
    const bool isToro = mostly([](const NoiseEntries& v) {
        return v[2] > std::abs(v[5]) && symmetricOf(fromToroOrder(v)).llt().info() == Eigen::Success;
    });
    // No step's heading has a variance above 1 rad², and none an information below that.
    const bool isCovariance = mostly([&](const NoiseEntries& v) { return isToro ? v[3] < 1 : v[5] <= 1; });

    const auto read = isCovariance ? checkedCovariance : isToro ? covarianceOfInformation : covarianceOfRoot;
    for (const auto& [index, entries] : lines) {
        Graph::Motion& motion = graph.motions[index];
        motion.measured.covariance = read(isToro ? fromToroOrder(entries) : entries, {graph.file, motion.line, 7});
    }
    const QString asToro =
        isCovariance ? "covariances in TORO's order, as GTSAM has them" : "information in TORO's order";
    const QString byRows =
        isCovariance ? "covariances, as GTSAM has them" : "the square root of the information, as iSAM writes it";
    graph.notes << QString("Read the odometry's noise as %1.").arg(isToro ? asToro : byRows);
}

std::vector<ParameterSpec> stepNoiseSpecs()
{
    const auto spec = [](std::size_t axis, const char* label, const char* unit, const QString& error) {
        return ParameterSpec{.key = stepNoiseKeys.at(axis),
                             .label = label,
                             .maximum = 100,
                             .unit = unit,
                             .help = error + " in one step. With auto, it is what the log states."};
    };
    return {spec(0, "Forward noise", "m", "The error of the distance driven"),
            spec(2, "Turn noise", "rad", "The error of the angle turned"), spec(1, "Slip", "m", "The sideways error")};
}

Log withStepNoise(const Log& log, const ParameterValues& settings)
{
    std::array<std::optional<double>, 3> sigmas;
    std::ranges::transform(stepNoiseKeys, sigmas.begin(),
                           [&](const char* key) { return settings.optionalNumber(key); });
    if (std::ranges::none_of(sigmas, [](const auto& sigma) { return sigma.has_value(); }))
        return log;

    Log result;
    result.start = log.start;
    result.hasTime = log.hasTime;
    result.landmarkNames = log.landmarkNames;
    for (std::size_t index = 0; index < log.size(); ++index) {
        const api::Step step = log.step(index);
        api::Odometry odometry = step.odometry ? *step.odometry : api::Odometry();
        Eigen::Map<Eigen::Matrix3d> covariance(odometry.covariance.data());
        for (Eigen::Index axis = 0; axis < 3; ++axis) {
            if (const std::optional<double> sigma = sigmas.at(static_cast<std::size_t>(axis))) {
                covariance.row(axis).setZero();
                covariance.col(axis).setZero();
                covariance(axis, axis) = *sigma * *sigma;
            }
        }
        result.addStep(step.time, odometry);
        for (const api::Bearing& bearing : step.bearings)
            result.addSighting(bearing);
    }
    return result;
}

QStringList placeholderNotes(const Log& log)
{
    constexpr double implausible = 0.5; // radians in a step
    std::vector<double> variances;
    for (std::size_t step = 1; step < log.size(); ++step)
        variances.push_back(log.step(step).odometry->covariance[8]);
    const auto middle = variances.begin() + std::ssize(variances) / 2;
    std::ranges::nth_element(variances, middle);
    if (variances.empty() || *middle < implausible * implausible)
        return {};
    return {QString("The odometry states a heading sigma of %1 per step, which is implausible and looks like a "
                    "placeholder; odometry.speed-sigma, odometry.slip-sigma and odometry.turn-sigma replace its noise.")
                .arg(withUnit(std::sqrt(*middle), "rad"))};
}

} // namespace rhoscope
