#include "rhoscope/estimation/depth_guard.h"
#include "rhoscope/estimation/depth_likelihood.h"
#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class KitTest : public QObject {
    Q_OBJECT

    /// z = x0^2, or z = atan(x0), with one row for each measured value.
    class Scalar final : public kit::Measurements {
    public:
        enum Kind { Square, Arctangent };
        Scalar(Kind kind, std::vector<double> measured, double noise)
            : kind_(kind), measured_(std::move(measured)), noise_(noise)
        {
        }

        std::size_t rowCount() const override { return measured_.size(); }

        bool expand(const kit::VectorView& state, kit::Derivatives /*derivatives*/,
                    std::span<kit::MeasurementRow> rows) const override
        {
            const double x = state[0];
            const Eigen::Vector3d h =
                kind_ == Square ? Eigen::Vector3d(x * x, 2 * x, 2)
                                : Eigen::Vector3d(std::atan(x), 1 / (1 + x * x), -2 * x / std::pow(1 + x * x, 2));
            for (std::size_t i = 0; i < rows.size(); ++i)
                rows[i] = {measured_[i] - h[0], noise_, kit::LocalIndices::Zero(1), kit::LocalVector::Constant(1, h[1]),
                           kit::LocalMatrix::Constant(1, 1, h[2])};
            return true;
        }

    private:
        Kind kind_;
        std::vector<double> measured_;
        double noise_;
    };

    static kit::GaussianState stateOf(const Eigen::VectorXd& mean, const Eigen::MatrixXd& covariance)
    {
        kit::GaussianState state(mean);
        state.transform({0, mean.size()}, mean, Eigen::MatrixXd::Zero(mean.size(), mean.size()), covariance);
        return state;
    }

    static kit::GaussianState scalarState(double mean, double variance)
    {
        return stateOf(Eigen::VectorXd{{mean}}, Eigen::MatrixXd{{variance}});
    }

    static Eigen::MatrixXd dense(const kit::GaussianState& state)
    {
        return Eigen::MatrixXd::NullaryExpr(state.size(), state.size(),
                                            [&](auto i, auto j) { return state.covariance(i, j); });
    }

    static std::vector<kit::Iteration> update(kit::GaussianState& state, const kit::UpdateRule& rule, const Scalar& z)
    {
        kit::JointInnovation innovation;
        std::vector<kit::Iteration> iterations;
        if (innovation.compute(state, state.mean(), z, rule.derivatives()))
            rule.apply(state, z, innovation, [&](const kit::Iteration& iteration) { iterations.push_back(iteration); });
        return iterations;
    }

private slots:
    void layoutChangesMatchDenseAlgebra()
    {
        Random random(2);
        const Eigen::MatrixXd root = random.matrix(6, 6);
        Eigen::MatrixXd P = root * root.transpose();
        kit::GaussianState state = stateOf(random.matrix(6, 1), P);

        for (int round = 0; round < 40; ++round) {
            const Eigen::Index n = state.size();
            const kit::Block block{random.below(static_cast<std::size_t>(n) - 3), 4};
            const Eigen::MatrixXd J = 0.4 * random.matrix(2, 4);
            const Eigen::Vector2d value = random.matrix(2, 1);
            const bool appends = round % 4 != 3;
            const Eigen::Index target = appends ? n : block.offset;
            const Eigen::Index after = appends ? 0 : n - block.offset - 4;

            Eigen::MatrixXd G = Eigen::MatrixXd::Zero(target + 2 + after, n);
            G.topLeftCorner(target, target).setIdentity();
            G.block(target, block.offset, 2, 4) = J;
            G.bottomRightCorner(after, after).setIdentity();
            Eigen::VectorXd mean = G * state.mean();
            mean.segment<2>(target) = value;
            P = (G * P * G.transpose()).eval();
            P.block<2, 2>(target, target) += Eigen::Matrix2d::Identity();

            if (appends)
                state.append(block, value, J, Eigen::Matrix2d::Identity());
            else
                state.transform(block, value, J, Eigen::Matrix2d::Identity());
            COMPARE_NEAR(state.mean(), mean, 0);
            COMPARE_NEAR(dense(state), P, 1e-11);
        }
    }

    void everyWidthOfVectorGivesTheDenseProducts()
    {
        Random random(5);
        for (const Eigen::Index lanes : {2, 4, 8}) {
            kit::limitLanes(lanes);
            kit::GaussianState state = scalarState(0, 1);
            for (Eigen::Index n = 2; n < 80; ++n) {
                state.append({0, 1}, Eigen::VectorXd{{0}}, random.matrix(1, 1), Eigen::MatrixXd{{1}});
                const Eigen::MatrixXd W = 0.1 * random.matrix(n, 3);
                kit::PaddedColumns columns;
                columns.resize(n, 3);
                for (Eigen::Index j = 0; j < 3; ++j)
                    columns[j] = W.col(j);
                Eigen::MatrixXd M = Eigen::MatrixXd::Identity(n, n);
                M.col(1) += W.col(0);
                const Eigen::MatrixXd expected = M * (dense(state) - W * W.transpose()) * M.transpose();
                state.subtractOuter(columns, 3);
                state.shear(1, W.col(0));
                COMPARE_NEAR(dense(state), expected, 1e-11);
            }
        }
    }

    void kalmanUpdateAsWorkedByHand()
    {
        // H = 2, S = 4 + 4, K = 1/4, and the innovation is 2.
        kit::GaussianState state = scalarState(1, 1);
        kit::JointInnovation innovation;
        QVERIFY(innovation.compute(state, state.mean(), Scalar(Scalar::Square, {3}, 4), kit::Derivatives::First));
        COMPARE_NEAR(innovation.logLikelihood(), std::log(models::Gaussian{0, 8}.density(2)), 1e-14);
        innovation.correct(state);
        COMPARE_NEAR(state.mean()[0], 1.5, 1e-15);
        COMPARE_NEAR(state.covariance(0, 0), 0.5, 1e-15);
    }

    void secondOrderHasTheExactMomentsOfASquareOffTheDiagonalToo()
    {
        // For x ~ N(1, 1), x^2 has mean 2 and variance 6, so S = [7 6; 6 7].
        const kit::GaussianState state = scalarState(1, 1);
        kit::JointInnovation innovation;
        QVERIFY(innovation.compute(state, state.mean(), Scalar(Scalar::Square, {3, 5}, 1), kit::Derivatives::Second));
        COMPARE_NEAR(innovation.values(), Eigen::Vector2d(1, 3), 1e-15);
        Eigen::Vector2d column(7, 6);
        innovation.solve(column);
        COMPARE_NEAR(column, Eigen::Vector2d(1, 0), 1e-14);
    }

    void anIndefiniteInnovationCovarianceIsRefused()
    {
        const kit::GaussianState state = scalarState(1, -1);
        QVERIFY(!kit::JointInnovation().compute(state, state.mean(), Scalar(Scalar::Square, {3}, 1),
                                                kit::Derivatives::First));
    }

    void backtrackingConvergesWhereFullStepsDiverge()
    {
        // Newton's method for atan(x) = 0 runs away from any start beyond 1.39.
        const Scalar z(Scalar::Arctangent, {0}, 1e-10);
        kit::GaussianState careful = scalarState(3, 1e4);
        const std::vector<kit::Iteration> iterations = update(careful, kit::IteratedUpdate(true), z);
        COMPARE_NEAR(careful.mean()[0], 0, 1e-9);
        COMPARE_NEAR(careful.covariance(0, 0), 1e-10, 1e-11); // the Jacobian at the end is 1; at the start it was 0.1
        QCOMPARE(iterations.front().stepFraction, 0.25);
        QVERIFY(std::ranges::is_sorted(iterations, std::greater(), &kit::Iteration::cost));

        kit::GaussianState reckless = scalarState(3, 1e4);
        QCOMPARE(update(reckless, kit::IteratedUpdate(false), z).size(), 20U);
        QVERIFY(std::abs(reckless.mean()[0]) > 3);
    }

    void translationAddsTheOuterProductOfItsMove()
    {
        kit::GaussianState state = stateOf(Eigen::Vector3d(-1, 5, -2), Eigen::Matrix3d::Identity());
        const std::vector<Eigen::Index> depths{0, 1, 2};
        kit::TranslateGuard().apply(state, {depths, 0});
        COMPARE_NEAR(state.mean(), Eigen::Vector3d(1e-6, 5, 1e-6), 0);
        COMPARE_NEAR(dense(state), (Eigen::Matrix3d{{2, 0, 2}, {0, 1, 0}, {2, 0, 5}}), 1e-5);
    }

    void truncationMovesWhatIsCorrelated()
    {
        kit::GaussianState state = stateOf(Eigen::Vector2d(0, 10), Eigen::Matrix2d{{1, 0.5}, {0.5, 1}});
        const std::vector<Eigen::Index> depths{0};
        kit::TruncateGuard().apply(state, {depths, 0});
        const double lambda = std::sqrt(2 / models::pi);
        COMPARE_NEAR(state.mean(), Eigen::Vector2d(lambda, 10 + lambda / 2), 1e-14);
        COMPARE_NEAR(state.covariance(1, 1), 1 - lambda * lambda / 4, 1e-14);
    }

    void aJointCutCanLeaveADepthNegativeWhereSeparateCutsDoNot()
    {
        const kit::GaussianState start = stateOf(Eigen::Vector2d(-1, -0.1), Eigen::Vector2d(0.01, 1).asDiagonal());
        const std::vector<Eigen::Index> depths{0, 1};
        kit::GaussianState joint = start;
        kit::JointTruncateGuard().apply(joint, {depths, 0});
        QVERIFY(joint.mean().sum() > 0 && joint.mean()[0] < 0);
        kit::GaussianState separate = start;
        kit::TruncateGuard().apply(separate, {depths, 0});
        QVERIFY(separate.mean().minCoeff() > 0);
    }

    void likelihoodAlongTheOnlyStateIsTheMeasurementsOwn()
    {
        const std::vector<double> values{-2, 0, 1.5};
        std::vector<double> found(3);
        QVERIFY(kit::likelihoodAlong(scalarState(1, 2), {kit::LocalIndices::Zero(1), kit::LocalVector::Ones(1)},
                                     Scalar(Scalar::Square, {3}, 0.5), values, found));
        for (std::size_t i = 0; i < values.size(); ++i)
            COMPARE_NEAR(found[i], std::log(models::Gaussian{values[i] * values[i], 0.5}.density(3)), 1e-12);
    }

    void aSettledPointsRangeIsFromTheSensorAndHasItsGradient()
    {
        kit::PlanarMap map({{1, 2}, 0.5}, 0.7, std::make_shared<models::InverseDepthLaw>());
        map.add({.id = 0, .measured = {0.3, 0}, .variance = 1e-4}, {0.1, 1e-4});
        map.convertToPoint(0);
        map.settle(0);
        const kit::PlanarMap::Depth depth = map.depth(*map.find(0));
        COMPARE_NEAR(depth.value, 10, 1e-12);
        const auto range = [&](const Eigen::VectorXd& x) {
            kit::PlanarMap moved = map;
            moved.state().mutableMean() = x;
            return Eigen::VectorXd{{moved.depth(*moved.find(0)).value}};
        };
        Eigen::VectorXd gradient = Eigen::VectorXd::Zero(5);
        gradient(depth.gradient.indices) = depth.gradient.weights;
        COMPARE_NEAR(gradient.transpose(), numericalJacobian(range, map.state().mean()), 1e-8);
    }
};

RHOSCOPE_TEST(KitTest)

} // namespace rhoscope::test

#include "kit_test.moc"
