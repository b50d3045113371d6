#pragma once

#include "rhoscope/ui/session/session.h"

#include <QLockFile>
#include <QTimer>

namespace rhoscope::ui {

/// Where unsaved work belongs.
struct Origin {
    QString name; ///< for the title
    QString path; ///< of its .rscene file, if it has one
};

/// A copy of unsaved work, which a window that ends normally removes. A lock tells other windows that it is in use.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(Session& session);
    ~Recovery() override;

    /// Writes the session's document soon, in the background.
    void keep(const Origin& origin);
    /// The same, before it returns.
    void keepNow(const Origin& origin);
    void drop();

    struct Leftover {
        QString file;
        Origin origin;
        QDateTime written;

        void remove() const;
    };

    /// The copies whose windows have died, the latest first.
    static std::vector<Leftover> leftovers();

signals:
    void failed(const QString& message);

private:
    void write();

    Session& session_;
    QString file_;
    QLockFile lock_;
    Origin origin_;
    QTimer soon_;
    QThreadPool writer_; ///< one thread, so that writes and removals stay in order
};

} // namespace rhoscope::ui
