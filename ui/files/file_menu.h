#pragma once

#include "document_files.h"

#include <QMenu>

namespace rhoscope::ui {

class FileMenu : public QMenu {
    Q_OBJECT

public:
    FileMenu(Session& session, DocumentFiles& files, QWidget* window);

    const QList<QAction*>& toolBarActions() const { return toolBarActions_; }
    /// Other parts of the window add what they can write.
    QMenu& exportMenu() const { return *export_; }

private:
    void addOpening();
    void addSaving();
    void listRecent(QMenu& menu);

    Session& session_;
    DocumentFiles& files_;
    QList<QAction*> toolBarActions_;
    QMenu* export_ = nullptr;
};

} // namespace rhoscope::ui
