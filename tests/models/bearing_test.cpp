#include "rhoscope/models/angle.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class BearingTest : public QObject {
    Q_OBJECT

    using Model = models::BearingModel;
    static constexpr auto second = models::Derivatives::Second;

    static models::BearingPrediction<4> predict(const Eigen::VectorXd& x, const models::DepthLaw& law, Model model,
                                                double offset = 0)
    {
        return models::predictBearing(models::Pose2::fromVector(x.head<3>()), offset,
                                      models::AnchoredLandmark::fromVector(x.tail<4>()), law, model, second)
            .value();
    }

    template <typename Predict>
    static void checkDerivatives(const Predict& prediction, const Eigen::VectorXd& at)
    {
        const auto exact = prediction(at);
        const auto bearing = [&](const auto& x) {
            return Eigen::VectorXd::Constant(1, models::wrapAngle(prediction(x).bearing - exact.bearing));
        };
        COMPARE_NEAR(exact.gradient.transpose(), numericalJacobian(bearing, at), 1e-6 * (1 + exact.gradient.norm()));
        COMPARE_NEAR(exact.hessian, numericalJacobian([&](const auto& x) { return prediction(x).gradient; }, at),
                     1e-6 * (1 + exact.hessian.norm()));
    }

private slots:
    void bearingIsAnticlockwiseFromTheHeadingAtTheSensor()
    {
        const models::Pose2 pose{{1, 0}, models::pi / 2};
        COMPARE_NEAR(models::predictBearing(pose, 0, {-2, 3}, second)->bearing, models::pi / 4, 1e-15);
        COMPARE_NEAR(models::predictBearing(pose, 3, {-2, 3}, second)->bearing, models::pi / 2, 1e-15);
        // The same point, anchored at (-2, -1) and four metres up.
        COMPARE_NEAR(predict(Eigen::VectorXd{{1, 0, models::pi / 2, -2, -1, 0.25, models::pi / 2}},
                             models::InverseDepthLaw(), Model::Point, 3)
                         .bearing,
                     models::pi / 2, 1e-15);
    }

    void modelsAreHalfATurnApartWhenTheDepthIsNegative()
    {
        const models::InverseDepthLaw law;
        const Eigen::VectorXd ahead{{1, 1, 0, 0, 0, 0.5, 0}};
        QCOMPARE(predict(ahead, law, Model::Point).bearing, predict(ahead, law, Model::Direction).bearing);

        const Eigen::VectorXd behind{{1, 1, 0, 0, 0, -0.5, 0}};
        COMPARE_NEAR(predict(behind, law, Model::Point).bearing, std::atan2(-1, -3), 1e-15);
        COMPARE_NEAR(predict(behind, law, Model::Direction).bearing, std::atan2(1, 3), 1e-15);
    }

    void derivativeKeepsItsDigitsNearInfinity()
    {
        // From one metre to the right of the anchor the bearing is atan(rho).
        const Eigen::VectorXd far{{0, -1, 0, 0, 0, 1e-6, 0}};
        COMPARE_NEAR(predict(far, models::InverseDepthLaw(), Model::Point).gradient[5], 1 / (1 + 1e-12), 1e-15);
    }

    void aLandmarkOnTheSensorHasNoBearing()
    {
        QVERIFY(!models::predictBearing({{1, 0}, 0}, 1, {2, 0}, second));
        QVERIFY(
            !models::predictBearing({{2, 0}, 0}, 0, {{0, 0}, 0.5, 0}, models::InverseDepthLaw(), Model::Point, second));
    }

    void gradientsAndHessiansMatchFiniteDifferences()
    {
        Random random(1);
        const models::InverseDepthLaw inverse;
        const models::NegativeLogLaw log(2, 0.6);
        for (int trial = 0; trial < 50; ++trial) {
            Eigen::VectorXd x = 2 * random.matrix(7, 1);
            x[5] = random.uniform(-0.2, 0.2);
            if (trial % 5 == 0)
                x[2] = models::pi;
            const double offset = trial % 2 * 0.7;
            checkDerivatives([&](const Eigen::VectorXd& at) { return predict(at, inverse, Model::Point, offset); }, x);
            checkDerivatives([&](const Eigen::VectorXd& at) { return predict(at, inverse, Model::Direction, offset); },
                             x);
            checkDerivatives([&](const Eigen::VectorXd& at) { return predict(at, log, Model::Point, offset); }, x);
            checkDerivatives(
                [&](const Eigen::VectorXd& at) {
                    return models::predictBearing(models::Pose2::fromVector(at.head<3>()), offset, at.tail<2>(), second)
                        .value();
                },
                x.head<5>());
        }
    }
};

RHOSCOPE_TEST(BearingTest)

} // namespace rhoscope::test

#include "bearing_test.moc"
