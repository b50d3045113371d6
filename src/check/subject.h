#pragma once

#include "rhoscope/check/check.h"
#include "rhoscope/run/filter_factory.h"
#include "rhoscope/run/input.h"

namespace rhoscope::check {

/// What is wrong with the plugin, and where. It ends the check.
class Defect : public std::runtime_error {
public:
    explicit Defect(const QString& message) : std::runtime_error(message.toStdString()) {}
};

struct Verdict {
    QString detail;
    Status status = Status::Passed;
};

/// A short drive with little noise, among beacons that begin at one range.
struct Layout {
    double range = 20;
    double heading = 0.4;
    bool curved = false;
    bool beaconBehind = false; ///< on the line of the path, so that its bearing stays at half a turn
};

/// Empty if there is no scene for that kind of log.
std::optional<Input> makeScene(const QString& logKind, const Layout& layout);

/// A filter and the kind of log that it is tried on.
struct Subject {
    const FilterFactory& factory;
    QString logKind;

    Log log(const Layout& layout, std::uint64_t run = 0) const;

    /// How far away the filter puts a landmark that it has seen once. Beacons at that range make a scene nearly linear.
    double firstRange() const;

    using Visitor = std::function<void(FilterHandle&, const api::Step&, const api::StepResult&)>;

    /// Through the whole log. A Defect, or whatever the plugin throws, becomes a Defect that names the step.
    FilterHandle run(const Log& log, const Visitor& afterStep = {}, api::Observer* observer = nullptr) const;
};

std::vector<api::Landmark> landmarksOf(const api::Estimate& estimate);

/// "row 5 (landmark b2, its number 3)"
QString describeRow(std::size_t row, const api::Estimate& estimate, const Log& log);

// The checks. Each throws Defect.
Verdict checkSteps(const Subject& subject);
Verdict checkDepthCoordinates(const Subject& subject);
Verdict checkMeasurementDerivatives(const Subject& subject);
Verdict checkMotionDerivatives(const Subject& subject);
Verdict checkCovariance(const Subject& subject);
Verdict checkRepeat(const Subject& subject);
Verdict checkClone(const Subject& subject);
Verdict checkHalfTurn(const Subject& subject);
Verdict checkNees(const Subject& subject);

} // namespace rhoscope::check
