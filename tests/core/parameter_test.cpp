#include "rhoscope/core/number.h"
#include "rhoscope/core/parameter.h"
#include "rhoscope/support/test.h"

#include <QJsonDocument>

namespace rhoscope::test {

class ParameterTest : public QObject {
    Q_OBJECT

    static ParameterSpec declare(const char* json)
    {
        return ParameterSpec::fromJson(QJsonDocument::fromJson(json).object());
    }

private slots:
    void numbersAreWholeAndFinite()
    {
        QCOMPARE(parseNumber("+1.5e2"), 150.0);
        QCOMPARE(parseNumber("−2"), -2.0);
        for (const char* text : {"", "1.5x", "nan", "inf", "1e999", "+-1", "0x10", "1,5", "1 2"})
            QVERIFY2(!parseNumber(text), text);
    }

    void exactTextReadsBackToTheBit()
    {
        Random random(3);
        for (int i = 0; i < 2000; ++i) {
            const double value = random.gaussian() * std::pow(10, random.uniform(-30, 30));
            QVERIFY(parseNumber(exactText(value).toStdString()) == value);
        }
        QCOMPARE(exactText(1e8), "1e8");
    }

    void roundedTextIsForPeople()
    {
        QCOMPARE(roundedText(-0.013049), "-0.013");
        QCOMPARE(roundedText(999.7), "1000");
        QCOMPARE(roundedText(1.234e-7), "1.23e-7");
        QCOMPARE(withUnit(2.5, "°"), "2.5°");
    }

    void aRefusalNamesTheKeyTheValueAndTheRule()
    {
        const ParameterSpec every =
            declare(R"({"key":"every","type":"integer","default":1,"min":1,"max":9,"unit":"steps"})");
        QCOMPARE(errorOf([&] { every.parse("2.5"); }),
                 "every cannot be \"2.5\"; it must be a whole number from 1 to 9 (steps)");
        VERIFY_CONTAINS(errorOf([&] { every.parse("10"); }), "from 1 to 9");
        VERIFY_CONTAINS(errorOf([&] {
                            ParameterValues({&every, 1}, {{"evry", "2"}}, "setting");
                        }),
                        "no setting \"evry\"; the settings are every");
    }

    void onlyANumberWithoutADefaultMayBeAuto()
    {
        const ParameterSpec mean = declare(R"({"key":"mean","type":"number","default":null,"min":0,"max":1})");
        QVERIFY(!ParameterValues({&mean, 1}, {}, "").optionalNumber("mean"));
        QCOMPARE(ParameterValues({&mean, 1}, {{"mean", "0.5"}}, "").optionalNumber("mean"), 0.5);
        VERIFY_CONTAINS(
            errorOf([] { declare(R"({"key":"a","type":"number","default":0,"min":0,"max":1})").parse("auto"); }),
            "cannot be");
    }

    void aDeclarationIsCheckedAgainstItself()
    {
        VERIFY_CONTAINS(errorOf([] { declare(R"({"key":"a","type":"number","default":5,"min":0,"max":1})"); }),
                        "needs a default");
        VERIFY_CONTAINS(errorOf([] { declare(R"({"key":"a","type":"choice","default":"c","choices":["b"]})"); }),
                        "needs a default");
        VERIFY_CONTAINS(errorOf([] { declare(R"({"key":"a","type":"number","default":0})"); }), "min and a max");
        VERIFY_CONTAINS(errorOf([] { declare(R"({"key":"a=b","type":"flag","default":true})"); }), "needs a key");
    }
};

RHOSCOPE_TEST(ParameterTest)

} // namespace rhoscope::test

#include "parameter_test.moc"
