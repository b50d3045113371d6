#include "rhoscope/api/plugin.h"

#include <QPluginLoader>
#include <benchmark/benchmark.h>

#include <cblas.h>
#include <cmath>
#include <mrpt/bayes/CKalmanFilterCapable.h>

// Debian's MRPT declares this, and lacks it for this one size.
template <>
void mrpt::math::MatrixVectorBase<double, mrpt::math::CMatrixFixed<double, 1, 1>>::impl_op_selfsubs(
    const mrpt::math::CMatrixFixed<double, 1, 1>& m2)
{
    mvbDerived()(0, 0) -= m2(0, 0);
}

namespace rhoscope::bench {

// One step with ten sightings, on one thread: ours, MRPT's on Cartesian landmarks, and the dsyrk that neither can
// avoid. The vehicle stands in a ring of landmarks, and sights the next ten at each step, or the same ten.
namespace {

constexpr std::size_t sightings = 10;
constexpr double ring = 30;
constexpr double bearingVariance = 4e-4;
constexpr double motionVariance = 1e-4;

double bearingOf(std::size_t landmark, std::size_t count)
{
    return 6 * static_cast<double>(landmark) / static_cast<double>(count) - 3;
}

/// By how many landmarks the view moves on at each step.
constexpr std::size_t byTurns = sightings;
constexpr std::size_t staying = 0;

struct SilentHost final : api::Host {
    void refuse(std::string_view /*reason*/) override {}
};

void ours(benchmark::State& state, const char* plugin, std::size_t stride)
{
    const auto count = static_cast<std::size_t>(state.range());
    const std::array<api::Parameter, 1> parameters{{{"initial-range", true, ring}}};
    SilentHost host;
    api::Filter* filter =
        qobject_cast<api::FilterPlugin*>(QPluginLoader(plugin).instance())->create({.parameters = parameters}, host);
    std::vector<api::Bearing> bearings;
    for (api::LandmarkId id = 0; id < count; ++id)
        bearings.push_back({id, bearingOf(id, count), bearingVariance});
    api::StepResult result;
    filter->step({.bearings = bearings}, nullptr, result);

    const api::Odometry odometry{{}, {motionVariance, 0, 0, 0, motionVariance, 0, 0, 0, motionVariance}};
    std::size_t step = 0;
    for ([[maybe_unused]] auto unused : state) {
        const std::size_t first = stride * step++ % count;
        filter->step({.index = step, .odometry = &odometry, .bearings = std::span(bearings).subspan(first, sightings)},
                     nullptr, result);
    }
    if (result.used != sightings)
        state.SkipWithError("the update was not made");
    filter->destroy();
}

class MrptFilter final : public mrpt::bayes::CKalmanFilterCapable<3, 1, 2, 2> {
public:
    MrptFilter(std::size_t count, std::size_t stride) : count_(count), stride_(stride)
    {
        m_xkk.setZero(3 + 2 * count);
        m_pkk.setZero(3 + 2 * count, 3 + 2 * count);
        for (std::size_t i = 0; i < 2 * count; ++i) {
            m_xkk[3 + i] = ring * (i % 2 == 0 ? std::cos(bearingOf(i / 2, count)) : std::sin(bearingOf(i / 2, count)));
            m_pkk(3 + i, 3 + i) = 1;
        }
    }

    void step()
    {
        runOneKalmanIteration();
        first_ = (first_ + stride_) % count_;
    }

private:
    void OnGetAction(KFArray_ACT& u) const override { u.setZero(); }
    void OnTransitionModel(const KFArray_ACT& /*u*/, KFArray_VEH& /*x*/, bool& skip) const override { skip = false; }
    void OnTransitionJacobian(KFMatrix_VxV& F) const override { F.setIdentity(); }
    void OnTransitionNoise(KFMatrix_VxV& Q) const override { Q.setDiagonal(3, motionVariance); }
    void OnGetObservationNoise(KFMatrix_OxO& R) const override { R(0, 0) = bearingVariance; }

    /// It is told which will be seen, so that it predicts no others.
    void OnPreComputingPredictions(const vector_KFArray_OBS& /*all*/, std::vector<std::size_t>& wanted) const override
    {
        wanted.clear();
        for (std::size_t i = 0; i < sightings; ++i)
            wanted.push_back(first_ + i);
    }

    void OnGetObservationsAndDataAssociation(vector_KFArray_OBS& z, std::vector<int>& landmarks,
                                             const vector_KFArray_OBS& /*all*/, const KFMatrix& /*S*/,
                                             const std::vector<std::size_t>& predicted,
                                             const KFMatrix_OxO& /*R*/) override
    {
        z.resize(sightings);
        landmarks.assign(predicted.begin(), predicted.end());
        for (std::size_t i = 0; i < sightings; ++i)
            z[i][0] = bearingOf(predicted[i], count_);
    }

    void OnObservationModel(const std::vector<std::size_t>& landmarks, vector_KFArray_OBS& z) const override
    {
        z.resize(landmarks.size());
        for (std::size_t i = 0; i < z.size(); ++i)
            z[i][0] = std::atan2(offset(landmarks[i], 1), offset(landmarks[i], 0)) - m_xkk[2];
    }

    void OnObservationJacobians(std::size_t landmark, KFMatrix_OxV& J_pose, KFMatrix_OxF& J_landmark) const override
    {
        const double square = std::pow(offset(landmark, 0), 2) + std::pow(offset(landmark, 1), 2);
        J_pose(0, 0) = -(J_landmark(0, 0) = -offset(landmark, 1) / square);
        J_pose(0, 1) = -(J_landmark(0, 1) = offset(landmark, 0) / square);
        J_pose(0, 2) = -1;
    }

    double offset(std::size_t landmark, std::size_t axis) const { return m_xkk[3 + 2 * landmark + axis] - m_xkk[axis]; }

    std::size_t count_;
    std::size_t stride_;
    std::size_t first_ = 0;
};

void mrptStep(benchmark::State& state, std::size_t stride)
{
    MrptFilter filter(static_cast<std::size_t>(state.range()), stride);
    filter.KF_options.method = mrpt::bayes::kfEKFAlaDavison; // its fastest; the default is cubic
    filter.KF_options.debug_verify_analytic_jacobians = false;
    for ([[maybe_unused]] auto unused : state)
        filter.step();
}

void dsyrk(benchmark::State& state)
{
    const auto size = static_cast<int>(3 + 2 * state.range());
    std::vector<double> P(static_cast<std::size_t>(size) * size, 1);
    const std::vector<double> W(size * sightings, 1e-3);
    openblas_set_num_threads(1);
    state.SetLabel(openblas_get_corename());
    for ([[maybe_unused]] auto unused : state)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, size, sightings, -1, W.data(), size, 1, P.data(), size);
}

BENCHMARK_CAPTURE(ours, cartesian, RHOSCOPE_CARTESIAN, byTurns)
    ->Arg(40)
    ->Arg(150)
    ->Arg(500)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(ours, robust, RHOSCOPE_ROBUST, byTurns)->Arg(40)->Arg(150)->Arg(500)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(mrptStep, byTurns, byTurns)->Arg(40)->Arg(150)->Arg(500)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(ours, robustStaying, RHOSCOPE_ROBUST, staying)->Arg(500)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(mrptStep, staying, staying)->Arg(500)->Unit(benchmark::kMicrosecond);
BENCHMARK(dsyrk)->Arg(40)->Arg(150)->Arg(500)->Unit(benchmark::kMicrosecond);

} // namespace

} // namespace rhoscope::bench
