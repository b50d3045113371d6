#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class RealVerdictsTest : public QObject {
    Q_OBJECT

    static Run drive(const QString& name, const QString& filter)
    {
        Input input = Input::open(dataPath("kitti-tracks/" + name + "/tracks.csv"));
        input.openTruth(dataPath("kitti-tracks/" + name + "/truth.tum"));
        return runFilter(input, filter, {}, Keep::Results);
    }

private slots:
    void fourWrongSightingsAreNoFailure()
    {
        REQUIRE_DATA("mrclam");
        const Run run = runFilter(Input::open(dataPath("mrclam/MRCLAM_Dataset6/Robot3_Measurement.dat")), "robust", {},
                                  Keep::Results);
        QVERIFY(run.failure && run.verdict.word == Word::Sound && run.blindVerdict.word == Word::Sound);
        QCOMPARE(std::ranges::count_if(run.outliers, [](const Outlier& outlier) { return outlier.sigmas > 20; }), 4);
    }

    void aCameraThatEndsSidewaysHasDiverged()
    {
        REQUIRE_DATA("kitti-tracks");
        const Run run = drive("0926-0027", "monocular");
        QVERIFY(!run.failure && run.verdict.word == Word::Diverged);
    }
};

RHOSCOPE_TEST(RealVerdictsTest)

} // namespace rhoscope::test

#include "real_verdicts_test.moc"
