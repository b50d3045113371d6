#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class VictoriaParkTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { REQUIRE_DATA("victoria-park"); }

    void givesTheErrorsOfTheIndependentImplementation_data()
    {
        QTest::addColumn<QString>("spec");
        QTest::addColumn<double>("ate");
        QTest::addColumn<double>("lastDigit");
        QTest::addColumn<bool>("fails");
        const auto row = [](const char* spec, double ate, double lastDigit, bool fails) {
            QTest::newRow(spec) << spec << ate << lastDigit << fails;
        };
        row("negative-log:update=second-order,depth-max=30", 6.07, 0.01, false);
        row("inverse-depth:guard=translate,update=second-order,depth-max=30", 6.15, 0.01, false);
        row("inverse-depth:guard=translate,depth-max=30", 8.5, 0.1, true);
        row("inverse-depth:depth-max=30", 13.7, 0.1, true);
        row("inverse-depth:guard=skip,depth-max=30", 15.4, 0.1, true);
        row("inverse-depth:update=iterated,depth-max=30", 6.3, 0.1, true);
        row("cartesian:update=iterated,depth-max=30", 8.5, 0.1, true);
        row("dead-reckoning", 92.7, 0.1, false);
    }

    void givesTheErrorsOfTheIndependentImplementation()
    {
        QFETCH(QString, spec);
        QFETCH(double, ate);
        QFETCH(double, lastDigit);
        QFETCH(bool, fails);
        Input input = Input::open(dataPath("victoria-park/victoria_park.txt"));
        input.openTruth(dataPath("victoria-park/gps.tum"));
        const Run run = runFilter(input, spec, {}, Keep::Results);
        QCOMPARE(run.steps.size(), 6969U);
        COMPARE_NEAR(run.ate.value(), ate, lastDigit);
        QCOMPARE(run.failure.has_value(), fails);
    }
};

RHOSCOPE_TEST(VictoriaParkTest)

} // namespace rhoscope::test

#include "victoria_park_test.moc"
