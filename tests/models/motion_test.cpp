#include "rhoscope/models/angle.h"
#include "rhoscope/models/rigid_fit.h"
#include "rhoscope/models/vehicle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class MotionTest : public QObject {
    Q_OBJECT

private slots:
    void wrapsAnyAngleWithoutALoop()
    {
        COMPARE_NEAR(models::wrapAngle(1.5 * models::pi), -models::pi / 2, 1e-15);
        COMPARE_NEAR(models::wrapAngle(-7.0), 2 * models::pi - 7, 1e-15);
        QVERIFY(std::abs(models::wrapAngle(1e300)) <= models::pi);
        QVERIFY(std::isnan(models::wrapAngle(std::numeric_limits<double>::infinity())));
    }

    void composesInTheFrameOfTheStart()
    {
        const models::Pose2 pose = models::compose({{1, 2}, models::pi / 2}, {{3, 1}, models::pi}).pose;
        COMPARE_NEAR(pose.vector(), Eigen::Vector3d(0, 5, -models::pi / 2), 1e-14);
    }

    void differenceCrossesTheHalfTurn()
    {
        COMPARE_NEAR(models::difference({{0, 0}, 3.1}, {{0, 0}, -3.1}).z(), 6.2 - 2 * models::pi, 1e-14);
    }

    void compositionHasItsDerivatives()
    {
        const Eigen::Vector3d start(1, -2, 0.7);
        const Eigen::Vector3d motion(0.5, 0.2, -0.3);
        const auto composed = [](const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
            return models::compose(models::Pose2::fromVector(a), models::Pose2::fromVector(b));
        };
        COMPARE_NEAR(composed(start, motion).J_pose_start,
                     numericalJacobian([&](const auto& x) { return composed(x, motion).pose.vector(); }, start), 1e-8);
        COMPARE_NEAR(composed(start, motion).J_pose_motion,
                     numericalJacobian([&](const auto& x) { return composed(start, x).pose.vector(); }, motion), 1e-8);
    }

    void vehiclesMoveAsWorkedByHand()
    {
        COMPARE_NEAR(models::driveBicycle(10, models::pi / 6, 2, 0.1).motion.vector(),
                     Eigen::Vector3d(std::sqrt(0.75), 0.5, 0.25), 1e-15);
        COMPARE_NEAR(models::driveUnicycle(10, 0.5, 0.1).motion.vector(), Eigen::Vector3d(1, 0, 0.05), 1e-15);
        const Eigen::Matrix3d straight{{0.01, 0, 0}, {0, 0.04, 0.02}, {0, 0.02, 0.01}};
        COMPARE_NEAR(models::driveBicycle(10, 0, 2, 0.1).covariance(1, 0.2), straight, 1e-15);
    }

    void vehiclesHaveTheirDerivatives()
    {
        const Eigen::Vector2d controls(12, 0.3);
        COMPARE_NEAR(
            models::driveBicycle(12, 0.3, 2.5, 0.1).J_motion_controls,
            numericalJacobian([](const auto& u) { return models::driveBicycle(u[0], u[1], 2.5, 0.1).motion.vector(); },
                              controls),
            1e-8);
        COMPARE_NEAR(
            models::driveUnicycle(12, 0.3, 0.1).J_motion_controls,
            numericalJacobian([](const auto& u) { return models::driveUnicycle(u[0], u[1], 0.1).motion.vector(); },
                              controls),
            1e-8);
    }

    void rigidFitAlignsAStraightPathFarFromTheOrigin()
    {
        const models::Pose2 transform{{5e5, 4e6}, 2.5};
        std::vector<models::PointPair> pairs;
        for (const double x : {0, 1, 2, 7})
            pairs.push_back({{x, 0}, transform.transform({x, 0})});
        COMPARE_NEAR(models::fitRigid(pairs).transform.vector(), transform.vector(), 1e-8);
        COMPARE_NEAR(models::fitRigid(pairs).rms, 0, 1e-8);
    }

    void rigidFitDoesNotScale()
    {
        const std::vector<models::PointPair> pairs{{{-1, 0}, {0, -3}}, {{1, 0}, {0, 3}}};
        COMPARE_NEAR(models::fitRigid(pairs).rms, 2, 1e-14);
    }
};

RHOSCOPE_TEST(MotionTest)

} // namespace rhoscope::test

#include "motion_test.moc"
