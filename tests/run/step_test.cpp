#include "rhoscope/judge/metrics.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class StepTest : public QObject {
    Q_OBJECT

    /// Two sightings from one place. The second is off by 0.3, against an innovation variance of 0.02: 4.5 squared.
    static Log twoSightings() { return exactLog({{}, {}}, {0, 0.3}, 0.01); }

private slots:
    void theGateDropsASightingBeforeTheLikelihood()
    {
        const Run kept = runFilter(twoSightings(), "inverse-depth:gate=4.6");
        COMPARE_NEAR(kept.steps[1].result.squaredInnovation, 4.5, 1e-12);
        COMPARE_NEAR(kept.last.landmarks[0].ray.heading, 0.15, 1e-12);

        const Run dropped = runFilter(twoSightings(), "inverse-depth:gate=4.4");
        QCOMPARE(dropped.steps[1].result.gated, 1U);
        QCOMPARE(dropped.steps[1].result.degreesOfFreedom, 0U);
        QCOMPARE(dropped.last.landmarks[0].ray.heading, 0.0);
        QVERIFY(!dropped.failure);
    }

    void theGateLeavesTheOtherSightingsInTheUpdate()
    {
        Log log = twoSightings();
        log.addSighting({0, -0.1, 0.01});
        const Run run = runFilter(log, "inverse-depth:gate=4");
        QCOMPARE(run.steps[1].result.used, 1U);
        COMPARE_NEAR(run.last.landmarks[0].ray.heading, -0.05, 1e-12);
    }

    void aLandmarkIsAnchoredAtTheSensor()
    {
        // The vehicle turns on the spot, so all the parallax comes from the offset: from (2, 0) and (0, 2) to (2, 4).
        Log log = exactLog({{{0, 0}, 0}, {{0, 0}, models::pi / 2}}, {models::pi / 2, -models::pi / 4}, 1e-12);
        log.sensorOffset = 2;
        const LandmarkBelief landmark = runFilter(log, "inverse-depth:update=iterated,convert=0").last.landmarks[0];
        COMPARE_NEAR(landmark.ray.position, Eigen::Vector2d(2, 0), 1e-12);
        COMPARE_NEAR(landmark.position, Eigen::Vector2d(2, 4), 1e-6);
    }

    void aRepeatOfAFirstSightingIsIgnored()
    {
        Log log = exactLog({{}}, {0.1}, 0.01);
        log.addSighting({0, 0.5, 0.01});
        const Run run = runFilter(log, "negative-log");
        QCOMPARE(run.steps[0].result.ignored, 1U);
        QCOMPARE(run.last.stateSize, 7U);
        QCOMPARE(run.last.landmarks[0].ray.heading, 0.1);
    }

    void priorsFollowTheirParameters()
    {
        const auto prior = [](const QString& spec) {
            const models::Gaussian depth = runFilter(exactLog({{}}, {0}, 0.01), spec).last.landmarks[0].depth;
            return Eigen::Vector2d(depth.mean, depth.variance);
        };
        COMPARE_NEAR(prior("inverse-depth:prior=montiel,depth-min=2"), Eigen::Vector2d(0.25, 1.0 / 64), 0);
        COMPARE_NEAR(prior("inverse-depth:prior=montiel,prior-mean=0.1"), Eigen::Vector2d(0.1, 1.0 / 16), 0);
        COMPARE_NEAR(prior("cartesian"), Eigen::Vector2d(50.5, 100 * 101 / 12.0), 1e-9);
        const Eigen::Vector2d plain = prior("negative-log");
        COMPARE_NEAR(prior("negative-log:a=10,b=2"), Eigen::Vector2d((plain[0] + std::log(10)) / 2, plain[1] / 4),
                     1e-12);
    }

    void skipUndoesTheUpdateAndCountsIt()
    {
        // The vehicle moves right, and the landmark, which should drift left, drifts right.
        const Run run =
            runFilter(exactLog({{}, {{0, -1}, 0}, {{0, -2}, 0}}, {0, -0.05, -0.1}, 1e-4), "inverse-depth:guard=skip");
        COMPARE_NEAR(run.last.landmarks[0].depth.mean, 0.0519, 1e-4);
        QCOMPARE(run.summary.sightings.skipped, 2U);
        QCOMPARE(run.summary.sightings.longestSkip, 2U);
        QCOMPARE(run.summary.sightings.used, 0U);
    }

    void poseNeesIsWorkedByHandAndAbsentWhenSingular()
    {
        const BodyBelief belief{{{2, 0}, 3.1}, Eigen::Vector3d(4, 1, 0.01).asDiagonal()};
        COMPARE_NEAR(poseNees(LogType::planar(), belief, lifted({{0, 2}, 3.2 - 2 * models::pi})).value(), 2, 1e-12);
        QVERIFY(!poseNees(LogType::planar(), {}, {}));
    }
};

RHOSCOPE_TEST(StepTest)

} // namespace rhoscope::test

#include "step_test.moc"
