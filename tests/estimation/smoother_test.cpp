#include "rhoscope/smoother/inertial/inertial_graph.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class SmootherKitTest : public QObject {
    Q_OBJECT

    using State = Eigen::Matrix<double, 15, 1>;

    static kit::InertialState moved(kit::InertialState state, const State& shift)
    {
        state.pose = {state.pose.position + shift.head<3>(),
                      models::rotationOf(shift.segment<3>(3)) * state.pose.rotation};
        state.motion += shift.tail<9>();
        return state;
    }

    /// A fifth of a second of a force and a rate that both change, each read with a bias.
    static kit::Increment swing(const Eigen::VectorXd& bias)
    {
        const auto sample = [&](double t) {
            return api::InertialSample{
                t, {1 + 5 * t - bias[0], -2 - bias[1], 9 - bias[2]}, {0.5 - bias[3], 3 * t - bias[4], -0.7 - bias[5]}};
        };
        kit::Preintegration sum({2e-3, 2e-4, 0, 0});
        for (int i = 0; i < 40; ++i)
            sum.add(sample(i / 200.0), sample((i + 1) / 200.0));
        return sum.increment();
    }

private slots:
    void theSparseFactorAgreesWithDenseAlgebra()
    {
        Random random(5);
        for (const int count : {1, 7, 40}) {
            std::vector<int> sizes;
            std::vector<std::pair<int, int>> links;
            for (int i = 0; i < count; ++i) {
                sizes.push_back(std::array{2, 3, 6, 9}[random.below(4)]);
                for (int more = i == 0 ? 0 : random.below(4); more > 0; --more)
                    links.emplace_back(i, random.below(i));
            }
            kit::BlockCholesky sparse(sizes, links);
            Eigen::MatrixXd H = Eigen::MatrixXd::Zero(sparse.size(), sparse.size());
            for (const auto& [a, b] : links)
                H.block(sparse.offset(a), sparse.offset(b), sizes[a], sizes[b]) = random.matrix(sizes[a], sizes[b]);
            H = (H + H.transpose()).eval();
            H.diagonal().array() += 20;
            for (int i = 0; i < count; ++i)
                links.emplace_back(i, i);
            for (const auto& [a, b] : links)
                for (int i = 0; i < sizes[a] * sizes[b]; ++i) {
                    const auto [first, down, across] = sparse.slot(a, b);
                    sparse.values()[first + i / sizes[b] * down + i % sizes[b] * across] =
                        H(sparse.offset(a) + i / sizes[b], sparse.offset(b) + i % sizes[b]);
                }

            QVERIFY(!sparse.factorise(-100));
            QVERIFY(sparse.factorise(1));
            H.diagonal().array() += 1;
            const Eigen::VectorXd right = random.matrix(sparse.size(), 1);
            Eigen::VectorXd x = right;
            sparse.solve(x);
            COMPARE_NEAR(H * x, right, 1e-12);
            const std::vector<Eigen::MatrixXd> marginals = sparse.marginals();
            for (int i = 0; i < count; ++i) {
                x = Eigen::VectorXd::Unit(sparse.size(), sparse.offset(i));
                sparse.solve(x);
                COMPARE_NEAR(marginals[i].col(0), x.segment(sparse.offset(i), sizes[i]), 1e-13);
            }
        }
    }

    void theConditionNumberOfTwoByTwoAsWorkedByHand()
    {
        kit::BlockCholesky sparse({2}, {});
        sparse.values() = {5, 4, 4, 5};
        QVERIFY(sparse.factorise(0));
        COMPARE_NEAR(sparse.conditionNumber(), 9.0, 1e-9);
    }

    void aConstantForceIsIntegratedAsWorkedByHand()
    {
        kit::Preintegration sum({1, 0, 0, 0});
        sum.add({0, {2, 0, 9.81}}, {3, {2, 0, 9.81}});
        kit::InertialState start;
        start.motion << 0, 1, 0, 0.5, 0, 0, 0, 0, 0;
        COMPARE_NEAR(sum.increment().after(start, {0, 0, -9.81}).pose.position, Eigen::Vector3d(1.5 * 4.5, 3, 0),
                     1e-12);
        COMPARE_NEAR(sum.whitening()(0, 0), 1 / 3.0, 1e-9); // a variance of t^3 / 3
    }

    void theBiasesEnterAsIntegratingAgainWouldHaveThem()
    {
        const kit::Increment plain = swing(Eigen::VectorXd::Zero(6));
        const auto again = [&](const Eigen::VectorXd& bias) {
            const kit::Increment other = swing(bias);
            return Eigen::VectorXd((Eigen::VectorXd(9) << other.position,
                                    models::rotationVector(other.rotation * plain.rotation.transpose()), other.velocity)
                                       .finished());
        };
        COMPARE_NEAR(plain.J_biases, numericalJacobian(again, Eigen::VectorXd::Zero(6)), 1e-5);
    }

    void thePredictionsJacobianAgreesWithDifferences()
    {
        Random random(2);
        const kit::Increment increment = swing(Eigen::VectorXd::Zero(6));
        const kit::InertialState start = moved({}, 0.3 * random.matrix(15, 1));
        const kit::InertialState end = moved({}, 0.3 * random.matrix(15, 1));
        const auto rows = [&](const Eigen::VectorXd& d) {
            return increment.residual(moved(start, d.head<15>()), moved(end, d.tail<15>()), {0, 0, -9.81});
        };
        const Eigen::VectorXd zero = Eigen::VectorXd::Zero(30);
        COMPARE_NEAR(rows(zero).J,
                     numericalJacobian([&](const Eigen::VectorXd& d) { return Eigen::VectorXd(rows(d).value); }, zero),
                     1e-7);
    }

    void theRayPointsAtItsLandmarkAndHasItsJacobian()
    {
        const Eigen::Vector3d lever(0.1, -0.2, 0.3);
        const auto predict = [&](const Eigen::VectorXd& y) {
            const models::Pose3 first{y.head<3>(),
                                      models::rotationOf(y.segment<3>(3)) * models::rotationOf({0.3, 0, 1})};
            const models::Pose3 later{y.segment<3>(6),
                                      models::rotationOf(y.segment<3>(9)) * models::rotationOf({0, -0.4, 0.2})};
            const models::Ray ray = models::rayAt(y[13], y[14]);
            return std::pair(
                kit::predictRay(first, later, lever, y[12], ray, true),
                Eigen::Vector3d(later.inverse().transform(first.transform(lever + ray.direction / y[12])) - lever));
        };
        Eigen::VectorXd at(15);
        at << 1, 2, 3, 0, 0, 0, 2, 1, 3.5, 0, 0, 0, 0.25, 0.4, -0.3;
        COMPARE_NEAR(predict(at).first.ray, 0.25 * predict(at).second, 1e-12);
        COMPARE_NEAR(
            predict(at).first.J,
            numericalJacobian([&](const Eigen::VectorXd& y) { return Eigen::VectorXd(predict(y).first.ray); }, at),
            1e-7);
    }
};

RHOSCOPE_TEST(SmootherKitTest)

} // namespace rhoscope::test

#include "smoother_test.moc"
