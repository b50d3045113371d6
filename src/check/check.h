#pragma once

#include <QJsonObject>
#include <QStringList>

#include <chrono>
#include <functional>
#include <vector>

namespace rhoscope::check {

enum class Status { Running, Passed, Failed, Skipped };

/// "passed"
QString statusName(Status status);

struct Result {
    QString name;
    QString logKind; ///< empty for a check that needs no log
    Status status = Status::Running;
    QString detail; ///< what was measured, what is wrong and where, or why it was skipped

    QJsonObject toJson() const;
};

/// Tries a plugin in this process. Each check is reported as it begins and as it ends. `filter` may be empty. Throws
/// nothing that the plugin throws.
void runChecks(const QString& file, const QString& filter, const std::function<void(const Result&)>& report);

/// How a child process tells its supervisor of a result, among whatever the plugin prints.
QString toLine(const Result& result);

/// The results that a program prints with toLine(). If it dies, or one check takes longer than `patience`, that check
/// fails and is the last.
std::vector<Result> supervise(const QString& program, const QStringList& arguments, std::chrono::seconds patience);

} // namespace rhoscope::check
