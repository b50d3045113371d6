#include "rhoscope/estimation/consensus.h"
#include "rhoscope/estimation/depth_guard.h"
#include "rhoscope/estimation/depth_likelihood.h"
#include "rhoscope/estimation/equations.h"
#include "rhoscope/estimation/gate.h"
#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

namespace equations = kit::equations;

namespace {

Eigen::MatrixXd dense(const kit::GaussianState& state)
{
    return Eigen::MatrixXd::NullaryExpr(state.size(), state.size(),
                                        [&](auto i, auto j) { return state.covariance(i, j); });
}

} // namespace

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
            Eigen::MatrixXd Q = Eigen::MatrixXd::Zero(G.rows(), G.rows());
            Q.block<2, 2>(target, target).setIdentity();
            P = equations::propagated(P, G, Q);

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
                const Eigen::MatrixXd expected =
                    equations::propagated(dense(state) - W * W.transpose(), M, Eigen::MatrixXd::Zero(n, n));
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

/// Holds the tuned code to equations.h.
class EquationsTest : public QObject {
    Q_OBJECT

    using Index = Eigen::Index;
    using MatrixXd = Eigen::MatrixXd;
    using VectorXd = Eigen::VectorXd;

    static constexpr int rounds = 24;
    static constexpr double tolerance = 1e-9;

    /// Measurements that are quadratic in a few states each, in every shape that a MeasurementRow allows. They are
    /// given both as such rows and as whole matrices.
    class Quadratics final : public kit::Measurements {
    public:
        Quadratics(Random& random, Index states, Index count) : R(MatrixXd::Zero(count, count))
        {
            for (Index a = 0; a < count; ++a) {
                const Index width = 3 + random.below(7);
                const Index curved = random.below(static_cast<std::size_t>(width) + 1);
                const MatrixXd root = 0.1 * random.matrix(curved, curved);
                kit::MeasurementRow row{random.gaussian(),       random.uniform(0.5, 2),  kit::LocalIndices(width),
                                        random.matrix(width, 1), root + root.transpose(), random.below(4)};
                MatrixXd T = MatrixXd::Zero(width, states);
                for (Index i = 0; i < width; ++i) {
                    row.indices[i] = random.below(static_cast<std::size_t>(states));
                    T(i, row.indices[i]) += 1;
                    if (i < row.relative)
                        T(i, i) -= 1;
                }
                R(a, a) = row.noise;
                M.emplace_back(T.topRows(curved).transpose() * row.hessian * T.topRows(curved));
                atZero_.push_back(row);
                selections_.push_back(T);
            }
        }

        std::size_t rowCount() const override { return atZero_.size(); }

        bool expand(const kit::VectorView& state, kit::Derivatives /*derivatives*/,
                    std::span<kit::MeasurementRow> rows) const override
        {
            for (std::size_t a = 0; a < rows.size(); ++a) {
                kit::MeasurementRow& row = rows[a] = atZero_[a];
                const VectorXd y = selections_[a] * state;
                const Index curved = row.hessian.rows();
                const VectorXd bend = row.hessian * y.head(curved);
                row.residual -= row.gradient.dot(y) + bend.dot(y.head(curved)) / 2;
                row.gradient.head(curved) += bend;
            }
            return true;
        }

        VectorXd residuals(const VectorXd& x) const
        {
            return VectorXd::NullaryExpr(
                R.rows(), [&](Index a) { return atZero_[a].residual - slopeAtZero(a).dot(x) - x.dot(M[a] * x) / 2; });
        }

        MatrixXd jacobian(const VectorXd& x) const
        {
            MatrixXd H(R.rows(), x.size());
            for (Index a = 0; a < H.rows(); ++a)
                H.row(a) = slopeAtZero(a) + M[a] * x;
            return H;
        }

        MatrixXd R;
        std::vector<MatrixXd> M;

    private:
        VectorXd slopeAtZero(Index a) const { return selections_[a].transpose() * atZero_[a].gradient; }

        std::vector<kit::MeasurementRow> atZero_;
        std::vector<MatrixXd> selections_; ///< from the state to a row's variables
    };

    static kit::GaussianState randomState(Random& random)
    {
        kit::GaussianState state(random.matrix(4 + random.below(26), 1));
        for (Index k = 0; k < 2 * state.size(); ++k)
            state.addOuter(random.matrix(state.size(), 1), 0.5 / static_cast<double>(state.size()));
        return state;
    }

    static equations::Moments momentsOf(const kit::GaussianState& state) { return {state.mean(), dense(state)}; }

    static double apart(const kit::GaussianState& state, const equations::Moments& expected)
    {
        return gap(state.mean(), expected.x) + gap(dense(state), expected.P);
    }

    /// v and S.
    static equations::Moments innovationOf(const equations::Moments& prior, const Quadratics& z, kit::Derivatives order)
    {
        const VectorXd v = z.residuals(prior.x);
        const MatrixXd S = equations::innovationCovariance(prior.P, z.jacobian(prior.x), z.R);
        if (order == kit::Derivatives::First)
            return {v, S};
        return {v - equations::curvatureMean(prior.P, z.M), S + equations::curvatureCovariance(prior.P, z.M)};
    }

    /// The pixels that findDissenters() should leave out, one by one.
    static std::vector<bool> dissenters(const VectorXd& v, const MatrixXd& S, double threshold)
    {
        std::vector<bool> out(static_cast<std::size_t>(v.size() / 2));
        while (true) {
            VectorXd dissent = VectorXd::Zero(v.size() / 2);
            for (Index j = 0; j < dissent.size(); ++j) {
                std::vector<Index> others;
                for (Index i = 0; i < v.size(); ++i)
                    if (i / 2 != j && !out[i / 2])
                        others.push_back(i);
                if (!out[j])
                    dissent[j] = equations::squaredDissent(v, S, {2 * j, 2 * j + 1}, others);
            }
            Index worst = 0;
            if (dissent.maxCoeff(&worst) <= threshold)
                return out;
            out[worst] = true;
        }
    }

private slots:
    void cleanup() { kit::limitLanes(8); }

    void theUpdateAtBothOrdersAndEveryWidthOfVector()
    {
        Random random(11);
        kit::JointInnovation innovation; // one for all, as in a filter
        for (int round = 0; round < 2 * rounds; ++round) {
            kit::limitLanes(2 << (round % 3));
            const auto order = round % 2 == 0 ? kit::Derivatives::First : kit::Derivatives::Second;
            kit::GaussianState state = randomState(random);
            const Quadratics z(random, state.size(), 1 + random.below(12));
            const equations::Moments prior = momentsOf(state);
            const auto [v, S] = innovationOf(prior, z, order);

            QVERIFY(innovation.compute(state, state.mean(), z, order));
            COMPARE_NEAR(innovation.values(), v, tolerance);
            for (Index a = 0; a < v.size(); ++a)
                for (Index b = 0; b < v.size(); ++b)
                    COMPARE_NEAR(innovation.covariance(a, b), S(a, b), tolerance);
            COMPARE_NEAR(innovation.squaredLength(), equations::squaredMahalanobis(v, S), tolerance);
            COMPARE_NEAR(innovation.logLikelihood(), equations::logLikelihood(v, S), tolerance);
            innovation.correct(state);
            COMPARE_NEAR(apart(state, equations::kalmanUpdate(prior, z.jacobian(prior.x), v, S)), 0, tolerance);
        }
    }

    void eachIterateItsCostAndTheLastCovariance()
    {
        Random random(12);
        for (int round = 0; round < rounds; ++round) {
            kit::GaussianState state = randomState(random);
            const Quadratics z(random, state.size(), 1 + random.below(6));
            const equations::Moments prior = momentsOf(state);
            kit::JointInnovation innovation;
            QVERIFY(innovation.compute(state, state.mean(), z, kit::Derivatives::First));

            VectorXd x = prior.x;
            QVERIFY(kit::IteratedUpdate(true).apply(state, z, innovation, [&](const kit::Iteration& iteration) {
                x = equations::gaussNewtonStep(prior, x, z.jacobian(x), z.residuals(x), z.R, iteration.stepFraction);
                COMPARE_NEAR(state.mean(), x, tolerance);
                COMPARE_NEAR(iteration.cost, equations::iteratedCost(prior, x, z.residuals(x), z.R), tolerance);
            }));
            QVERIFY(x != prior.x);
            const MatrixXd H = z.jacobian(x);
            const MatrixXd S = equations::innovationCovariance(prior.P, H, z.R);
            COMPARE_NEAR(dense(state), equations::kalmanUpdate(prior, H, z.residuals(x), S).P, tolerance);
        }
    }

    void theGateAndTheConsensus()
    {
        constexpr double threshold = 4;
        Random random(13);
        Index left = 0;
        for (int round = 0; round < rounds; ++round) {
            const kit::GaussianState state = randomState(random);
            const Quadratics z(random, state.size(), 12);
            const auto [v, S] = innovationOf(momentsOf(state), z, kit::Derivatives::First);
            kit::JointInnovation innovation;
            QVERIFY(innovation.compute(state, state.mean(), z, kit::Derivatives::First));

            for (const Index rows : {1, 2})
                COMPARE_NEAR(kit::squaredLengthOf(innovation, 4, rows),
                             equations::squaredMahalanobis(v.segment(4, rows), S.block(4, 4, rows, rows)), tolerance);
            const std::vector<bool> out = kit::findDissenters(innovation, threshold);
            QCOMPARE(out, dissenters(v, S, threshold));
            left += std::ranges::count(out, true);
        }
        QVERIFY(left > rounds);
    }

    void translationAndTruncation()
    {
        Random random(14);
        const std::vector<Index> depths{1, 3};
        for (int round = 0; round < rounds; ++round) {
            kit::GaussianState translated = randomState(random);
            kit::GaussianState truncated = translated;
            const equations::Moments prior = momentsOf(translated);
            VectorXd phi = VectorXd::Zero(prior.x.size());
            phi(depths).setOnes();

            kit::TranslateGuard().apply(translated, {depths, 0});
            const VectorXd n = phi.array() * (models::guardMargin - prior.x.array()).max(0);
            COMPARE_NEAR(apart(translated, equations::translated(prior, n)), 0, tolerance);
            QVERIFY(kit::truncateSum(truncated, depths, -0.5));
            COMPARE_NEAR(apart(truncated, equations::truncated(prior, phi, -0.5)), 0, tolerance);
        }
    }

    void theLikelihoodAlongADepth()
    {
        Random random(15);
        for (int round = 0; round < rounds; ++round) {
            const kit::GaussianState state = randomState(random);
            const Quadratics z(random, state.size(), 3);
            const kit::Combination depth{kit::Block{1, 3}.indices(), random.matrix(3, 1)};
            VectorXd phi = VectorXd::Zero(state.size());
            phi(depth.indices) = depth.weights;
            const double value = random.gaussian();

            double found = 0;
            QVERIFY(kit::likelihoodAlong(state, depth, z, {&value, 1}, {&found, 1}));
            const auto [v, S] =
                innovationOf(equations::conditioned(momentsOf(state), phi, value), z, kit::Derivatives::Second);
            COMPARE_NEAR(found, equations::logLikelihood(v, S), tolerance);
        }
    }
};

RHOSCOPE_TEST(EquationsTest)

} // namespace rhoscope::test

#include "kit_test.moc"
