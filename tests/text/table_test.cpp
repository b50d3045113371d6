#include "rhoscope/support/test.h"
#include "rhoscope/text/file.h"
#include "rhoscope/text/table.h"

#include <QDir>
#include <QStringEncoder>

namespace rhoscope::test {

class TableTest : public QObject {
    Q_OBJECT

    /// As "name=x;name=x".
    static QString read(const QByteArray& bytes)
    {
        const TextFile file("t.csv", bytes);
        Table table(file, {{.names = {"name"}}, {.names = {"x"}, .quantity = Dimension::Length}}, "a test table");
        QStringList rows;
        while (table.next())
            rows << table.text(0) + '=' + QString::number(table.number(1));
        return rows.join(';');
    }

private slots:
    void aDamagedFirstCellNeverDropsItsRow()
    {
        for (const char* text : {"t x y z\n#N/A 1 2 3\n1 1 2 3\n", "t,x,y,z\nNaN,1,2,3\n1,1,2,3\n"}) {
            const TextFile file("f.csv", text);
            Records records = Records::ofNumbers(file);
            QVERIFY(records.next());
            VERIFY_CONTAINS(errorOf([&] { records.number(0, "the time"); }), "line 2, column 1");
        }
    }

    void readsWhatPeopleSave_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* name, const QByteArray& bytes) { QTest::newRow(name) << bytes; };
        const QString clean = "name,x\né€,-1.5\nb,2\n";
        row("clean", clean.toUtf8());
        row("byte-order mark", "\xEF\xBB\xBF" + clean.toUtf8());
        row("UTF-16", QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom).encode(clean));
        row("UTF-16 without a mark", QStringEncoder(QStringEncoder::Utf16BE).encode(clean));
        row("Windows-1252", "name,x\r\n\xE9\x80,-1.5\r\nb,2");
        row("carriage returns", "name,x\ré€,-1.5\rb,2\r");
        row("decimal commas", "name;x\né€;-1,500\nb;2\n");
        row("tabs", "name\tx\né€\t-1.5\nb\t2\n");
        row("spaces", "  name   X (m)\né€  -1.5\n b 2 \n");
        row("sep line", "sep=:\nname:x\né€:-1.5\nb:2\n");
        row("quotes", "\"name\",\"x\"\n\"é€\",\"-1,5\"\n\"b\", \"2\"\n");
        row("order, case, extras", "x_sigma,X_M,Name\n9,-1.5,é€\n9,2,b\n");
        row("centimetres", "name,x [cm]\né€,-150\nb,200\n");
        row("title", "My \"first\" scene, with x\n\nname,x\né€,-1.5\nb,2\n");
        row("comments and empty rows", "# name x\nname,x,,\n,,\n# a, b\né€,-1.5,,\n\n\"# c, d\",\nb,2,\n");
        row("header as a comment", "# name x\né€ -1.5\nb 2\n");
        row("typeset minus", "name,x\né€,−1.5\nb,\u00A02\n");
        row("a row of units", "name,x\n,[cm]\né€,-150\nb,200\n");
        row("a row of no units", "name,x\n-,-\né€,-1.5\nb,2\n");
        row("units between spaces", "name x\ncm\né€ -150\nb 200\n");
        row("joined files", "name,x\né€,-1.5\nname,x\nb,2\n");
    }

    void readsWhatPeopleSave()
    {
        QFETCH(QByteArray, bytes);
        QCOMPARE(read(bytes), "é€=-1.5;b=2");
    }

    void oneColumnMayHaveCommasIfTheyCannotBeGrouping()
    {
        const auto sum = [](const QByteArray& bytes) {
            const TextFile file("f.txt", bytes);
            Records records(file, Records::whitespace);
            double total = 0;
            while (records.next())
                total += records.number(0, "a") + records.number(1, "b");
            records.checkDecimalMarks();
            return QString::number(total) + ' ' + records.notes().join(' ');
        };
        VERIFY_CONTAINS(sum("0.5 1,250\n1.5 2,5\n"), "5.75 Read the commas in column 2");
        VERIFY_CONTAINS(errorOf([&] { sum("0.5 1,250\n"); }), "use one decimal mark");
        VERIFY_CONTAINS(errorOf([&] { sum("1.250 0,5\n"); }), "use one decimal mark");
    }

    void quotesHoldSeparatorsQuotesAndLines() { QCOMPARE(read("name,x\n\"a,\"\"b\"\"\nc\",1\n"), "a,\"b\"\nc=1"); }

    void refusesWithThePlaceAndTheCause_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("message");
        const auto row = [](const QByteArray& bytes, const char* message) {
            QTest::newRow(message) << bytes << message;
        };
        row(" \n", "t.csv: the file is empty");
        row(QByteArray("name,x\na\0,1", 11), "line 2: there is a zero byte");
        row("hello\n", "no header was found; a test table needs the columns name and x");
        row("\nname,y\n", "line 2: the header has no column x");
        row("name,x (deg)\n", "column 2: x is in \"deg\", but must be in m, km");
        row("name,x_m\n-,cm\n", "line 2, column 2: x is in \"cm\" here, but the header names another unit");
        row("name,x,X (m)\n", "column 3: column 2 is x too");
        row("name,x\na,1\nb,NaN\n", "line 3, column 2: x is \"NaN\", but must be a finite number");
        row("name,x\n\"a\nb\",1\nc\n", "line 4, column 2: x is missing");
        row("name,x\na,1,5\n", "line 2, column 3: the row has 3 fields");
        row("name,x\na,2e8\n", "must be within 1e8 m");
        row("name,x\n\"a,1\n", "line 2, column 1: a quote is opened and never closed");
        row("name;x\na;1,5\nb;1.234\n", "line 3, column 2: \"1.234\" has a point, but a number on line 2 has a comma");
        row("name,x\na,\"1,234\"\n", "could have a decimal comma or a thousands separator");
    }

    void refusesWithThePlaceAndTheCause()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, message);
        VERIFY_CONTAINS(errorOf([&] { read(bytes); }), message);
    }

    void filesThatCannotBeUsedSayWhy()
    {
        VERIFY_CONTAINS(errorOf([] { readFile(scratchPath("absent"), 10); }), "absent: there is no such file");
        VERIFY_CONTAINS(errorOf([] { readFile(QDir::tempPath(), 10); }), "this is a folder");
        VERIFY_CONTAINS(errorOf([] { readFile(scratchFile("long", QByteArray(2'000'000, 'a')), 1'000'000); }),
                        "has 2 MB, and the limit for its kind is 1 MB");
        VERIFY_CONTAINS(errorOf([] { writeFile(scratchPath("no/folder"), "a"); }), "its folder does not exist");
    }
};

RHOSCOPE_TEST(TableTest)

} // namespace rhoscope::test

#include "table_test.moc"
