#pragma once

#include "inertial_graph.h"
#include "rhoscope/api/filter.h"
#include "rhoscope/models/lens.h"
#include "rhoscope/window/window_filter.h"

namespace rhoscope::kit {

/// The smoother of Lupton and Sukkarieh for a camera with an inertial sensor. Each keyframe solves the last few, and
/// the whole run is solved whenever it has grown by a fixed share, so the cost stays in proportion to its length.
/// Beside it runs the camera alone, as `robust`, from which the solution without the guesses starts.
class InertialSmoother final : public api::Filter {
public:
    explicit InertialSmoother(const api::Setup& setup);

    void destroy() noexcept override { delete this; }
    api::Filter* clone() const override { return new InertialSmoother(*this); }
    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;
    const InertialGraph& estimate() const override { return graph_; }
    void* extension(std::string_view wanted) override;

    std::uint32_t depthCoordinateCount() const override { return 1; }
    void describeDepthCoordinate(std::uint32_t index, api::DepthCoordinate& coordinate) const override;
    double metresFromDepthCoordinate(std::uint32_t /*index*/, double value) const override { return 1 / value; }
    double depthCoordinateFromMetres(std::uint32_t /*index*/, double metres) const override { return 1 / metres; }

private:
    void integrate(const api::Step& step);
    /// Gives the log determinant of the noise of the sightings that were used, in radians.
    double sight(const api::Step& step, api::Observer* observer, api::StepResult& result);
    void solve(const api::Step& step, double logNoise, api::Observer* observer, api::StepResult& result);
    void reportInnovations(const api::Step& step, LeastSquares& solver, api::Observer& observer);
    void measureInnovations(LeastSquares& solver, double logNoise, api::StepResult& result);
    /// With all nodes selected and the guesses out. Adds the condition number to what is reported.
    double scaleSigma(LeastSquares& solver, std::vector<api::Quantity>* quantities) const;
    /// What Estimate::undetermined() is to say.
    std::string doubt(const MisfitList& misfits, double scaleSigma) const;
    /// Takes the guesses out, and gives the cost.
    double relinearise(api::Observer* observer);
    void finish(api::Observer* observer);

    SmootherOptions options_;
    double interval_;
    std::size_t window_;
    models::Lens lens_;
    double pixelsPerSteradian_; ///< at the centre of the image
    Eigen::Matrix3d mounting_;
    InertialGraph graph_;
    WindowFilter camera_; ///< takes steps only if there are inertial data
    bool isCameraSound_ = true;

    Preintegration samples_;                    ///< since the last keyframe
    std::array<api::InertialSample, 2> latest_; ///< the last two that came
    api::InertialSample reached_;               ///< what was taken to hold at the last frame
    MisfitList misfits_;                        ///< of the answer, after the last step
    std::size_t solvedWhole_ = 0;               ///< the nodes that there were then
};

} // namespace rhoscope::kit
