#include "rhoscope/models/angle.h"
#include "rhoscope/support/runs.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace rhoscope::test {

class CasesTest : public QObject {
    Q_OBJECT

    static Eigen::VectorXd vectorOf(const QJsonValue& json)
    {
        const QJsonArray array = json.toArray();
        return Eigen::VectorXd::NullaryExpr(array.size(), [&](Eigen::Index i) { return array[i].toDouble(); });
    }

    /// Tully's example: a landmark at the origin, seen without noise from (-1, 0) and then from (0, 1).
    static Eigen::Vector2d afterTwoSightings(const QString& filter, double mean, double variance)
    {
        const Log log = exactLog({{{-1, 0}, 0}, {{0, 1}, 0}}, {0, -models::pi / 2}, 1e-12);
        const QString prior = QString(",prior-mean=%1,prior-variance=%2").arg(mean, 0, 'g', 17).arg(variance);
        return runFilter(log, filter + prior).last.landmarks.at(0).position;
    }

private slots:
    void matchesTheIndependentImplementation_data()
    {
        QTest::addColumn<QJsonObject>("expected");
        const QJsonArray rows = QJsonDocument::fromJson(contentOf(sourcePath("tests/cases/expected.json"))).array();
        QCOMPARE(rows.size(), 36);
        for (const auto& row : rows)
            QTest::newRow(qPrintable(row.toObject()["log"].toString() + ' ' + row.toObject()["filter"].toString()))
                << row.toObject();
    }

    void matchesTheIndependentImplementation()
    {
        QFETCH(const QJsonObject, expected);
        const Run run = runFilter(Input::open(sourcePath("tests/cases/" + expected["log"].toString())),
                                  expected["filter"].toString());
        QCOMPARE(run.failure ? static_cast<int>(run.failure->step) : -1, expected["failure_step"].toInt(-1));
        if (run.failure)
            return;

        const double tolerance = expected["tolerance"].toDouble();
        COMPARE_NEAR(models::difference(run.last.pose.mean, Pose2::fromVector(vectorOf(expected["pose"]))),
                     Eigen::Vector3d::Zero(), tolerance);
        Eigen::Matrix3d covariance;
        for (int row = 0; row < 3; ++row)
            covariance.row(row) = vectorOf(expected["pose_covariance"][row]);
        COMPARE_NEAR(run.last.pose.covariance, covariance, tolerance * covariance.cwiseAbs().maxCoeff());
        QCOMPARE(static_cast<int>(run.last.stateSize), expected["state_size"].toInt());
        const QJsonObject landmarks = expected["landmarks"].toObject();
        for (const QString& name : landmarks.keys())
            COMPARE_NEAR(run.last.find(run.log->findLandmark(name).value())->position, vectorOf(landmarks[name]),
                         tolerance);
    }

    void givesTullysClosedForms_data()
    {
        QTest::addColumn<double>("x0");
        for (const double x0 : {-0.5, 0.5, 2.0, 10.0})
            QTest::addRow("%g", x0) << x0;
    }

    void givesTullysClosedForms()
    {
        QFETCH(double, x0);
        const double r = x0 + 1;
        const double pull = (x0 * x0 + 1) * std::atan(x0);
        COMPARE_NEAR(afterTwoSightings("cartesian:update=ekf", r, 1e6), Eigen::Vector2d(x0 - pull, 0), 1e-6);
        COMPARE_NEAR(afterTwoSightings("inverse-depth:update=ekf", 1 / r, 1),
                     Eigen::Vector2d(r * r / (r + pull) - 1, 0), 1e-6);
        COMPARE_NEAR(afterTwoSightings("cartesian:update=iterated", r, 1e6), Eigen::Vector2d::Zero(), 1e-6);
        COMPARE_NEAR(afterTwoSightings("inverse-depth:update=iterated", 1 / r, 1), Eigen::Vector2d::Zero(), 1e-6);
    }
};

RHOSCOPE_TEST(CasesTest)

} // namespace rhoscope::test

#include "cases_test.moc"
