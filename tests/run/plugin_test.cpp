#include "rhoscope/api/plugin.h"
#include "rhoscope/record/replay.h"
#include "rhoscope/support/runs.h"

#include <QJsonDocument>

namespace rhoscope::test {

class PluginTest : public QObject {
    Q_OBJECT

    static QString refusalOf(const QString& id, const char* metadata)
    {
        return errorOf([&] {
            PluginInfo::fromMetadata({{"IID", id}, {"MetaData", QJsonDocument::fromJson(metadata).object()}}, "p.so");
        });
    }

    static QString errorOfSpec(const QString& spec)
    {
        return errorOf([&] { runFilter(exactLog({{}}, {0}, 1), spec); });
    }

private slots:
    void metadataIsCheckedBeforeAnyCodeRuns()
    {
        VERIFY_CONTAINS(refusalOf("org.rhoscope.FilterPlugin/2", "{}"), "its interface is");
        VERIFY_CONTAINS(refusalOf(RHOSCOPE_PLUGIN_IID, R"({"revision":99,"name":"a","logs":["planar"]})"),
                        "revision 99");
        VERIFY_CONTAINS(refusalOf(RHOSCOPE_PLUGIN_IID, R"({"revision":1,"name":"a:b","logs":["planar"]})"), "its name");
        VERIFY_CONTAINS(refusalOf(RHOSCOPE_PLUGIN_IID, R"({"revision":1,"name":"a"})"), "kinds of log");
        QCOMPARE(refusalOf(RHOSCOPE_PLUGIN_IID, R"({"revision":1,"name":"a","logs":["camera"]})"), "no error");
    }

    void refusalsAreKeptAsData()
    {
        PluginHost host = PluginHost::discover();
        host.loadFile(scratchFile("text.so", "not a library"));
        host.loadFile(scratchFile("copy.so", contentOf(host.find("cartesian")->info.path)));
        QCOMPARE(host.refusals().size(), 2U);
        VERIFY_CONTAINS(host.refusals()[0].reason, "not a library");
        VERIFY_CONTAINS(host.refusals()[1].reason, "the name \"cartesian\" is taken");
    }

    void aBadSpecSaysWhatIsAllowed()
    {
        VERIFY_CONTAINS(errorOfSpec("kalman"), "there is no filter \"kalman\"; the filters are cartesian, ");
        VERIFY_CONTAINS(errorOfSpec("inverse-depth:guard=clip"),
                        "it must be none, translate, truncate, truncate-joint or skip");
        VERIFY_CONTAINS(errorOfSpec("cartesian:guard=skip"),
                        "filter cartesian: there is no parameter \"guard\"; the parameters are update, ");
        VERIFY_CONTAINS(errorOfSpec("cartesian:gate=-1"), "gate cannot be \"-1\"; it must be a number from 0");
        VERIFY_CONTAINS(errorOfSpec("cartesian:gate"), "not of the form key=value");
        VERIFY_CONTAINS(errorOfSpec("cartesian:gate=1,gate=2"), "given twice");
        VERIFY_CONTAINS(errorOfSpec("cartesian:depth-min=200"), "depth-min is 200 and depth-max is 100");
        VERIFY_CONTAINS(errorOfSpec("inverse-depth:prior-mean=-1"), "in front of the sensor");
    }

    void tooManyLandmarksAreRefusedAtOnce()
    {
        Log log = exactLog({{}}, {0}, 1);
        for (LandmarkId id = 1; id <= 2000; ++id) {
            log.landmarkNames << QString::number(id);
            log.addSighting({id, 0, 1});
        }
        VERIFY_CONTAINS(errorOf([&] { runFilter(log, "cartesian"); }),
                        "at most 2,000 landmarks, and this run sights 2,001");
    }

    void anEstimatorNeedsNoPartOfTheKit()
    {
        const Run run = runFilter(exampleScene("street"), "dead-reckoning");
        COMPARE_NEAR(models::difference(run.last.pose.mean, deadReckon(*run.log).back()), Eigen::Vector3d::Zero(),
                     1e-10);
        QCOMPARE(replayStep(run, 10, {.correlation = true}).stages.size(), 1U);
        QVERIFY(run.revised.empty());
    }

    void aSmootherRevisesThePast()
    {
        const Run run = runFilter(exampleScene("street"), "dead-reckoning:revise=on");
        COMPARE_NEAR(run.revised.at(0).position.head<2>(), run.last.pose.mean.position, 0);
    }
};

RHOSCOPE_TEST(PluginTest)

} // namespace rhoscope::test

#include "plugin_test.moc"
