#include "rhoscope/support/test.h"
#include "samples.h"

namespace rhoscope::test {

class DamageTest : public QObject {
    Q_OBJECT

private slots:
    void everySampleIsReadAndAnyDamageIsReadOrRefusedByName()
    {
        const Samples samples(sourcePath("tests/samples"));
        const QByteArrayList insertions{",", "\n", "-", "e99", "nan", "\"", ";", QByteArray(1, '\0'), "9999999999"};
        Random random(1);
        for (const QString& name : samples.names) {
            const QByteArray whole = contentOf(sourcePath("tests/samples/" + name));
            for (int trial = 0; trial < 60; ++trial) {
                QByteArray damaged = whole;
                damaged.replace(random.below(whole.size()), trial % 4 * 3, insertions[random.below(insertions.size())]);
                const QString error = errorOf([&] { samples.read(name, damaged); });
                QVERIFY2(error == "no error" || error.contains(name.section('/', 0, 0)),
                         qPrintable(name + ": " + error));
            }
            QCOMPARE(errorOf([&] { samples.read(name, whole); }), "no error");
        }
    }
};

RHOSCOPE_TEST(DamageTest)

} // namespace rhoscope::test

#include "damage_test.moc"
