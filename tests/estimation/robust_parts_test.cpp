#include "rhoscope/estimation/deviation_state.h"
#include "rhoscope/estimation/history_rows.h"
#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/estimation/return_watch.h"
#include "rhoscope/estimation/steered_odometry.h"
#include "rhoscope/models/vehicle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class RobustPartsTest : public QObject {
    Q_OBJECT

    static api::Odometry odometryOf(const Eigen::Vector3d& motion, const Eigen::Matrix3d& covariance)
    {
        api::Odometry odometry;
        Eigen::Vector3d::Map(odometry.motion.data()) = motion;
        Eigen::Matrix3d::Map(odometry.covariance.data()) = covariance;
        return odometry;
    }

private slots:
    void steeredOdometryLosesItsBiases()
    {
        Random random(3);
        kit::SteeredOdometry steered;
        constexpr int count = 4000;
        constexpr double sigma = 0.1;
        Eigen::Vector2d way = Eigen::Vector2d::Zero();  // as measured, and as corrected
        Eigen::Vector2d tilt = Eigen::Vector2d::Zero(); // of the covariance, with the noise
        for (int i = 0; i < count; ++i) {
            const double noise = sigma * random.gaussian();
            const models::VehicleMotion driven = models::driveBicycle(10, noise, 2, 0.1);
            const api::Odometry measured = odometryOf(driven.motion.vector(), driven.covariance(0.1, sigma));
            const api::Odometry corrected = steered.correct(measured);
            way += Eigen::Vector2d(measured.motion[0], corrected.motion[0]) / count;
            tilt += noise * Eigen::Vector2d(measured.covariance[2], corrected.covariance[2]);
        }
        COMPARE_NEAR(way, Eigen::Vector2d(0.995, 1), 5e-4);
        QVERIFY(std::abs(tilt[1]) < std::abs(tilt[0]) / 20);
    }

    void otherOdometryStaysAsItIs()
    {
        const models::VehicleMotion unicycle = models::driveUnicycle(1, 0.2, 0.1);
        for (const api::Odometry& odometry : {odometryOf(unicycle.motion.vector(), unicycle.covariance(0.1, 0.1)),
                                              odometryOf({1, 0.1, 0.1}, 1e-3 * Eigen::Matrix3d::Identity()),
                                              odometryOf({0, 0, 0}, Eigen::Matrix3d::Ones()), api::Odometry()}) {
            const api::Odometry same = kit::SteeredOdometry().correct(odometry);
            QVERIFY(same.motion == odometry.motion && same.covariance == odometry.covariance);
        }
    }

    void anInvariantPoseReportsItsBend()
    {
        // Sideways by 20 m for each radian, at a sigma of 0.3: the bend is 10 e^2, whose mean square is 300 * 0.3^4.
        kit::PlanarMap map({}, 0, std::make_shared<models::InverseDepthLaw>());
        map.setInvariant(true);
        const api::Odometry odometry = odometryOf({20, 0, 0}, Eigen::Matrix3d{{0, 0, 0}, {0, 36, 1.8}, {0, 1.8, 0.09}});
        map.predict({.index = 1, .odometry = &odometry});
        api::PoseBelief pose;
        map.pose(pose);
        COMPARE_NEAR(pose.covariance[0], 2.43, 1e-12);
        COMPARE_NEAR(pose.covariance[7], 36.0, 1e-12);
    }

    void aReturnNeedsALongWayAndAVaguePose()
    {
        // A landmark 10 m ahead, and at that depth from its anchor.
        const auto isReturn = [](double way, double sigma) {
            kit::GaussianState state(Eigen::VectorXd{{0, 0, 0, 0, 0, 0.1, 0}});
            state.setCovariance(1, 1, sigma * sigma);
            kit::ReturnWatch watch;
            watch.resize(1);
            watch.noteUse(0, state, {3, 4});
            watch.move({{way, 0, 0}});
            return watch.isReturn(0, state, {3, 4});
        };
        QVERIFY(isReturn(41, 1.1));
        QVERIFY(!isReturn(39, 1.1));
        QVERIFY(!isReturn(41, 0.9));
    }

    void aCloneOfAHistoryKeepsItsOwnPast()
    {
        kit::PlanarMap map({}, 0, std::make_shared<models::InverseDepthLaw>());
        map.add({0, {0.3, 0}, 1e-4}, {0.1, 0.01});
        const auto record = [&map](kit::PlanarHistory& history, double angle) {
            const std::array<api::Bearing, 1> bearings{{{0, angle, 1e-4}}};
            history.record({.bearings = bearings}, map, {});
        };
        kit::PlanarHistory original;
        record(original, 0.3);
        kit::PlanarHistory clone = original;
        record(original, 0.4);
        record(clone, 0.5);
        original.forget(0);
        clone.gather();
        QVERIFY(original.seen().empty() && clone.seen().size() == 2 && clone.moments()[1].end == 2);
        QVERIFY(clone.seen()[0].bearing == 0.3 && clone.seen()[1].bearing == 0.5);
    }

    void aLineHasTheGradientOfItsCrossProduct()
    {
        kit::PlanarMap map({}, 0.5, std::make_shared<models::InverseDepthLaw>());
        const std::array<api::Bearing, 2> bearings{{{0, 0.3, 1e-4}, {0, 2.5, 1e-4}}};
        const api::Odometry odometry = odometryOf({2, 1, 0.2}, Eigen::Matrix3d::Identity());
        kit::PlanarHistory history;
        map.add({0, {0.3, 0}, 1e-4}, {0.1, 0.01});
        history.record({.bearings = std::span(bearings).first(1)}, map, {});
        history.record({.index = 1, .odometry = &odometry, .bearings = std::span(bearings).last(1)}, map, {});

        history.gather();

        // The second pose, and the ray.
        const auto rowAt = [&](const Eigen::VectorXd& x) {
            std::vector<kit::HistoryRow> rows;
            kit::linearise(history, 0.5, {{Eigen::Vector3d::Zero(), x.head<3>()}, {{x[3], x[4]}}}, rows);
            kit::straighten(history, std::array<std::size_t, 1>{1}, false, 1, rows);
            return rows[1];
        };
        const Eigen::VectorXd x{{2, 1, 0.2, 0.1, 0.3}};
        const kit::HistoryRow row = rowAt(x);
        QVERIFY(row.isLine);
        const auto miss = [&](const Eigen::VectorXd& at) {
            return Eigen::VectorXd{{-rowAt(at).residual * rowAt(at).ray.norm() / row.ray.norm()}};
        };
        const kit::RowGradient& J = row.J_bearing;
        COMPARE_NEAR(numericalJacobian(miss, x), (Eigen::MatrixXd{{J[0], J[1], J[2], J[5], J[6]}}), 1e-7);
    }

    void landmarksThatRetireAreStillCorrected()
    {
        Random random(4);
        std::array<kit::DeviationState, 2> states; // in the first they retire
        for (std::size_t landmark = 0; landmark < 40; ++landmark) {
            const Eigen::MatrixXd numbers = random.matrix(4, 4);
            for (kit::DeviationState& deviation : states) {
                kit::GaussianState& state = deviation.state();
                state.transform({0, 3}, state.mean().head<3>(), Eigen::Matrix3d::Identity(),
                                Eigen::Matrix3d::Identity());
                deviation.add(numbers.col(3), numbers.leftCols(3), Eigen::Matrix4d::Identity());
                // The oldest of the last three is measured to be one.
                const Eigen::Index measured = deviation.offsetOf(landmark - std::min<std::size_t>(landmark, 2));
                Eigen::VectorXd column = Eigen::VectorXd::Zero(state.size());
                state.addColumn(measured, 1, column);
                state.mutableMean() += column * (1 - state.mean()[measured]) / (column[measured] + 1);
                state.addOuter(column, -1 / (column[measured] + 1));
            }
            if (landmark >= 2)
                states[0].retire(landmark - 2);
        }
        QVERIFY(states[0].state().size() < states[1].state().size() / 2);
        const auto momentsOf = [](const kit::GaussianState& state) {
            return kit::StateMoments::of(state, {0, state.size()});
        };
        COMPARE_NEAR(momentsOf(states[0].whole()).mean, momentsOf(states[1].whole()).mean, 1e-8);
        COMPARE_NEAR(momentsOf(states[0].whole()).covariance, momentsOf(states[1].whole()).covariance, 1e-8);
    }
};

RHOSCOPE_TEST(RobustPartsTest)

} // namespace rhoscope::test

#include "robust_parts_test.moc"
