#include "rhoscope/check/check.h"

#include <QDeadlineTimer>
#include <QJsonDocument>
#include <QProcess>

#include <array>

namespace rhoscope::check {

namespace {

constexpr std::array<const char*, 4> statusNames{"running", "passed", "failed", "skipped"};

/// Empty for a line that the plugin printed.
std::optional<Result> fromLine(const QByteArray& line)
{
    const QJsonObject json = QJsonDocument::fromJson(line).object()["rhoscope-check"].toObject();
    const auto* status = std::ranges::find(statusNames, json["status"].toString().toStdString());
    if (status == statusNames.end())
        return std::nullopt;
    return Result{json["name"].toString(), json["log"].toString(), static_cast<Status>(status - statusNames.begin()),
                  json["detail"].toString()};
}

} // namespace

QString statusName(Status status)
{
    return statusNames.at(static_cast<std::size_t>(status));
}

QJsonObject Result::toJson() const
{
    return {{"name", name},
            {"log", logKind.isEmpty() ? QJsonValue() : logKind},
            {"status", statusName(status)},
            {"detail", detail}};
}

QString toLine(const Result& result)
{
    return '\n' + QJsonDocument(QJsonObject{{"rhoscope-check", result.toJson()}}).toJson(QJsonDocument::Compact) + '\n';
}

std::vector<Result> supervise(const QString& program, const QStringList& arguments, std::chrono::seconds patience)
{
    QProcess child;
    child.setProcessChannelMode(QProcess::ForwardedErrorChannel);
    child.setStandardInputFile(QProcess::nullDevice());
    child.start(program, arguments);
    if (!child.waitForStarted())
        return {{"start", {}, Status::Failed, child.errorString()}};

    std::vector<Result> results;
    const auto isInCheck = [&] { return !results.empty() && results.back().status == Status::Running; };
    QDeadlineTimer deadline(patience);
    bool isAlive = true;
    while (isAlive && !deadline.hasExpired()) {
        child.waitForFinished(50);
        isAlive = child.state() != QProcess::NotRunning;
        while (child.canReadLine()) {
            if (const std::optional<Result> result = fromLine(child.readLine())) {
                (isInCheck() ? results.back() : results.emplace_back()) = *result;
                deadline = QDeadlineTimer(patience);
            }
        }
    }

    QString death;
    if (isAlive) {
        child.kill();
        child.waitForFinished();
        death = QString("the plugin hangs: no answer in %1 s").arg(patience.count());
    } else if (child.exitStatus() == QProcess::CrashExit) {
        death = "the plugin crashed; to see where, run this command with --in-process under a debugger";
    } else if (isInCheck() || results.empty()) {
        death = QString("the plugin ended the process, with code %1").arg(child.exitCode());
    } else {
        return results;
    }
    if (!isInCheck())
        results.push_back({results.empty() ? "start" : "exit"});
    results.back().status = Status::Failed;
    results.back().detail = death;
    return results;
}

} // namespace rhoscope::check
