#include "measure.h"
#include "rhoscope/host/filter_factory.h"
#include "rhoscope/input/input.h"
#include "rhoscope/smoother/inertial/inertial_graph.h"

#include <ceres/ceres.h>
#include <deque>

namespace rhoscope::bench {

// The smoother's last solve on EuRoC, from the estimate with the guesses to that without them: by its own solver, and
// by Ceres with the same residuals, analytic Jacobians and loss.
namespace {

kit::InertialGraph graphOf(const QString& path)
{
    const Log log = Input::open(path).makeLog({});
    FilterHandle filter =
        FilterFactory(PluginHost::discover(), FilterSpec::parse("smoother:answer=guessed")).create(log);
    for (std::size_t step = 0; step < log.size(); ++step)
        filter.step(log.step(step));
    // The plugin is built from the same headers.
    kit::InertialGraph graph = static_cast<const kit::InertialGraph&>(filter->estimate());
    graph.setGuesses(kit::SlamGraph::Guesses::Held);
    return graph;
}

void ownSolver(benchmark::State& state)
{
    const QString path = dataPath(state, "euroc-mh01");
    if (path.isEmpty())
        return;
    const kit::InertialGraph start = graphOf(path);
    for ([[maybe_unused]] auto unused : state) {
        kit::InertialGraph graph = start;
        state.counters["cost"] = kit::LeastSquares(graph).minimise(kit::finalIterations, kit::finalTolerance);
    }
}

// Ceres holds a pose as a position and a rotation vector from the attitude that it started with.
models::Pose3 poseAt(const kit::InertialGraph& graph, std::size_t node, const double* values)
{
    return {Eigen::Vector3d(values),
            models::rotationOf(Eigen::Vector3d(values + 3)) * graph.nodes()[node].pose.rotation};
}

/// Hands out the columns of J to the blocks in turn. A block of six is a pose.
template <int Rows, int Columns>
bool handOut(Eigen::Matrix<double, Rows, Columns> J, const std::vector<int>& sizes, double const* const* values,
             double** jacobians)
{
    for (std::size_t block = 0, first = 0; jacobians && block < sizes.size(); first += sizes[block++]) {
        if (sizes[block] == 6)
            J.template middleCols<3>(first + 3) *= models::leftJacobian(Eigen::Vector3d(values[block] + 3));
        if (jacobians[block])
            Eigen::Matrix<double, Rows, Eigen::Dynamic, Eigen::RowMajor>::Map(jacobians[block], Rows, sizes[block]) =
                J.middleCols(first, sizes[block]);
    }
    return true;
}

class PredictionRows final : public ceres::CostFunction {
public:
    PredictionRows(const kit::InertialGraph& graph, std::size_t node) : graph_(graph), node_(node)
    {
        set_num_residuals(15);
        *mutable_parameter_block_sizes() = node > 0 ? std::vector{6, 9, 6, 9} : std::vector{6, 9};
    }

    bool Evaluate(double const* const* values, double* residuals, double** jacobians) const override
    {
        const std::size_t own = node_ > 0 ? 2 : 0;
        auto [value, J] = graph_.prediction(node_, {poseAt(graph_, node_ - own / 2, values[0]), kit::Motion(values[1])},
                                            {poseAt(graph_, node_, values[own]), kit::Motion(values[own + 1])});
        std::copy_n(value.data(), 15, residuals);
        if (node_ == 0)
            J.leftCols<15>() = J.rightCols<15>();
        return handOut(J, parameter_block_sizes(), values, jacobians);
    }

private:
    const kit::InertialGraph& graph_;
    std::size_t node_;
};

class SightingRows final : public ceres::CostFunction {
public:
    SightingRows(const kit::InertialGraph& graph, std::size_t anchor, const kit::SlamGraph::RaySighting& sighting)
        : graph_(graph), anchor_(anchor), sighting_(sighting)
    {
        set_num_residuals(2);
        *mutable_parameter_block_sizes() = anchor == sighting.node ? std::vector{3} : std::vector{6, 6, 3};
    }

    bool Evaluate(double const* const* values, double* residuals, double** jacobians) const override
    {
        const bool alone = anchor_ == sighting_.node;
        const double* landmark = values[alone ? 0 : 2];
        const models::Ray local = models::rayAt(landmark[1], landmark[2]);
        const models::Pose3& sensor = graph_.sensor();
        const auto [ray, J_ray] = kit::predictRay(
            alone ? models::Pose3() : poseAt(graph_, anchor_, values[0]),
            alone ? models::Pose3() : poseAt(graph_, sighting_.node, values[1]), sensor.position, landmark[0],
            {sensor.rotation * local.direction, sensor.rotation * local.J_direction_angles}, jacobians != nullptr);
        const Eigen::Vector2d residual = sighting_.whitening * ray.normalized();
        std::copy_n(residual.data(), 2, residuals);
        Eigen::Matrix<double, 2, 15> J =
            (sighting_.whitening - residual * ray.normalized().transpose()) / ray.norm() * J_ray;
        if (alone)
            J.leftCols<3>() = J.rightCols<3>();
        return handOut(J, parameter_block_sizes(), values, jacobians);
    }

private:
    const kit::InertialGraph& graph_;
    std::size_t anchor_;
    const kit::SlamGraph::RaySighting& sighting_;
};

void ceresSolver(benchmark::State& state, ceres::LinearSolverType type)
{
    const QString path = dataPath(state, "euroc-mh01");
    if (path.isEmpty())
        return;
    const kit::InertialGraph graph = graphOf(path);
    for ([[maybe_unused]] auto unused : state) {
        std::vector<Eigen::Matrix<double, 15, 1>> nodes(graph.nodes().size());
        std::deque<Eigen::Vector3d> landmarks;
        ceres::Problem problem;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            nodes[i] << graph.state(i).pose.position, 0, 0, 0, graph.state(i).motion;
            std::vector blocks{nodes[i].data(), nodes[i].data() + 6};
            if (i > 0)
                blocks.insert(blocks.begin(), {nodes[i - 1].data(), nodes[i - 1].data() + 6});
            problem.AddResidualBlock(new PredictionRows(graph, i), nullptr, blocks);
        }
        for (const kit::SlamGraph::GraphLandmark& landmark : graph.landmarks()) {
            double* own = landmarks.emplace_back(landmark.state).data();
            const std::size_t anchor = landmark.sightings[0].node;
            for (const kit::SlamGraph::RaySighting& sighting : landmark.sightings)
                problem.AddResidualBlock(new SightingRows(graph, anchor, sighting), new ceres::CauchyLoss(1),
                                         sighting.node == anchor
                                             ? std::vector{own}
                                             : std::vector{nodes[anchor].data(), nodes[sighting.node].data(), own});
        }

        ceres::Solver::Options options;
        options.linear_solver_type = type;
        options.max_num_iterations = kit::finalIterations;
        options.initial_trust_region_radius = 1e10; // its usual damping would hold the scale for a dozen iterations
        double cost = 0;
        problem.Evaluate({}, &cost, nullptr, nullptr, nullptr);
        options.function_tolerance = kit::finalTolerance / (2 * cost);
        ceres::Solver::Summary summary;
        ceres::Solve(options, &problem, &summary);
        state.counters["cost"] = 2 * summary.final_cost;
        state.counters["steps"] = static_cast<double>(summary.iterations.size());
    }
}

BENCHMARK(ownSolver)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ceresSolver, sparseSchur, ceres::SPARSE_SCHUR)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ceresSolver, sparseCholesky, ceres::SPARSE_NORMAL_CHOLESKY)->Unit(benchmark::kMillisecond);

} // namespace

} // namespace rhoscope::bench
