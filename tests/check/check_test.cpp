#include "../cli/program.h"

#include <QDir>
#include <QJsonArray>

namespace rhoscope::test {

class CheckTest : public QObject {
    Q_OBJECT

private slots:
    void ourPluginsPass_data()
    {
        QTest::addColumn<QString>("file");
        for (const char* folder : {"lib/rhoscope/plugins", "test-plugins", "test-plugins/extra"})
            for (const QFileInfo& file : QDir(buildPath(folder)).entryInfoList({"*.so"}))
                QTest::newRow(qPrintable(file.fileName())) << file.filePath();
    }

    void ourPluginsPass()
    {
        QFETCH(QString, file);
        const ProgramResult outcome = program({"check-plugin", file});
        QVERIFY2(outcome.code == 0, qPrintable(outcome.out + outcome.err));
    }

    void eachFaultIsCaughtByItsCheck_data()
    {
        QTest::addColumn<QString>("check");
        QTest::addColumn<QString>("words");
        const auto row = [](const char* spec, const char* check, const char* words) {
            QTest::newRow(spec) << check << words;
        };
        row("dead-reckoning:fault=throw", "steps", "at step 3, thrown on request");
        row("dead-reckoning:fault=nan", "steps", "at step 3, the pose");
        row("dead-reckoning:fault=unknown-landmark", "steps", "landmark 1000000");
        row("dead-reckoning:fault=jacobian", "motion-derivatives", "covariance of x and");
        row("dead-reckoning:fault=asymmetric", "covariance", "not symmetric: between x and y");
        row("dead-reckoning:fault=negative", "covariance", "negative eigenvalue, which first shows at heading");
        row("dead-reckoning:fault=overconfident", "nees", "overconfident");
        row("dead-reckoning:fault=unrepeatable", "repeat", "between two runs");
        row("dead-reckoning:fault=observer", "repeat", "when an observer watches");
        row("dead-reckoning:fault=clone", "clone", "the pose's covariance differs");
        row("dead-reckoning:fault=half-turn", "half-turn", "the pose is off");
        row("dead-reckoning:fault=crash", "steps", "crashed");
        row("dead-reckoning:fault=exit", "steps", "ended the process");
        row("dead-reckoning:fault=hang", "steps", "hangs");
        row("dead-reckoning:colour=red", "metadata", "there is no parameter");
        row("wrong-law:fault=slope", "measurement-derivatives", "first derivative");
        row("wrong-law:fault=curvature", "measurement-derivatives", "second derivative");
        row("wrong-law:fault=coordinate", "depth-coordinates", "maps back to");
    }

    void eachFaultIsCaughtByItsCheck()
    {
        QFETCH(QString, check);
        QFETCH(QString, words);
        const QString spec = QTest::currentDataTag();
        const QString file = spec.startsWith("wrong-law") ? "extra/wrong-law.so" : "dead-reckoning.so";
        const ProgramResult outcome = program({"check-plugin", buildPath("test-plugins/" + file), "--filter", spec,
                                               "--json", "--timeout", spec.endsWith("hang") ? "2" : "60"});
        QCOMPARE(outcome.code, 1);
        QCOMPARE(outcome.json()["passed"], QJsonValue(false));
        QString detail = "this check did not fail";
        for (const auto& value : outcome.json()["checks"].toArray())
            if (QJsonObject result = value.toObject(); result["name"] == check && result["status"] == "failed")
                detail = result["detail"].toString();
        QVERIFY2(detail.contains(words), qPrintable(detail));
    }

    void aFileThatIsNoPluginFails()
    {
        const ProgramResult outcome = program({"check-plugin", scratchFile("text.so", "text")});
        QCOMPARE(outcome.code, 1);
        VERIFY_CONTAINS(outcome.out, "not a library");
    }
};

RHOSCOPE_TEST(CheckTest)

} // namespace rhoscope::test

#include "check_test.moc"
