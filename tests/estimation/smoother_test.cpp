#include "rhoscope/smoother/inertial/inertial_smoother.h"
#include "rhoscope/smoother/planar/planar_smoother.h"
#include "rhoscope/support/test.h"

#include <Eigen/Cholesky>

#include <numbers>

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
        kit::Preintegration sum;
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
            COMPARE_NEAR(sparse.logDeterminant(), 2 * H.llt().matrixLLT().diagonal().array().log().sum(), 1e-9);
            const std::vector<double> inverse = sparse.sparseInverse();
            for (const auto& [a, b] : links) {
                x = Eigen::VectorXd::Unit(sparse.size(), sparse.offset(b));
                sparse.solve(x);
                const kit::BlockCholesky::Slot slot = sparse.slot(a, b);
                COMPARE_NEAR(inverse[slot.first + slot.down], x[sparse.offset(a) + 1], 1e-13);
            }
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
        kit::Preintegration sum;
        sum.add({0, {2, 0, 9.81}}, {3, {2, 0, 9.81}});
        kit::InertialState start;
        start.motion << 0, 1, 0, 0.5, 0, 0, 0, 0, 0;
        COMPARE_NEAR(sum.increment().after(start, {0, 0, -9.81}).pose.position, Eigen::Vector3d(1.5 * 4.5, 3, 0),
                     1e-12);
        COMPARE_NEAR(sum.whitening({1, 0, 0, 0})(0, 0), 1 / 3.0, 1e-9); // a variance of t^3 / 3
    }

    void samplesOnAStraightLineAreTakenForAFilledGap()
    {
        for (const double noise : {0.0, 0.01}) {
            Random random(1);
            kit::Preintegration sum;
            api::InertialSample last{0, {0, 0, 9.81}};
            for (int i = 1; i <= 10; ++i) {
                const api::InertialSample next{0.01 * i, {0.1 * i + noise * random.gaussian(), 0, 9.81}};
                sum.add(last, next);
                last = next;
            }
            QCOMPARE(sum.isInterpolated(), noise == 0);
        }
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

class SmootherMisfitTest : public QObject {
    Q_OBJECT

    /// One unknown, at zero, that is measured as each of `values` with a sigma of one.
    struct MeanProblem final : kit::Problem {
        std::vector<double> values;
        double x = 0;

        std::vector<int> variableSizes() const override { return {1}; }
        void move(const std::function<const double*(int)>& shiftOf) override { x += *shiftOf(0); }
        void addRows(kit::LeastSquares& solver) const override
        {
            using Scalar = Eigen::Matrix<double, 1, 1>;
            for (const double value : values)
                solver.add({{0, 1}}, Scalar(x - value), Scalar(1.0));
        }
    };

    /// What a smoother said over a run.
    struct Account final : api::Observer {
        std::vector<api::StepResult> results;
        std::vector<api::Misfit> misfits;
        std::string note;
        std::string undetermined;
        double scaleSigma = api::none; ///< at the last step
        double gyroNoise = api::none;  ///< the last estimate
        double squaredInnovations = 0; ///< each by its own covariance
        std::size_t innovations = 0;
        bool knowsScale = false;
        api::PoseBelief pose;

        void stage(const api::StageReport& report, const api::Estimate& /*estimate*/) override
        {
            if (report.label == "Final")
                note = report.note;
            for (const api::Quantity& quantity : report.quantities) {
                if (quantity.name == "sigma of the scale")
                    scaleSigma = quantity.value;
                if (quantity.name == "estimated gyro noise")
                    gyroNoise = quantity.value;
            }
            for (const api::Innovation& each : report.innovations) {
                const Eigen::Vector2d value(each.innovation.data());
                squaredInnovations += value.dot(Eigen::Matrix2d(each.covariance.data()).llt().solve(value));
                ++innovations;
            }
        }

        void step(api::Filter& filter, const api::Step& step, bool observed = true)
        {
            scaleSigma = api::none;
            filter.step(step, observed ? this : nullptr, results.emplace_back());
            if (!step.last)
                return;
            const auto* offered = static_cast<api::Misfits*>(filter.extension(api::Misfits::interfaceId));
            for (api::Misfit misfit; offered->misfit(misfits.size(), misfit);)
                misfits.push_back(misfit);
            undetermined = filter.estimate().undetermined();
            knowsScale = filter.estimate().knowsScale();
            filter.estimate().pose(pose);
        }

        bool contradicted() const { return std::ranges::any_of(misfits, &api::Misfit::contradicts); }
    };

    struct Sway {
        std::function<void(api::InertialSample&)> spoil = [](api::InertialSample&) {};
        Eigen::Matrix3d statedMounting = models::forwardCamera();
        double pixelNoise = 1; ///< one is stated
        bool observed = true;
        bool statesNoise = true;
    };

    /// Six seconds of a camera that sways and turns before 20 landmarks, about 3 m off, at five frames a second.
    static Account fly(const Sway& sway)
    {
        const std::vector<api::Parameter> parameters{{"answer", true, 0, "relinearised"},
                                                     {"depth-min", true, 1},
                                                     {"initial-range", true, 3},
                                                     {"keyframe-interval", true, 0.125},
                                                     {"window", true, 10},
                                                     {"accelerometer-bias", true, 0.2},
                                                     {"gyro-bias", true, 0.1}};
        const api::Camera camera{{640, 480}, {300, 300}, {320, 240}, "none"};
        const api::InertialNoise noise{0.01, 0.001};
        const api::InertialNoise told = sway.statesNoise ? noise : api::InertialNoise{2e-3, 1.7e-4, 3e-3, 2e-5, false};
        const Eigen::Vector3d mounting = models::rotationVector(sway.statedMounting);
        kit::InertialSmoother smoother(
            {api::LogKind::Camera, parameters, {}, {{}, {mounting.x(), mounting.y(), mounting.z()}}, &camera, &told});

        const Eigen::Array3d rates(1.3, 2, 2.7);
        const auto bodyAt = [&](double t) {
            return models::Pose3{0.4 * (rates * t).sin(), models::rotationOf({0, 0, 0.3 * std::sin(3 * t)})};
        };
        Random random(3);
        const Eigen::MatrixXd points = (0.5 * random.matrix(3, 20)).colwise() + Eigen::Vector3d(3, 0, 0);
        Account account;
        for (int frame = 0; frame <= 30; ++frame) {
            std::vector<api::InertialSample> samples;
            for (int i = std::max(20 * frame - 19, 0); i <= 20 * frame; ++i) {
                const double t = i / 100.0;
                const models::Pose3 body = bodyAt(t);
                const Eigen::Vector3d force =
                    Eigen::Vector3d(0, 0, models::gravity) - (rates.square() * body.position.array()).matrix();
                api::InertialSample& sample =
                    samples.emplace_back(api::InertialSample{t, {}, {0, 0, 0.9 * std::cos(3 * t)}});
                for (int axis = 0; axis < 3; ++axis) {
                    sample.specificForce[axis] =
                        body.rotation.col(axis).dot(force) + 10 * noise.accelerometer * random.gaussian();
                    sample.angularRate[axis] += 10 * noise.gyroscope * random.gaussian();
                }
                sway.spoil(sample);
            }
            std::vector<api::Pixel> pixels;
            for (api::LandmarkId id = 0; id < points.cols(); ++id) {
                const Eigen::Vector3d ray =
                    models::forwardCamera().transpose() * bodyAt(frame / 5.0).inverse().transform(points.col(id));
                pixels.push_back({id,
                                  {320 + 300 * ray.x() / ray.z() + sway.pixelNoise * random.gaussian(),
                                   240 + 300 * ray.y() / ray.z() + sway.pixelNoise * random.gaussian()},
                                  1});
            }
            account.step(smoother,
                         {.index = static_cast<std::size_t>(frame),
                          .time = frame / 5.0,
                          .last = frame == 30,
                          .inertial = samples,
                          .pixels = pixels},
                         sway.observed);
        }
        return account;
    }

    /// A lap of a circle of 5 m inside eight beacons. From step 60 to 69 the odometry is off by `slip` radians a step.
    static Account drive(double slip, std::string_view answer)
    {
        const std::vector<api::Parameter> parameters{
            {"answer", true, 0, answer}, {"depth-min", true, 1}, {"depth-max", true, 30}};
        kit::PlanarSmoother smoother({.parameters = parameters});
        Random random(4);
        Account account;
        constexpr double turn = 0.06;
        for (std::size_t step = 0; step <= 100; ++step) {
            const double heading = turn * step;
            const double slipped = step >= 60 && step < 70 ? slip : 0;
            const api::Odometry odometry{{5 * std::sin(turn) + 0.01 * random.gaussian(),
                                          5 - 5 * std::cos(turn) + 0.01 * random.gaussian(),
                                          turn + slipped + 0.003 * random.gaussian()},
                                         {1e-4, 0, 0, 0, 1e-4, 0, 0, 0, 9e-6}};
            std::vector<api::Bearing> bearings;
            for (api::LandmarkId id = 0; id < 8; ++id) {
                const double angle = std::atan2(9 * std::sin(0.8 * id) + 5 * std::cos(heading),
                                                9 * std::cos(0.8 * id) - 5 * std::sin(heading));
                bearings.push_back(
                    {id, std::remainder(angle - heading + 0.005 * random.gaussian(), 2 * std::numbers::pi), 2.5e-5});
            }
            account.step(
                smoother,
                {.index = step, .last = step == 100, .odometry = step > 0 ? &odometry : nullptr, .bearings = bearings});
        }
        return account;
    }

    /// 100 nodes of 50 sightings, each with a residual that `sizeAt` gives for the two, and a redundancy of a quarter.
    static api::Misfit misfitOf(const std::function<double(int, int)>& sizeAt, double behind = 0)
    {
        std::vector<kit::SightingSizes> nodes(100);
        for (int node = 0; node < 100; ++node)
            for (int i = 0; i < 50; ++i)
                nodes[node].add(std::array{kit::RowFit{sizeAt(node, i), 0.25}}, behind);
        return kit::sightingMisfit(nodes);
    }
    static constexpr double usual = 0.6745 / 2;

private slots:
    void aMeanOfFourTakesAQuarterOfEach()
    {
        MeanProblem problem;
        problem.values = {1, 2, 3, 6};
        kit::LeastSquares solver(problem);
        const kit::LinearMinimum least = solver.linearMinimum().value_or(kit::LinearMinimum());
        COMPARE_NEAR(least.cost, 4 + 1 + 0 + 9.0, 1e-6);
        COMPARE_NEAR(least.logDeterminant, std::log(4), 1e-6);
        solver.minimise(10, 1e-12);
        COMPARE_NEAR(solver.rowFits().at(3).residual, -3.0, 1e-6);
        COMPARE_NEAR(solver.rowFits().at(3).redundancy, 0.75, 1e-6);
    }

    void aFewWrongSightingsDoNotCountButManyDo()
    {
        const api::Misfit few = misfitOf([](int, int i) { return i < 10 ? 100 : usual; });
        COMPARE_NEAR(few.sigmas, 1.0, 1e-12);
        QVERIFY(!few.contradicts);
        const api::Misfit many = misfitOf([](int, int i) { return i < 20 ? 100 : usual; });
        COMPARE_NEAR(many.sigmas, 200.0, 1e-12);
        QVERIFY(many.contradicts);
        QCOMPARE(many.step, 0U);
    }

    void landmarksBehindTheSensorContradictWithNoResidual()
    {
        QVERIFY(misfitOf([](int, int) { return usual; }, 20).contradicts);
    }

    void aShortStretchShowsWhereItBegins()
    {
        const api::Misfit sightings = misfitOf([](int node, int) { return node >= 71 && node < 80 ? 10 : usual; });
        QVERIFY(sightings.contradicts);
        QCOMPARE(sightings.step, 71U);

        std::vector<kit::ResidualSum> nodes(1000, {2, 2});
        COMPARE_NEAR(kit::sumMisfit("", nodes).sigmas, 1.0, 1e-12);
        std::fill_n(nodes.begin() + 613, 5, kit::ResidualSum{2000, 2});
        QVERIFY(kit::sumMisfit("", nodes).contradicts);
        QCOMPARE(kit::sumMisfit("", nodes).step, 613U);
    }

    void whatTheFitTakesUpIsNotJudged()
    {
        std::vector<kit::SightingSizes> nodes(3);
        nodes[1].add(std::array{kit::RowFit{1e-9, 0}});
        api::Misfit misfit;
        QVERIFY(!kit::MisfitList({kit::sightingMisfit(nodes)}).misfit(0, misfit));
        COMPARE_NEAR(kit::sumMisfit("", std::vector<kit::ResidualSum>(3)).sigmas, 1.0, 1e-12);
    }

    void theSentenceNamesWhatIsContradicted()
    {
        const kit::MisfitList list({{"a", false, 2},
                                    {"b", false, 12, 0, true},
                                    kit::priorMisfit("c", std::array{kit::RowFit{1, 1}, kit::RowFit{-12, 0.64}})});
        QCOMPARE(list.sentence("d"),
                 "The solution is not to be believed, since it is at odds with b and the prior of c: look for d.");
        QCOMPARE(list.widening(), 12.0);
    }

    void aCorrectModelFitsAtOneSigma()
    {
        const Account account = fly({});
        QVERIFY(!account.contradicted() && account.undetermined.empty());
        COMPARE_NEAR(account.misfits.at(0).sigmas, 1.0, 0.1);
        COMPARE_NEAR(account.misfits.at(1).sigmas, 1.0, 0.25);
        QVERIFY(account.scaleSigma < 2);

        QCOMPARE(account.results[0].degreesOfFreedom, 0U);
        double nis = 0;
        for (const api::StepResult& result : std::span(account.results).subspan(1)) {
            QCOMPARE(result.degreesOfFreedom, 40U);
            nis += result.squaredInnovation / 40 / 30;
            // S is at least R, so the density is under that of the noise alone.
            QVERIFY(result.logLikelihood > 0);
            QVERIFY(result.logLikelihood + result.squaredInnovation / 2 <
                    20 * std::log(300 * 300 / (2 * std::numbers::pi)));
        }
        COMPARE_NEAR(nis, 1.0, 0.15);
    }

    void eachSightingOfAKnownLandmarkHasItsInnovation()
    {
        const Account account = fly({});
        QCOMPARE(account.innovations, 30U * 20);
        COMPARE_NEAR(account.squaredInnovations / (2 * 30 * 20), 1.0, 0.15);
    }

    void noiseThatIsNotStatedIsEstimated()
    {
        QVERIFY(std::isnan(fly({}).gyroNoise));
        const Account account = fly({.statesNoise = false});
        QVERIFY(!account.contradicted() && account.undetermined.empty());
        COMPARE_NEAR(std::log2(account.gyroNoise / 0.001), 0.0, 1);
    }

    void anEstimatedNoiseDoesNotExplainAWrongMountingAway()
    {
        QVERIFY(fly({.statedMounting = models::forwardCamera().transpose(), .statesNoise = false}).contradicted());
    }

    void anObserverChangesNothing()
    {
        const Account with = fly({});
        const Account without = fly({.observed = false});
        QVERIFY(with.pose.mean.position == without.pose.mean.position);
        QVERIFY(with.misfits.at(1).sigmas == without.misfits.at(1).sigmas);
        QVERIFY(with.results.back().logLikelihood == without.results.back().logLikelihood);
    }

    void understatedNoiseWidensTheScale()
    {
        const Account noisy = fly({.pixelNoise = 2});
        QVERIFY(!noisy.contradicted());
        COMPARE_NEAR(noisy.misfits.at(0).sigmas, 2.0, 0.25);
        QVERIFY(noisy.scaleSigma > 1.8 * fly({}).scaleSigma);
    }

    void aContradictedSmootherSaysSoAndOffersNoSigma()
    {
        const auto inUnitsOfG = [](api::InertialSample& sample) {
            Eigen::Vector3d::Map(sample.specificForce.data()) /= models::gravity;
        };
        const auto inDegrees = [](api::InertialSample& sample) {
            Eigen::Vector3d::Map(sample.angularRate.data()) *= 180 / std::numbers::pi;
        };
        for (const Sway& sway :
             {Sway{.statedMounting = models::forwardCamera().transpose()}, Sway{inUnitsOfG}, Sway{inDegrees}}) {
            const Account account = fly(sway);
            QVERIFY(account.contradicted() && account.knowsScale);
            QVERIFY(std::isnan(account.scaleSigma));
            VERIFY_CONTAINS(QString::fromStdString(account.note), "wrong way round");
            QCOMPARE(account.undetermined, account.note);
            for (const api::StepResult& result : account.results)
                QVERIFY(result.degreesOfFreedom == 0 || std::isfinite(result.logLikelihood));
        }
    }

    void slippingWheelsContradictEachPlanarAnswer()
    {
        for (const std::string_view answer : {"relinearised", "guessed", "current"}) {
            const Account good = drive(0, answer);
            QVERIFY(!good.contradicted() && good.undetermined.empty());
            COMPARE_NEAR(good.misfits.at(0).sigmas, 1.0, 0.15);
            COMPARE_NEAR(good.misfits.at(1).sigmas, 1.0, 0.15);

            const Account bad = drive(0.1, answer);
            QVERIFY(bad.contradicted());
            COMPARE_NEAR(static_cast<double>(bad.misfits.at(1).step), 60.0, 3);
            VERIFY_CONTAINS(QString::fromStdString(bad.undetermined), "at odds with");
            QCOMPARE(bad.note, bad.undetermined);
        }
    }
};

RHOSCOPE_TEST(SmootherMisfitTest)

} // namespace rhoscope::test

#include "smoother_test.moc"
