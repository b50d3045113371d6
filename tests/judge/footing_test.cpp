#include "rhoscope/document/examples.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

/// A recorded truth is in a frame of its own. Each test moves a simulated one there, and expects the same errors.
class FootingTest : public QObject {
    Q_OBJECT

    static Log recorded(Log log, const Eigen::Vector3d& turn)
    {
        log.truth = log.truth.transformed({{500, -70, 0}, models::rotationOf(turn)});
        log.truth.sharesFrame = false;
        return log;
    }

    static Log walk()
    {
        const std::vector<Example> all = Example::all();
        return std::ranges::find(all, QString("walk"), &Example::name)->document.setup.input.makeLog({});
    }

    static Log street() { return exampleScene("street").makeLog({}); }

private slots:
    void aLogHasTheErrorsOfItsSimulation()
    {
        for (const auto& [log, filter, turn] : {std::tuple(street(), "robust", Eigen::Vector3d(0, 0, 2.5)),
                                                std::tuple(walk(), "monocular", Eigen::Vector3d(0.4, -1, 2))}) {
            const Run simulated = runFilter(log, filter, Keep::Results);
            const Run read = runFilter(recorded(log, turn), filter, Keep::Results);
            QCOMPARE(read.summary.stepsWithTruth, log.size());
            COMPARE_NEAR(read.summary.poseNees.value().value(), simulated.summary.poseNees.value().value(), 1e-5);
            COMPARE_NEAR(read.summary.squaredError.root().value(), simulated.summary.squaredError.root().value(), 1e-7);
            QVERIFY(read.summary.truthWarning.isEmpty());
        }
    }

    void aTruthOfTheCameraIsToldFromOneOfTheBody()
    {
        const auto turned = [](const Eigen::Matrix3d& by) {
            Log log = recorded(walk(), {0.4, -1, 2});
            for (std::optional<models::Pose3>& body : log.truth.bodies)
                body->rotation *= by;
            return runFilter(log, "monocular", Keep::Results);
        };
        const Run ofCamera = turned(models::forwardCamera());
        COMPARE_NEAR(ofCamera.summary.poseNees.value().value(),
                     turned(Eigen::Matrix3d::Identity()).summary.poseNees.value().value(), 1e-5);
        // Of a marker, say, whose place on the body is not known.
        const Run ofOther = turned(models::rotationOf({0.3, 2, -0.5}));
        QVERIFY2(!isLost(ofOther.verdict.word), qPrintable(ofOther.verdict.message));
        VERIFY_CONTAINS(ofOther.summary.truthWarning, "another frame");
    }

    void aTruthWithoutHeadingsGivesThePositionsNees()
    {
        Log log = recorded(street(), {0, 0, 1});
        log.truth.hasHeadings = false;
        const Run run = runFilter(log, "robust", Keep::Results);
        QCOMPARE(run.neesSubject(), "position");
        QVERIFY(run.summary.poseNees.count > 300 && !isLost(run.verdict.word));
    }

    void aTruthOfLandmarksAloneJudgesTheMap()
    {
        Log log = recorded(street(), {0, 0, 1});
        log.truth.bodies.clear();
        const Run run = runFilter(log, "robust", Keep::Results);
        QVERIFY(run.summary.mapError < 1 && !run.ate && run.verdict.word == Word::Sound);
    }

    void aTruthThatBarelyOverlapsIsCountedAndDoesNotAcquit()
    {
        Log log = recorded(street(), {0, 0, 1});
        std::fill(log.truth.bodies.begin() + 3, log.truth.bodies.end(), std::nullopt);
        log.truth.points.clear();
        const Run run = runFilter(log, "inverse-depth", Keep::Results);
        QVERIFY(run.summary.stepsWithTruth == 3 && run.ate < 0.1);
        VERIFY_CONTAINS(run.summary.truthWarning, "Only 3 of 380 steps have truth");
        QCOMPARE(run.verdict.word, Word::Failed);
    }
};

RHOSCOPE_TEST(FootingTest)

} // namespace rhoscope::test

#include "footing_test.moc"
