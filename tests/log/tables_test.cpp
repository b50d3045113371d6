#include "rhoscope/log/formats.h"
#include "rhoscope/log/log_tables.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

#include <QDir>
#include <QStringEncoder>

namespace rhoscope::test {

namespace {

using Rows = QList<QStringList>;

QString folderWith(const std::map<QString, QByteArray>& files)
{
    static int count = 0;
    const QString name = QString("my lög %1").arg(++count);
    QDir().mkpath(scratchPath(name));
    for (const auto& [file, content] : files)
        scratchFile(name + '/' + file, content);
    return scratchPath(name);
}

Recording tablesOf(const QByteArray& odometry, const QByteArray& measurements)
{
    return readRecording(folderWith({{"odometry.csv", odometry}, {"measurements.csv", measurements}})).value();
}

bool sameLog(const Log& a, const Log& b)
{
    for (std::size_t i = 1; i < std::min(a.size(), b.size()); ++i)
        if (a.step(i).odometry->motion != b.step(i).odometry->motion || a.time(i) != b.time(i))
            return false;
    return a.size() == b.size() && a.landmarkNames == b.landmarkNames &&
           std::ranges::equal(a.sightings(), b.sightings(), [](const auto& x, const auto& y) {
               return x.angle == y.angle && x.landmark == y.landmark;
           });
}

/// The same table as some program or person might have saved it.
QByteArray savedSomehow(Rows rows, Random& random)
{
    const auto sometimes = [&] { return random.below(3) == 0; };
    const QString separator = QStringList{",", ";", "\t", " ", ", "}[random.below(5)];
    const bool comma = separator == ";" && random.below(2) == 0;
    const bool quotes = sometimes();
    const bool typeset = sometimes();
    const int rotation = random.below(3);
    const bool extra = sometimes();
    QStringList lines;
    if (separator == ";" && sometimes())
        lines << "sep=;";
    if (sometimes())
        lines << "Drive of Müller"
              << "";
    for (QStringList& row : rows) {
        const bool isHeader = &row == &rows.first();
        std::rotate(row.begin(), row.begin() + rotation, row.end());
        if (extra)
            row << (isHeader ? "remark" : "ok");
        for (QString& cell : row) {
            if (isHeader && sometimes())
                cell = cell.contains('_') ? cell.toUpper().replace('_', " (") + ')' : cell.toUpper();
            cell.replace('.', comma ? ',' : '.').replace('-', typeset ? "–" : "-");
            cell = quotes ? '"' + cell + '"' : cell;
        }
        lines << row.join(separator) + (sometimes() ? separator : "");
        if (sometimes())
            lines << (sometimes() ? "# a comment" : "");
    }
    QString text = lines.join(QStringList{"\n", "\r\n", "\r"}[random.below(3)]);
    switch (random.below(4)) {
    case 0:
        return QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom).encode(text);
    case 1:
        return text.replace("–", QChar(0x96)).toLatin1();
    default:
        return (sometimes() ? "\xEF\xBB\xBF" : "") + text.toUtf8();
    }
}

QByteArray savedPlainly(const Rows& rows)
{
    QByteArray text;
    for (const QStringList& row : rows)
        text += row.join(',').toUtf8() + '\n';
    return text;
}

const char* const steadyOdometry = "time,v,omega\n0,1,0\n10,1,0\n";

} // namespace

class LogTablesTest : public QObject {
    Q_OBJECT

private slots:
    /// One second straight on at 2 m/s while turning a quarter, then one at 1 m/s.
    void odometryIsHeldAndIntegratedByHand()
    {
        const Log log =
            tablesOf("time,v,omega (deg/s)\n0,2,90\n1,1,0\n5,0,0\n", "time,id,bearing_deg\n0,7,30\n2,7.0,-45\n2,3,0\n")
                .toLog({{"odometry.speed-sigma", "0.1"},
                        {"odometry.turn-sigma", "0.2"},
                        {"odometry.slip-sigma", "0"},
                        {"odometry.path", "straight"}},
                       nullptr);
        QCOMPARE(log.landmarkNames, QStringList({"3", "7"}));
        const api::Step step = log.step(1);
        COMPARE_NEAR(Eigen::Vector3d(step.odometry->motion.data()), Eigen::Vector3d(2, 1, models::pi / 2), 1e-12);
        const Eigen::Matrix3d expected = (Eigen::Matrix3d() << 0.05, 0, -0.04, 0, 0.01, 0, -0.04, 0, 0.08).finished();
        COMPARE_NEAR(Eigen::Matrix3d(step.odometry->covariance.data()), expected, 1e-12);
        COMPARE_NEAR(step.bearings[1].angle, -models::pi / 4, 1e-12);
    }

    void tablesReadTheSameHoweverTheyWereSaved()
    {
        Random random(5);
        for (int trial = 0; trial < 150; ++trial) {
            Rows odometry{{"time_s", "v_mps", "omega_radps"}};
            Rows measurements{{"time_s", "id", "bearing_rad"}};
            const auto any = [&] { return QString::number(random.uniform(-2, 2), 'f', 4); };
            for (int row = 0; row < 6; ++row) {
                odometry.append({QString::number(row * 0.5), any(), any()});
                measurements.append({QString::number(row * 0.25), QString::number(random.below(3)), any()});
            }
            const QByteArray saved = savedSomehow(measurements, random);
            QVERIFY2(sameLog(tablesOf(savedSomehow(odometry, random), saved).toLog({}, nullptr),
                             tablesOf(savedPlainly(odometry), savedPlainly(measurements)).toLog({}, nullptr)),
                     saved.constData());
        }
    }

    void nothingIsMisreadInSilence_data()
    {
        QTest::addColumn<QByteArray>("rows");
        QTest::addColumn<QString>("message");
        const auto row = [](const QByteArray& rows, const char* message) { QTest::newRow(message) << rows << message; };
        row("0,1,NaN\n", "line 2, column 3: bearing is \"NaN\"");
        row("0,-1,0\n", "all have the id -1");
        row("0,1,0.5\n1,1,45\n", "line 3, column 3: the bearing is 45 radians, which looks like degrees");
        row("0,,0.5\n", "line 2: the id is missing");
        row("1403636584763555584,1,0\n", "too large for seconds");
        row("500,1,0\n", "lie outside those of the odometry");
        row("0,caf\xC3\xA9,0\n1,caf\xE9,0\n", "line 3: the file is UTF-8, but");
        row("", "there are no sightings");
    }

    void nothingIsMisreadInSilence()
    {
        QFETCH(QByteArray, rows);
        QFETCH(QString, message);
        VERIFY_CONTAINS(errorOf([&] { tablesOf(steadyOdometry, "time,id,bearing\n" + rows); }), message);
    }

    void whatIsLeftOutIsCounted()
    {
        const QString folder =
            folderWith({{"Odometry.CSV", steadyOdometry},
                        {"measurements.csv", "time,id,range,bearing\n0,a,1,0\n1,a,1,0\n1,a,1,0.1\n99,a,1,0\n"},
                        {"groundtruth.csv", "time,x,y,valid\n0,5,5,1\n0.5,9,9,0\n1,5,6,1\n"}});
        const Recording recording = readRecording(folder + "/groundtruth.csv").value();
        for (const char* note :
             {"1 sighting from before or after", "Kept 1 sighting", "column \"range\"", "1 row of groundtruth.csv"})
            VERIFY_CONTAINS(recording.notes.join(' '), note);
        COMPARE_NEAR(recording.toLog({}, nullptr).truth.pose(1)->position, Eigen::Vector2d(5, 6), 0);

        scratchFile(QDir(folder).dirName() + "/landmarks.csv", "id,x,y\na,1,1\na,2,2\n");
        VERIFY_CONTAINS(errorOf([&] { readRecording(folder); }),
                        "landmarks.csv, line 3, column 1: the landmark \"a\" is listed twice");
    }

    void mrclamMapsBarcodesAndAsksWhichRobot()
    {
        const QByteArray sightings = "# Time Subject\n 1.0 \t 72 2.0 0.25 \n1.0 14 1 0\n1.5 99 1 0\n2.0 72 2 0.5\n";
        const QString folder = folderWith({{"Barcodes.dat", "# Subject Barcode\n2 14\n6 72\n"},
                                           {"Robot1_Odometry.dat", "1.0 0.1 0\n1.0 0.5 0\n3.0 0 0\n"},
                                           {"Robot1_Measurement.dat", sightings},
                                           {"Robot2_Measurement.dat", sightings}});
        VERIFY_CONTAINS(errorOf([&] { readRecording(folder); }), "Robot1_Measurement.dat or Robot2_Measurement.dat");
        VERIFY_CONTAINS(errorOf([&] { readRecording(folder + "/Robot2_Measurement.dat"); }), "no Robot2_Odometry.dat");
        const Recording recording = readRecording(folder + "/Robot1_Measurement.dat").value();
        const Log log = recording.toLog({}, nullptr);
        QVERIFY(log.landmarkNames == QStringList{"6"} && log.size() == 2 && log.step(1).odometry->motion[0] == 0.5);
        QCOMPARE(recording.notes.size(), 3);
    }

    void aGraphReadsTheSameInAnyOrderAndTakesAnotherAsTruth()
    {
        const QString path = sourcePath("tests/cases/circle.g2o");
        const Log plain = readRecording(path)->toLog({}, nullptr);
        QList<QByteArray> lines = contentOf(path).split('\n');
        std::mt19937 engine(2);
        for (int trial = 0; trial < 5; ++trial) {
            std::shuffle(lines.begin(), lines.end(), engine);
            QVERIFY(sameLog(readRecording(scratchFile("shuffled.txt", lines.join("\r\n")))->toLog({}, nullptr), plain));
        }

        const QByteArray edges = "EDGE_SE2 10 40 1 0 0 1 0 0 1 0 1\nEDGE_BEARING_SE2_XY 40 7 0.5 100\n";
        const Trajectory truth =
            readTruth(scratchFile("t.g2o", "VERTEX_SE2 40 3 4 0\nVERTEX_SE2 10 3 3 0\nVERTEX_XY 7 8 9\n"));
        const Log log = readRecording(scratchFile("holes.g2o", edges))->toLog({}, &truth);
        QVERIFY(log.truth.pose(1)->position == Eigen::Vector2d(3, 4) && log.truth.landmark(0) == Eigen::Vector2d(8, 9));
    }
};

RHOSCOPE_TEST(LogTablesTest)

} // namespace rhoscope::test

#include "tables_test.moc"
