#include "rhoscope/estimation/planar_filter.h"
#include "rhoscope/estimation/robust_filter.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/rivals/delayed_filter.h"
#include "rhoscope/rivals/gaussian_sum_filter.h"
#include "rhoscope/support/test.h"

#include <array>

namespace rhoscope::test {

// A filter that lets landmarks go passive against the same one with its whole map in the state.
class PassiveTest : public QObject {
    Q_OBJECT

    /// A class derived from a filter keeps all landmarks active, unless it says otherwise.
    template <typename Filter>
    class Whole final : public Filter {
    public:
        using Filter::Filter;

    private:
        std::unique_ptr<kit::DenseFilter> copy() const override { return std::make_unique<Whole>(*this); }
    };

    /// A lap and a third of a circle, in steps of 2 m, with a beacon beside it for each step.
    struct Drive {
        static constexpr std::size_t lap = 130;
        static constexpr std::size_t steps = 175;

        explicit Drive(double headingSigma)
        {
            Random random(7);
            constexpr double turn = 2 * models::pi / lap;
            const auto poseAt = [](std::size_t step) {
                const double heading = turn * static_cast<double>(step);
                return models::Pose2{2 / turn * Eigen::Vector2d(std::sin(heading), 1 - std::cos(heading)), heading};
            };
            for (std::size_t i = 0; i < lap; ++i)
                beacons.push_back(poseAt(i).transform({0, (i % 2 == 0 ? 1 : -1) * random.uniform(3, 7)}));
            for (std::size_t step = 0; step < steps; ++step) {
                const Eigen::Vector2d way = poseAt(1).position;
                odometry.push_back({{way.x() + 0.02 * random.gaussian(), way.y() + 0.01 * random.gaussian(),
                                     turn + headingSigma * random.gaussian()},
                                    {4e-4, 0, 0, 0, 1e-4, 0, 0, 0, headingSigma * headingSigma}});
                bearings.emplace_back();
                for (api::LandmarkId id = 0; id < lap; ++id) {
                    const Eigen::Vector2d ray = beacons[id] - poseAt(step).position;
                    const double bearing = models::wrapAngle(models::angleOf(ray) - poseAt(step).heading);
                    if (ray.norm() < 16 && std::abs(bearing) < 1.6)
                        bearings.back().push_back({id, bearing + 0.01 * random.gaussian(), 1e-4});
                }
            }
        }

        api::Step step(std::size_t index) const
        {
            return {.index = index, .odometry = index == 0 ? nullptr : &odometry[index], .bearings = bearings[index]};
        }

        std::vector<Eigen::Vector2d> beacons;
        std::vector<api::Odometry> odometry;
        std::vector<std::vector<api::Bearing>> bearings;
    };

    /// All that it tells of its pose and its landmarks.
    static Eigen::VectorXd beliefOf(const api::Estimate& estimate)
    {
        api::PoseBelief pose;
        estimate.pose(pose);
        std::vector<double> numbers(pose.covariance.begin(), pose.covariance.end());
        numbers.insert(numbers.end(), {pose.mean.position[0], pose.mean.position[1], pose.mean.rotation[2]});
        for (std::size_t i = 0; i < estimate.landmarkCount(); ++i) {
            api::Landmark landmark;
            estimate.landmark(i, landmark);
            numbers.insert(numbers.end(),
                           {static_cast<double>(landmark.id), static_cast<double>(landmark.stateOffset),
                            static_cast<double>(landmark.depthCoordinate), landmark.depth, landmark.depthVariance()});
        }
        return Eigen::VectorXd::Map(numbers.data(), std::ssize(numbers));
    }

    static Eigen::MatrixXd covarianceOf(const api::Estimate& estimate)
    {
        const std::size_t size = estimate.stateSize();
        Eigen::MatrixXd P(size, size);
        for (Eigen::Index row = 0; row < P.rows(); ++row)
            estimate.covarianceRow(static_cast<std::size_t>(row), {P.col(row).data(), size});
        return P;
    }

    static void compareThroughout(kit::DenseFilter& filter, kit::DenseFilter& whole, const Drive& drive)
    {
        std::size_t compressed = 0;
        for (std::size_t index = 0; index < Drive::steps; ++index) {
            std::array<api::StepResult, 2> results;
            filter.step(drive.step(index), nullptr, results[0]);
            whole.step(drive.step(index), nullptr, results[1]);
            QCOMPARE(results[0].used, results[1].used);
            QVERIFY(!whole.hasPassive());
            compressed += filter.hasPassive() ? 1 : 0;
            if (index % 6 == 0)
                COMPARE_NEAR(beliefOf(filter.estimate()), beliefOf(whole.estimate()), 1e-6);
            if (index % 58 == 0)
                COMPARE_NEAR(covarianceOf(filter.estimate()), covarianceOf(whole.estimate()), 1e-6);
        }
        QVERIFY2(compressed > 30, qPrintable(QString::number(compressed)));
    }

    static constexpr std::array<api::Parameter, 2> depths{{{"depth-min", true, 3}, {"depth-max", true, 30}}};

private slots:
    void everyRuleAndGuardGivesWhatItGivesOnTheWholeMap_data()
    {
        QTest::addColumn<QByteArray>("update");
        QTest::addColumn<QByteArray>("guard");
        QTest::addColumn<double>("convert");
        for (const char* update : {"ekf", "second-order", "iterated", "unscented"})
            QTest::newRow(update) << QByteArray(update) << QByteArray("none") << 0.1;
        for (const char* guard : {"translate", "truncate", "truncate-joint", "skip"})
            QTest::newRow(guard) << QByteArray("second-order") << QByteArray(guard) << 0.0;
    }

    void everyRuleAndGuardGivesWhatItGivesOnTheWholeMap()
    {
        QFETCH(const QByteArray, update);
        QFETCH(const QByteArray, guard);
        QFETCH(const double, convert);
        const std::array<api::Parameter, 5> parameters{{depths[0],
                                                        depths[1],
                                                        {"update", true, 0, update.constData()},
                                                        {"guard", true, 0, guard.constData()},
                                                        {"convert", true, convert}}};
        const kit::Configure configure = [](const kit::Parameters& given) {
            return kit::readOptions(given, std::make_shared<models::InverseDepthLaw>());
        };
        kit::PlanarFilter filter({.parameters = parameters}, configure);
        Whole<kit::PlanarFilter> whole({.parameters = parameters}, configure);
        compareThroughout(filter, whole, Drive(0.001));
    }

    void soDoesTheInvariantFormWithMuchDriftOrLittle()
    {
        for (const double headingSigma : {0.001, 0.03}) {
            kit::RobustFilter filter({.parameters = depths});
            Whole<kit::RobustFilter> whole({.parameters = depths});
            compareThroughout(filter, whole, Drive(headingSigma));
        }
    }

    void watchingAndCloningChangeNoBit()
    {
        struct Reader final : api::Observer {
            void stage(const api::StageReport& /*report*/, const api::Estimate& estimate) override
            {
                numbers += beliefOf(estimate).size();
            }
            Eigen::Index numbers = 0;
        } reader;
        const Drive drive(0.001);
        kit::RobustFilter alone({.parameters = depths});
        std::unique_ptr<kit::RobustFilter> watched = std::make_unique<kit::RobustFilter>(alone);
        for (std::size_t index = 0; index < Drive::lap - 15; ++index) {
            api::StepResult result;
            alone.step(drive.step(index), nullptr, result);
            watched = std::make_unique<kit::RobustFilter>(*watched);
            watched->step(drive.step(index), index % 6 == 0 ? &reader : nullptr, result);
        }
        QVERIFY(reader.numbers > 0 && alone.hasPassive());
        COMPARE_NEAR(beliefOf(watched->estimate()), beliefOf(alone.estimate()), 0);
        COMPARE_NEAR(covarianceOf(watched->estimate()), covarianceOf(alone.estimate()), 0);
    }

    void aPassiveLandmarkHasItsLikelihood()
    {
        const Drive drive(0.001);
        kit::RobustFilter filter({.parameters = depths});
        Whole<kit::RobustFilter> whole({.parameters = depths});
        constexpr std::size_t next = 110;
        for (std::size_t index = 0; index < next; ++index) {
            api::StepResult result;
            filter.step(drive.step(index), nullptr, result);
            whole.step(drive.step(index), nullptr, result);
        }
        QVERIFY(filter.hasPassive());
        const std::array values{60.0, 61.0, 62.0};
        std::array<Eigen::Vector3d, 2> found;
        QVERIFY(filter.depthLikelihood(drive.step(next), 20, values, {found[0].data(), 3}));
        QVERIFY(whole.depthLikelihood(drive.step(next), 20, values, {found[1].data(), 3}));
        COMPARE_NEAR(found[0], found[1], 1e-6 * found[1].norm());
    }

    void theRivalsKeepTheirMapsThroughALap()
    {
        const Drive drive(0.001);
        std::vector<api::Parameter> parameters{
            {"divergence", true, 0.02}, {"poses", true, 20},    {"members", true, 0, "depth"}, {"spread", true, 0.3},
            {"ratio", true, 3},         {"prune", true, 0.001}, {"merge", true, 0.1}};
        parameters.insert(parameters.end(), depths.begin(), depths.end());
        kit::DelayedFilter delayed({.parameters = parameters});
        kit::GaussianSumFilter sum({.parameters = parameters});
        for (kit::DenseFilter* filter : std::initializer_list<kit::DenseFilter*>{&delayed, &sum}) {
            bool wasCompressed = false;
            for (std::size_t index = 0; index < Drive::steps; ++index) {
                api::StepResult result;
                filter->step(drive.step(index), nullptr, result);
                wasCompressed = wasCompressed || filter->hasPassive();
            }
            QVERIFY(wasCompressed && filter->estimate().landmarkCount() > 120);
            for (std::size_t i = 0; i < filter->estimate().landmarkCount(); ++i) {
                api::Landmark landmark;
                filter->estimate().landmark(i, landmark);
                COMPARE_NEAR(Eigen::Vector2d(landmark.position.data()), drive.beacons[landmark.id], 2);
            }
        }
    }
};

RHOSCOPE_TEST(PassiveTest)

} // namespace rhoscope::test

#include "passive_test.moc"
