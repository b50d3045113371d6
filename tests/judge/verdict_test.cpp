#include "rhoscope/document/examples.h"
#include "rhoscope/figure/verdict_text.h"
#include "rhoscope/judge/symptoms.h"
#include "rhoscope/support/runs.h"

#include <set>

namespace rhoscope::test {

class VerdictTest : public QObject {
    Q_OBJECT

    static Run streetRun(const QString& filter) { return runFilter(exampleScene("street"), filter, {}, Keep::Results); }

    /// The filter is told that its bearings have that many times the noise that they have.
    static Log misstated(double factor)
    {
        Log log = exampleScene("street").makeLog({});
        for (api::Bearing& bearing : log.sightings())
            bearing.variance *= factor * factor;
        return log;
    }

    /// Judges again, as if the filter had reported what `change` leaves.
    static Outcome rejudged(const Run& run, const std::function<void(Trace&)>& change)
    {
        Outcome outcome{static_cast<const Trace&>(run)};
        change(outcome);
        judge(outcome);
        return outcome;
    }

private slots:
    void theWorstStretchIsWorkedByHand()
    {
        StepCounts counts;
        const std::array<std::size_t, 9> amiss{1, 0, 0, 1, 1, 0, 1, 1, 0};
        for (std::size_t i = 0; i < amiss.size(); ++i)
            counts.add(10 * i, amiss[i], 1);
        const Stretch worst = counts.worst(0.5);
        QVERIFY(worst.first == 30 && worst.last == 70 && worst.amiss == 4 && worst.all == 5);
        QCOMPARE(counts.lasting(0.5).last, 80U);
        QCOMPARE(counts.lasting(0.9).all, 0U);
        QVERIFY(counts.prevailing(0.5, 1.5) && !counts.prevailing(0.5, 2) && !counts.prevailing(0.6, 1.5));
    }

    void aConsistentFilterIsSound()
    {
        for (const char* filter : {"robust", "smoother", "dead-reckoning"}) {
            const Run run = streetRun(filter);
            QVERIFY2(run.verdict.word == Word::Sound && !run.verdict.step, qPrintable(run.verdict.message));
            QCOMPARE(run.blindVerdict.word, Word::Sound);
            QVERIFY(run.outliers.empty());
        }
        COMPARE_NEAR(streetRun("robust").summary.nis.value(), 1.0, 0.05);
    }

    void aBreakdownFailsAtItsStepWithItsCause()
    {
        const Run run = streetRun("inverse-depth");
        for (const Verdict& verdict : {run.verdict, run.blindVerdict}) {
            QCOMPARE(verdict.word, Word::Failed);
            QCOMPARE(verdict.step, run.failure.value().step);
            QCOMPARE(verdict.landmark, run.failure->landmark);
            VERIFY_CONTAINS(verdict.message, "from a negative depth");
        }
        const Run thrown = streetRun("dead-reckoning:fault=throw");
        QCOMPARE(thrown.verdict.message, "Failed at step 3 with an error in the plugin: thrown on request.");
        QCOMPARE(thrown.blindVerdict, thrown.verdict);
    }

    void aGateThatThrowsTheMapAwayHasDiverged()
    {
        const Run run = streetRun("inverse-depth:gate=25");
        QVERIFY(!run.failure && run.summary.mapError > 30 && run.outliers.empty());
        QVERIFY(run.verdict.word == Word::Diverged && run.verdict.step < 20);
        QCOMPARE(run.blindVerdict.word, Word::Diverged);
        VERIFY_CONTAINS(run.blindVerdict.message, "threw away");
    }

    void misstatedNoiseIsToldFromTheDataAlone()
    {
        const Run bold = runFilter(misstated(1.0 / 3), "robust");
        QVERIFY(bold.verdict.word == Word::Overconfident && bold.blindVerdict.word == Word::Overconfident);
        QVERIFY(bold.outliers.size() < 5);
        QCOMPARE(runFilter(misstated(4), "robust").blindVerdict.word, Word::Underconfident);
    }

    void aCovarianceOfTheWrongSizeIsToldByTheTruth()
    {
        const Run run = streetRun("robust");
        for (const auto& [factor, word] :
             {std::pair(0.04, Word::Overconfident), std::pair(25.0, Word::Underconfident)}) {
            const Outcome outcome = rejudged(run, [by = factor](Trace& trace) {
                for (StepRecord& record : trace.steps)
                    record.pose.covariance *= by;
            });
            QCOMPARE(outcome.verdict.word, word);
            QCOMPARE(outcome.blindVerdict.word, Word::Sound);
        }
    }

    void aWrongMapIsCaughtOnARightPath()
    {
        const Run run = streetRun("robust");
        const auto shifted = [&](std::size_t count) {
            return rejudged(run,
                            [count](Trace& trace) {
                                for (MappedLandmark& landmark : std::span(trace.map).first(count)) {
                                    landmark.anchored = false;
                                    landmark.position.x() += 40;
                                    landmark.positionVariance = 1;
                                }
                            })
                .verdict;
        };
        QCOMPARE(shifted(1).word, Word::Overconfident);
        QCOMPARE(shifted(1).landmark, run.map.front().id);
        QVERIFY(shifted(20).word == Word::Diverged && shifted(20).reason == "wrong map");
    }

    void aFilterThatReportsNothingIsHeldAgainstItsSightings()
    {
        const auto silenced = [](Trace& trace) {
            for (StepRecord& record : trace.steps)
                record.result = {};
        };
        QCOMPARE(rejudged(streetRun("robust"), silenced).blindVerdict.word, Word::Sound);
        const Verdict lost = rejudged(streetRun("inverse-depth"), silenced).blindVerdict;
        QVERIFY(lost.word == Word::Diverged && lost.reason == "unexplained sightings");
    }

    void theBlindVerdictOwesNothingToTheTruth()
    {
        const Input scene = exampleScene("dead-ahead");
        std::set<Word> words;
        for (std::uint64_t seed = 1; seed <= 8; ++seed) {
            Log log = scene.makeLog({seed});
            const Run seeing = runFilter(log, "inverse-depth:guard=translate", Keep::Results);
            log.truth = {};
            const Run blind = runFilter(log, "inverse-depth:guard=translate", Keep::Results);
            QCOMPARE(blind.blindVerdict, seeing.blindVerdict);
            QCOMPARE(blind.verdict, blind.blindVerdict);
            words.insert(blind.verdict.word);
        }
        QVERIFY(words.contains(Word::Sound) && words.contains(Word::Failed));
    }

    void aSurvivedOutlierIsListedAndIsNoFailure()
    {
        Log log = exampleScene("street").makeLog({});
        api::Bearing& wrong = log.sightings()[&log.step(200).bearings.front() - log.sightings().data()];
        wrong.angle += 1;
        const Run run = runFilter(log, "robust");
        QCOMPARE(run.failure.value().step, 200U);
        QVERIFY(run.verdict.word == Word::Sound && run.blindVerdict.word == Word::Sound);
        QCOMPARE(run.outliers.size(), 1U);
        QVERIFY(run.outliers[0].step == 200 && run.outliers[0].landmark == wrong.landmark);
        QVERIFY(run.firstEvent(EventKind::Outlier) && !run.firstEvent(EventKind::Failure));
        QCOMPARE(figure::briefVerdict(run), "Sound, with 1 outlier");
        VERIFY_CONTAINS(figure::describeFailure(run), "survived");
    }

    void aMountingTheWrongWayRoundContradictsTheSmoother()
    {
        const std::vector<Example> all = Example::all();
        Log log = std::ranges::find(all, QString("desk"), &Example::name)->document.setup.input.makeLog({});
        QVERIFY(!isLost(runFilter(log, "smoother", Keep::Results).blindVerdict.word));
        log.camera->mounting = log.camera->mounting.inverse();
        const Run run = runFilter(log, "smoother", Keep::Results);
        QVERIFY(isLost(run.verdict.word) && isLost(run.blindVerdict.word));
        VERIFY_CONTAINS(run.blindVerdict.message, "its data contradict it");
    }
};

RHOSCOPE_TEST(VerdictTest)

} // namespace rhoscope::test

#include "verdict_test.moc"
