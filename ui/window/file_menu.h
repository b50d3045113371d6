#pragma once

#include "rhoscope/ui/session/session.h"

#include <QMenu>

namespace rhoscope::ui {

/// What the command line asks the window to open.
struct Launch {
    QString path; ///< empty for the first example
    QString truthPath;
    Assignments settings;
    std::optional<std::uint64_t> seed;
    std::optional<FilterSpec> filter;
};

/// Opens scenes, logs and truth, in the background. A file that cannot be read leaves the open one as it is.
class FileMenu : public QMenu {
    Q_OBJECT

public:
    FileMenu(Session& session, QWidget* window);

    void open(const Launch& launch);
    bool isReading() const { return reader_.isBusy(); }
    QAction* openAction() const { return open_; }

signals:
    void readingChanged();

private:
    void openTruth(const QString& path);
    QString askForFile(const QString& title, const QString& patterns);
    void report(const QString& message);

    Session& session_;
    QAction* open_;
    Worker reader_;
};

} // namespace rhoscope::ui
