#include "rhoscope/models/angle.h"
#include "rhoscope/models/pixel.h"
#include "rhoscope/models/rigid_fit.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class CameraModelTest : public QObject {
    Q_OBJECT

    static std::vector<models::Lens> lenses()
    {
        using enum models::Lens::Model;
        return {
            {},
            {.focalLength = {210, 190}, .model = RadialTangential, .coefficients = {-0.28, 0.07, 2e-3, -1e-3, 0.01}},
            {.model = Davison, .coefficients = {9e-6}},
            {.centre = {160.2232, 128.8661}, .model = Montiel, .coefficients = {7.94412e-6, 2.18719e-10}},
            {.focalLength = {110, 120}, .model = Equidistant, .coefficients = {0.02, -0.01, 0.004, -0.001}}};
    }

private slots:
    void pixelsAsWorkedByHand()
    {
        // Looking along x from a height of one, a point 4 ahead, 1 to the left and on the ground.
        const models::Pose3 camera{{0, 0, 1}, models::forwardCamera()};
        COMPARE_NEAR(models::predictPixel({}, camera, Eigen::Vector3d(4, 1, 0)).value().pixel,
                     Eigen::Vector2d(109.5, 169.5), 1e-12);
        QVERIFY(!models::predictPixel({}, camera, Eigen::Vector3d(-4, 1, 0)));

        const models::Lens montiel = lenses()[3];
        COMPARE_NEAR(montiel.centre + 200 * montiel.rayThrough({100, 60}).value().head<2>(),
                     Eigen::Vector2d(95.0733, 54.3662), 1e-4);
        COMPARE_NEAR(lenses()[2].project({1, 0, 1}).value().pixel.x(), 159.5 + 200 / std::sqrt(1.72), 1e-10);
    }

    void aFisheyeHoldsFromItsAxisToItsRim()
    {
        const models::Lens lens = lenses()[4];
        COMPARE_NEAR(lens.project({std::tan(1.0), 0, 1}).value().pixel.x(), 159.5 + 110 * 1.013, 1e-10);
        for (const double angle : {0.0, 1e-7, 2e-5, 0.5, 1.2, 1.55}) {
            const Eigen::Vector3d ray(0.6 * std::sin(angle), -0.8 * std::sin(angle), std::cos(angle));
            const models::Projection seen = lens.project(ray).value();
            const auto pixel = [&](const Eigen::VectorXd& y) { return Eigen::VectorXd(lens.project(y).value().pixel); };
            COMPARE_NEAR(seen.J_pixel_ray, numericalJacobian(pixel, ray), 1e-5);
            COMPARE_NEAR(lens.rayThrough(seen.pixel).value().normalized(), ray, 1e-11);
        }
        QVERIFY(!lens.rayThrough({400, 119.5}));
    }

    void aPointAtInfinityIsACompass()
    {
        const models::SpatialLandmark far{{0, 0, 0}, 0, std::atan(0.25), 0};
        for (const double x : {0, 500})
            COMPARE_NEAR(models::predictPixel({}, {{x, x, x}, models::forwardCamera()}, far, models::InverseDepthLaw())
                             .value()
                             .pixel,
                         Eigen::Vector2d(109.5, 119.5), 1e-12);
    }

    void everyDerivativeAgreesWithDifferences()
    {
        Random random(3);
        const models::NegativeLogLaw law(1, 1);
        for (const models::Lens& lens : lenses()) {
            const Eigen::Matrix3d R = models::rotationOf(0.1 * random.matrix(3, 1)) * models::forwardCamera();
            Eigen::VectorXd at(9);
            at << 0.3, -0.2, 0.1, -1, 0.3, -0.2, 0, 0, 0;
            const auto predict = [&](const Eigen::VectorXd& y) {
                return models::predictPixel(lens, {{0.1, 0, 0}, models::rotationOf(y.tail<3>()) * R},
                                            models::SpatialLandmark::fromVector(y.head<6>()), law)
                    .value();
            };
            COMPARE_NEAR(
                predict(at).J,
                numericalJacobian([&](const Eigen::VectorXd& y) { return Eigen::VectorXd(predict(y).pixel); }, at),
                1e-4);

            const auto first = [&](const Eigen::VectorXd& y) {
                return models::rayOfPixel(lens, models::rotationOf(y.head<3>()) * R, y.tail<2>()).value();
            };
            Eigen::VectorXd seen(5);
            seen << 0, 0, 0, 60, 200;
            const Eigen::MatrixXd J =
                numericalJacobian([&](const Eigen::VectorXd& y) { return Eigen::VectorXd(first(y).angles); }, seen);
            COMPARE_NEAR(first(seen).J_angles_rotation, J.leftCols(3), 1e-6);
            COMPARE_NEAR(first(seen).J_angles_pixel, J.rightCols(2), 1e-6);
            COMPARE_NEAR(lens.project(lens.rayThrough({60, 200}).value()).value().pixel, Eigen::Vector2d(60, 200),
                         1e-7);
        }
    }

    void rotationsSurviveZeroAndAHalfTurn()
    {
        for (const double angle : {0.0, 1e-10, 1.0, models::pi - 1e-7}) {
            const Eigen::Vector3d v = angle * Eigen::Vector3d(2, -1, 2) / 3;
            COMPARE_NEAR(models::rotationVector(models::rotationOf(v)), v, 1e-9);
            COMPARE_NEAR(models::leftJacobian(v),
                         numericalJacobian(
                             [&](const Eigen::VectorXd& w) {
                                 return Eigen::VectorXd(
                                     models::rotationVector(models::rotationOf(w) * models::rotationOf(-v)));
                             },
                             v),
                         1e-7);
        }
    }

    void aSimilarityIsRecoveredAndARigidFitKeepsItsScale()
    {
        const Eigen::Matrix3Xd from = Random(1).matrix(3, 6);
        const Eigen::Matrix3Xd to = (2.5 * models::rotationOf({1, 2, -1}) * from).array() + 7;
        const models::SpatialFit fit = models::fitInSpace(from, to, models::Scale::Free);
        COMPARE_NEAR(fit.transform.scale, 2.5, 1e-12);
        COMPARE_NEAR(fit.transform.transform(Eigen::Vector3d(from.col(4))), to.col(4), 1e-12);
        QVERIFY(models::fitInSpace(from, to, models::Scale::Kept).rms > 1);
    }
};

RHOSCOPE_TEST(CameraModelTest)

} // namespace rhoscope::test

#include "camera_test.moc"
