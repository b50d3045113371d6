#include "rhoscope/estimation/camera_map.h"
#include "rhoscope/estimation/contract.h"
#include "rhoscope/estimation/equations.h"
#include "rhoscope/estimation/kernels.h"
#include "rhoscope/estimation/patch.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class CameraKitTest : public QObject {
    Q_OBJECT

    static std::vector<std::uint8_t> pattern(const Eigen::Vector2d& centre, const Eigen::Matrix2d& warp, double gain)
    {
        std::vector<std::uint8_t> grey;
        for (int y = 0; y < 80; ++y) {
            for (int x = 0; x < 100; ++x) {
                const Eigen::Vector2d p = warp * (Eigen::Vector2d(x, y) - centre);
                grey.push_back(static_cast<std::uint8_t>(120 + gain * (std::tanh(p.x() / 2) * std::tanh(p.y() / 2) +
                                                                       std::exp(-(p.array() - 3).square().sum() / 8))));
            }
        }
        return grey;
    }

private slots:
    void aPatchIsFoundTurnedScaledAndDimmedButOnlyInItsEllipse()
    {
        const Eigen::Matrix2d warp = 1.3 * (Eigen::Matrix2d() << 0.6, -0.8, 0.8, 0.6).finished();
        const std::vector<std::uint8_t> first = pattern({40.2, 30.7}, Eigen::Matrix2d::Identity(), 60);
        const std::vector<std::uint8_t> later = pattern({55.4, 44.3}, warp, 25);
        const kit::Patch patch({{100, 80}, first.data()}, {40.2, 30.7});
        const auto search = [&](const Eigen::Matrix2d& assumed, double radius) {
            return patch
                .search({{100, 80}, later.data()}, assumed, {48, 40}, radius * radius * Eigen::Matrix2d::Identity())
                .value();
        };
        COMPARE_NEAR(search(warp, 12).pixel, Eigen::Vector2d(55.4, 44.3), 0.15);
        QVERIFY(search(warp, 12).correlation > 0.9);
        QVERIFY(search(warp, 4).correlation < 0.8);
        const double widest = search(warp, 12).correlation;
        kit::limitLanes(2);
        QCOMPARE(search(warp, 12).correlation, widest);
        kit::limitLanes(8);
        QVERIFY(search(Eigen::Matrix2d::Identity(), 12).correlation < 0.8);
    }

    void aPatchOfLargerCellsIsFoundInPixels()
    {
        QCOMPARE(kit::Patch::cellFor({376, 240}), 1);
        QCOMPARE(kit::Patch::cellFor({752, 480}), 2);
        const Eigen::Matrix2d same = Eigen::Matrix2d::Identity();
        const std::vector<std::uint8_t> first = pattern({40.2, 35.7}, same / 2, 60);
        const std::vector<std::uint8_t> later = pattern({55.4, 44.3}, same / 2, 25);
        const api::Image image{{100, 80}, first.data()};
        const kit::Patch patch(image, {40.2, 35.7}, 2);
        COMPARE_NEAR(patch.search({{100, 80}, later.data()}, same, {48, 40}, 144 * same).value().pixel,
                     Eigen::Vector2d(55.4, 44.3), 0.3);
        QVERIFY(!patch.search(image, same, {-500, 40}, 144 * same));
        QVERIFY(kit::Patch::strengthAt(image, {40, 36}, 2) > 100 * kit::Patch::strengthAt(image, {75, 36}, 2));
    }

    void aMatchHasTheNormalisedCorrelationOfItsSquare()
    {
        constexpr int side = 40;
        using Frame = Eigen::Array<std::uint8_t, side, side>;
        const Eigen::Vector2d centre(20, 17);
        const auto square = [](const Frame& frame) -> Eigen::ArrayXXd {
            return frame.block<kit::Patch::side, kit::Patch::side>(20 - kit::Patch::half, 17 - kit::Patch::half)
                .cast<double>();
        };
        Random random(6);
        for (int round = 0; round < 10; ++round) {
            const Frame first = Frame::NullaryExpr([&] { return static_cast<std::uint8_t>(random.below(256)); });
            const Frame later =
                first.unaryExpr([&](int grey) { return static_cast<std::uint8_t>(grey / 2 + random.below(128)); });
            const auto match = kit::Patch({{side, side}, first.data()}, centre)
                                   .search({{side, side}, later.data()}, Eigen::Matrix2d::Identity(), centre,
                                           9 * Eigen::Matrix2d::Identity());
            COMPARE_NEAR(match ? match->correlation : -1,
                         kit::equations::normalisedCorrelation(square(first), square(later)), 1e-12);
        }
    }

    void theCamerasCovarianceMovesByTheJacobianOfItsMotion()
    {
        const api::Camera camera{{320, 240}, {200, 200}, {160, 120}, "none"};
        const api::Setup setup{.kind = api::LogKind::Camera, .camera = &camera};
        const auto carried = [&](const Eigen::VectorXd& mean, const Eigen::VectorXd& spread) {
            kit::CameraMap map(setup, {0, 0, 0, 0}, std::make_shared<models::InverseDepthLaw>());
            map.state().mutableMean() = mean;
            map.state().addOuter(spread, 1);
            map.predict({.time = 0});
            map.predict({.index = 1, .time = 0.5});
            return map;
        };
        Random random(4);
        const Eigen::VectorXd mean = 0.4 * random.matrix(12, 1);
        const Eigen::VectorXd spread = random.matrix(12, 1);
        const kit::CameraMap at = carried(mean, spread);
        const kit::CameraMap near = carried(mean + 1e-7 * spread, spread);
        COMPARE_NEAR(at.camera().position, mean.head<3>() + 0.5 * mean.segment<3>(6), 1e-12);

        Eigen::VectorXd change = (near.state().mean() - at.state().mean()) / 1e-7;
        change.segment<3>(3) = models::rotationVector(near.camera().rotation * at.camera().rotation.transpose()) / 1e-7;
        const kit::LocalIndices all = kit::CameraMap::cameraBlock.indices();
        COMPARE_NEAR(at.state().covariance(all, all), change * change.transpose(), 1e-5);
    }
};

RHOSCOPE_TEST(CameraKitTest)

} // namespace rhoscope::test

#include "camera_kit_test.moc"
