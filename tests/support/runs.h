#pragma once

#include "rhoscope/input/input.h"
#include "rhoscope/record/recorder.h"
#include "rhoscope/support/test.h"

// For the tests that link the run library.
namespace rhoscope::test {

/// Ours, and the ones that exist only for the tests.
inline const PluginHost& plugins()
{
    static const PluginHost host = [] {
        PluginHost all = PluginHost::discover();
        all.loadFolder(buildPath("test-plugins"));
        return all;
    }();
    return host;
}

inline Input exampleScene(const QString& name)
{
    return Input::open(sourcePath("resources/scenes/" + name + ".csv"));
}

inline Run runFilter(Log log, const QString& spec, Keep keep = Keep::Replay)
{
    return recordRun(std::make_shared<const Log>(std::move(log)), FilterFactory(plugins(), FilterSpec::parse(spec)),
                     keep);
}

inline Run runFilter(const Input& input, const QString& spec, Seed seed = {}, Keep keep = Keep::Replay)
{
    return runFilter(input.makeLog(seed), spec, keep);
}

/// A log of one landmark, "L", seen once from each pose, with odometry that is exact and known to be.
inline Log exactLog(const std::vector<Pose2>& poses, const std::vector<double>& bearings, double variance)
{
    Log log;
    log.start = poses.front();
    log.landmarkNames = {"L"};
    for (std::size_t step = 0; step < poses.size(); ++step) {
        const Pose2& from = poses[step == 0 ? 0 : step - 1];
        const Pose2 motion{Pose2{{0, 0}, -from.heading}.transform(poses[step].position - from.position),
                           poses[step].heading - from.heading};
        log.addStep(static_cast<double>(step), makeOdometry(motion, Eigen::Matrix3d::Zero()));
        log.addSighting({0, bearings[step], variance});
    }
    return log;
}

} // namespace rhoscope::test
