#include "rhoscope/support/test.h"

#include <QDir>
#include <QTemporaryDir>

#include <numbers>

namespace rhoscope::test {

QString sourcePath(const QString& relative)
{
    return RHOSCOPE_SOURCE_DIR "/" + relative;
}

QString buildPath(const QString& relative)
{
    return RHOSCOPE_BINARY_DIR "/" + relative;
}

QString dataPath(const QString& relative)
{
    const QString path = qEnvironmentVariable("RHOSCOPE_DATA") + '/' + relative;
    return !qEnvironmentVariableIsEmpty("RHOSCOPE_DATA") && QFileInfo::exists(path) ? path : QString();
}

QString scratchPath(const QString& name)
{
    static const QTemporaryDir folder;
    return folder.filePath(name);
}

QString scratchFile(const QString& name, const QByteArray& content)
{
    QFile file(scratchPath(name));
    QFileInfo(file).dir().mkpath(".");
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size())
        qFatal("cannot write %s", qPrintable(file.fileName()));
    return file.fileName();
}

QByteArray contentOf(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QString errorOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const InputError& error) {
        return error.message();
    }
    return "no error";
}

Eigen::MatrixXd numericalJacobian(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& function,
                                  const Eigen::VectorXd& at, double h)
{
    Eigen::MatrixXd jacobian(function(at).size(), at.size());
    for (Eigen::Index i = 0; i < at.size(); ++i) {
        const Eigen::VectorXd step = h * Eigen::VectorXd::Unit(at.size(), i);
        jacobian.col(i) = (function(at + step) - function(at - step)) / (2 * h);
    }
    return jacobian;
}

double Random::gaussian()
{
    const double radius = std::sqrt(-2 * std::log(uniform(0, 1)));
    return radius * std::cos(uniform(0, 2 * std::numbers::pi));
}

Eigen::MatrixXd Random::matrix(Eigen::Index rows, Eigen::Index columns)
{
    Eigen::MatrixXd result(rows, columns);
    for (double& value : result.reshaped())
        value = gaussian();
    return result;
}

} // namespace rhoscope::test
