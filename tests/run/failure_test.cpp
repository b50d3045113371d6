#include "rhoscope/judge/metrics.h"
#include "rhoscope/record/replay.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class FailureTest : public QObject {
    Q_OBJECT

private slots:
    void unguardedInverseDepthFailsEarlyOnStreetAndCarriesOn()
    {
        const Input street = exampleScene("street");
        for (std::uint64_t seed = 1; seed <= 20; ++seed) {
            const Run run = runFilter(street, "inverse-depth", {seed}, Keep::Results);
            QVERIFY(run.failure && run.failure->step < 60);
            QCOMPARE(run.failure->cause, Cause::NegativeDepth);
            QVERIFY(run.failure->landmark && run.failure->onset < run.failure->step);
            QVERIFY(run.steps.size() > run.failure->step + 1);
        }
    }

    void translationOnDeadAheadFailsMostlyByPullIn()
    {
        const Input scene = exampleScene("dead-ahead");
        int failures = 0;
        int pulledIn = 0;
        for (std::uint64_t seed = 1; seed <= 40; ++seed) {
            const Run run = runFilter(scene, "inverse-depth:guard=translate", {seed}, Keep::Results);
            failures += run.failure ? 1 : 0;
            pulledIn +=
                run.failure && run.failure->cause == Cause::PullIn && run.failure->onset < run.failure->step ? 1 : 0;
        }
        COMPARE_NEAR(failures, 0.49 * 40, 3 * std::sqrt(40 * 0.25));
        // Not all: the vehicle can also drive through a beacon that is exactly ahead while its depth is still vague.
        QVERIFY(2 * pulledIn > failures);
    }

    void secondOrderTruncationIsConsistentOnStreet()
    {
        const Input street = exampleScene("street");
        double sum = 0;
        for (std::uint64_t seed = 1; seed <= 40; ++seed) {
            const Run run =
                runFilter(street, "inverse-depth:guard=truncate,update=second-order", {seed}, Keep::Results);
            QVERIFY(!run.failure);
            sum += run.summary.poseNees.value().value();
        }
        COMPARE_NEAR(sum / 40, 1.03, 3 * std::sqrt(2.0 / 3 / 40)); // as if each run were a single draw
    }

    void theThresholdIsADensityOf1e_100()
    {
        // S is 0.0002, so the log density is 3.34 - v^2 / 0.0004, which passes -230.26 at v = 0.3057.
        QVERIFY(!runFilter(exactLog({{}, {}}, {0, 0.305}, 1e-4), "inverse-depth").failure);
        const Run run = runFilter(exactLog({{}, {}}, {0, 0.306}, 1e-4), "inverse-depth");
        QCOMPARE(run.failure.value().cause, Cause::Other);
    }

    void aLandmarkOnTheSensorIsANumericalFailure()
    {
        const Run run =
            runFilter(exactLog({{}, {{2, 0}, 0}, {{2, 1}, 0}}, {0, 0, -1.5}, 0.01), "cartesian:prior-mean=2");
        QCOMPARE(run.failure.value().cause, Cause::Numerical);
        QVERIFY(run.reachedEnd());
    }

    void aPluginThatMisbehavesEndsItsRunOnly_data()
    {
        QTest::addColumn<QString>("fault");
        QTest::addColumn<QString>("cause");
        QTest::newRow("throw") << "throw"
                               << "plugin-error";
        QTest::newRow("nan") << "nan"
                             << "numerical";
        QTest::newRow("unknown landmark") << "unknown-landmark"
                                          << "plugin-error";
    }

    void aPluginThatMisbehavesEndsItsRunOnly()
    {
        QFETCH(QString, fault);
        QFETCH(QString, cause);
        const Run run = runFilter(exampleScene("street"), "dead-reckoning:fault=" + fault);
        QCOMPARE(run.failure.value().step, 3U);
        QCOMPARE(causeName(run.failure->cause), cause);
        QCOMPARE(run.steps.size(), 4U);
        QVERIFY(!run.ate && !run.summary.squaredError.root());
        QVERIFY(!replayStep(run, 3).stages.empty());
    }
};

RHOSCOPE_TEST(FailureTest)

} // namespace rhoscope::test

#include "failure_test.moc"
