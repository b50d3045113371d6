#include "rhoscope/models/angle.h"
#include "rhoscope/models/landmark.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class DepthTest : public QObject {
    Q_OBJECT

private slots:
    void priorsAreThoseThatThePaperPrints()
    {
        const models::Gaussian rho = models::evenDepthPrior(models::InverseDepthLaw(), 1, 100);
        COMPARE_NEAR(rho.mean, 0.0519, 0.00005);
        COMPARE_NEAR(rho.variance, 0.0138, 0.00005);
        const models::Gaussian l = models::evenDepthPrior(models::NegativeLogLaw(1, 1), 1, 100);
        COMPARE_NEAR(l.mean, -3.64, 0.005);
        COMPARE_NEAR(l.variance, 0.861, 0.0005);
        COMPARE_NEAR(models::evenDepthPrior(models::RangeLaw(), 1, 100).variance, 100 * 101 / 12.0, 1e-10);
    }

    void montielsPriorReachesInfinityAtTwoSigma()
    {
        QCOMPARE(models::montielPrior(2).mean, 0.25);
        QCOMPARE(models::montielPrior(2).sigma(), 0.125);
    }

    void lawsInvertAndHaveTheirDerivatives()
    {
        const models::InverseDepthLaw inverse;
        const models::NegativeLogLaw log(3, 0.5);
        const models::RangeLaw range;
        COMPARE_NEAR(log.depth(2), 3 / std::numbers::e, 1e-15);
        for (const models::DepthLaw* law : std::initializer_list<const models::DepthLaw*>{&inverse, &log, &range}) {
            const double c = law->coordinate(2.5);
            COMPARE_NEAR(law->depth(c), 2.5, 1e-14);
            const auto valueAndSlope = [&](const auto& x) {
                return Eigen::Vector2d(law->inverseDepth(x[0]).value, law->inverseDepth(x[0]).slope);
            };
            COMPARE_NEAR(Eigen::Vector2d(law->inverseDepth(c).slope, law->inverseDepth(c).curvature),
                         numericalJacobian(valueAndSlope, Eigen::VectorXd::Constant(1, c)), 1e-8);
        }
    }

    void truncationAtTheMeanIsTheHalfNormal()
    {
        const models::Gaussian cut = models::truncated({3, 4}, 3);
        COMPARE_NEAR(cut.mean, 3 + 2 * std::sqrt(2 / models::pi), 1e-14);
        COMPARE_NEAR(cut.variance, 4 * (1 - 2 / models::pi), 1e-14);
    }

    void truncationSurvivesFiftySigma()
    {
        // The asymptotic series: lambda = a + 1/a - 2/a^3 + 10/a^5, and the variance is 1/a^2 - 6/a^4 + 50/a^6.
        const models::Gaussian cut = models::truncated({-50, 1}, 0);
        COMPARE_NEAR(cut.mean, 0.02 - 2 / 125e3 + 10 / 3125e5, 1e-9);
        COMPARE_NEAR(cut.variance, 4e-4 - 6 / 625e4 + 50 / 15625e6, 1e-10);
    }

    void truncationIsContinuousWhereItsMethodChanges()
    {
        COMPARE_NEAR(models::cutStandardGaussian(5 - 1e-12).mean, models::cutStandardGaussian(5).mean, 1e-11);
        COMPARE_NEAR(models::cutStandardGaussian(5 - 1e-12).varianceLoss, models::cutStandardGaussian(5).varianceLoss,
                     1e-11);
    }

    void translationWidensByTheSquareOfTheMove()
    {
        QCOMPARE(models::translated({-3, 16}, 0).mean, 0.0);
        QCOMPARE(models::translated({-3, 16}, 0).sigma(), 5.0);
    }

    void aNegativeDepthLiesBehindTheAnchor()
    {
        COMPARE_NEAR(models::toPoint({{1, 1, 0}, -0.25, models::pi / 2, 0}, models::InverseDepthLaw()).point,
                     Eigen::Vector3d(1, -3, 0), 1e-14);
    }

    void conversionAndAnchoringHaveTheirDerivatives()
    {
        const models::NegativeLogLaw law(2, 0.7);
        const auto point = [&](const Eigen::VectorXd& x) {
            return models::toPoint(models::SpatialLandmark::fromVector(x), law);
        };
        const Eigen::VectorXd landmark{{1, 2, 3, -1.5, 0.4, -0.7}};
        COMPARE_NEAR(point(landmark).J_point_landmark,
                     numericalJacobian([&](const auto& x) { return point(x).point; }, landmark), 1e-7);

        const auto anchor = [](const Eigen::VectorXd& x) {
            return models::anchorLandmark(models::Pose2::fromVector(x), 0.8, 0.3, 0.1);
        };
        const Eigen::Vector3d pose(1, 2, 0.6);
        COMPARE_NEAR(anchor(pose).J_landmark_pose,
                     numericalJacobian([&](const auto& x) { return anchor(x).landmark.vector(); }, pose), 1e-8);
    }

    void linearityIndexHasAFloorAtARightAngle()
    {
        // Ten metres along x, with a sigma of 0.01 in rho, which is one metre.
        const models::SpatialLandmark landmark{{0, 0, 0}, 0.1, 0, 0};
        const models::InverseDepthLaw law;
        COMPARE_NEAR(models::linearityIndex(landmark, 1e-4, law, {6, 0, 3}), 4 * 0.8 / 5, 1e-12);
        COMPARE_NEAR(models::linearityIndex(landmark, 1e-4, law, {10, 5, 0}), 4 * 0.25 / 5, 1e-12);
        QVERIFY(std::isinf(models::linearityIndex({{0, 0, 0}, -0.1, 0, 0}, 1e-12, law, {10, 5, 0})));
    }
};

RHOSCOPE_TEST(DepthTest)

} // namespace rhoscope::test

#include "depth_test.moc"
