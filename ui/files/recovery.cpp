#include "recovery.h"

#include "rhoscope/core/error.h"
#include "rhoscope/text/file.h"

#include <QDateTime>
#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QUuid>

namespace rhoscope::ui {

namespace {

QDir recoveryFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery";
}

void removeCopy(const QString& file)
{
    QFile::remove(file);
    QFile::remove(file + ".origin");
}

} // namespace

Recovery::Recovery(Session& session)
    : session_(session), file_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".rscene")),
      lock_(file_ + ".lock")
{
    writer_.setMaxThreadCount(1);
    soon_.setSingleShot(true);
    soon_.setInterval(250);
    connect(&soon_, &QTimer::timeout, this, &Recovery::write);
}

Recovery::~Recovery()
{
    drop();
    writer_.waitForDone();
}

void Recovery::keep(const Origin& origin)
{
    origin_ = origin;
    if (!soon_.isActive())
        soon_.start();
}

void Recovery::keepNow(const Origin& origin)
{
    origin_ = origin;
    write();
    writer_.waitForDone();
}

void Recovery::write()
{
    if (!lock_.isLocked() && recoveryFolder().mkpath("."))
        lock_.tryLock();
    writer_.clear();
    writer_.start([this, document = session_.document(), origin = origin_] {
        try {
            writeFile(file_ + ".origin",
                      QJsonDocument(QJsonObject{{"name", origin.name}, {"path", origin.path}}).toJson());
            writeFile(file_, document.toBytes(file_));
        } catch (const InputError& error) {
            emit failed("Unsaved work is not protected against a crash: " + error.message() + '.');
        }
    });
}

void Recovery::drop()
{
    soon_.stop();
    if (lock_.isLocked()) {
        writer_.clear();
        writer_.start([this] { removeCopy(file_); });
    }
}

void Recovery::Leftover::remove() const
{
    removeCopy(file);
}

std::vector<Recovery::Leftover> Recovery::leftovers()
{
    std::vector<Leftover> found;
    for (const QFileInfo& copy : recoveryFolder().entryInfoList({"*.rscene"}, QDir::Files, QDir::Time)) {
        QLockFile lock(copy.filePath() + ".lock");
        lock.setStaleLockTime(0); // only the death of its owner frees it
        if (!lock.tryLock())
            continue;
        QFile file(copy.filePath() + ".origin");
        const QJsonDocument origin =
            QJsonDocument::fromJson(file.open(QFile::ReadOnly) ? file.readAll() : QByteArray());
        found.push_back(
            {copy.filePath(), {origin["name"].toString("Untitled"), origin["path"].toString()}, copy.lastModified()});
    }
    return found;
}

} // namespace rhoscope::ui

#include "moc_recovery.cpp"
