#pragma once

#include "rhoscope/core/error.h"

#include <Eigen/Core>
#include <QTest>

#include <functional>
#include <random>

namespace rhoscope::test {

bool registerTest(const char* name, QObject* (*create)()) noexcept;

/// Of a file in the repository.
QString sourcePath(const QString& relative);

/// Of a file in the build folder.
QString buildPath(const QString& relative);

/// Of a file in the folder that RHOSCOPE_DATA names. Empty if it is not there.
QString dataPath(const QString& relative);

/// In a folder that goes when the test ends.
QString scratchPath(const QString& name);
QString scratchFile(const QString& name, const QByteArray& content);
QByteArray contentOf(const QString& path);

/// The message of the InputError that `action` throws, or "no error".
QString errorOf(const std::function<void()>& action);

inline double gap(double a, double b)
{
    return std::abs(a - b);
}

/// The largest difference of two elements; NaN if there is one.
inline double gap(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b)
{
    if (a.rows() != b.rows() || a.cols() != b.cols())
        return std::numeric_limits<double>::infinity();
    return (a - b).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

/// By central differences.
Eigen::MatrixXd numericalJacobian(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& function,
                                  const Eigen::VectorXd& at, double h = 1e-6);

/// Seeded, for property tests.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}

    double uniform(double low, double high)
    {
        return low + (high - low) * (static_cast<double>(engine_()) + 0.5) / 0x1p32;
    }
    int below(std::size_t count) { return static_cast<int>(engine_() % count); }
    double gaussian();
    Eigen::MatrixXd matrix(Eigen::Index rows, Eigen::Index columns);

private:
    std::mt19937 engine_;
};

} // namespace rhoscope::test

#define RHOSCOPE_TEST(Class)                                                                                           \
    [[maybe_unused]] const bool registered##Class =                                                                    \
        rhoscope::test::registerTest(#Class, []() -> QObject* { return new (Class); });

#define COMPARE_NEAR(actual, expected, tolerance)                                                                      \
    do {                                                                                                               \
        const double measuredGap = rhoscope::test::gap(actual, expected);                                              \
        QVERIFY2(measuredGap <= (tolerance), qPrintable(QString("%1 is off by %2").arg(#actual).arg(measuredGap)));    \
    } while (false)

#define VERIFY_CONTAINS(text, part)                                                                                    \
    do {                                                                                                               \
        const QString searchedText = text;                                                                             \
        QVERIFY2(searchedText.contains(part), qPrintable(searchedText));                                               \
    } while (false)

/// Ends the program with the code that CTest shows as "Skipped", unless the data set is there.
#define REQUIRE_DATA(relative)                                                                                         \
    do {                                                                                                               \
        if (rhoscope::test::dataPath(relative).isEmpty()) {                                                            \
            setProperty("skipped", true);                                                                              \
            QSKIP("RHOSCOPE_DATA does not name a folder with this data set");                                          \
        }                                                                                                              \
    } while (false)
