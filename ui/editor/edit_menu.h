#pragma once

#include "editor.h"

#include <QMenu>
#include <QToolBar>

namespace rhoscope::ui {

/// The history, the tools and the commands on a selection, which the map's context menu shares.
class EditMenu : public QMenu {
    Q_OBJECT

public:
    EditMenu(Editor& editor, QWidget* window);

    void addTo(QToolBar& bar);

signals:
    /// For others to add to.
    void contextMenuMade(QMenu& menu);

private:
    void addHistory();
    void addClipboard();
    void addArranging();
    void addTools();
    void enableActions();
    void showContextMenu(const Hit& hit, const Pointer& pointer, QPoint onScreen);

    /// Commits what `change` does to the draft, as `verb` and the name of the selection.
    void edit(const QString& verb, const std::function<void(Draft&)>& change);
    void copy();
    /// With its middle at `place`, or else beside where it was.
    void paste(const std::optional<Eigen::Vector2d>& place);
    void insertBeside(Scene fragment, const std::optional<Eigen::Vector2d>& place, const QString& verb);

    Editor& editor_;
    Canvas& canvas_;
    QList<QAction*> history_;
    QList<QAction*> onSelection_;
    QList<QAction*> turns_;
    QList<QAction*> onScene_;
    QList<QAction*> tools_;
    QAction* loop_ = nullptr;
    QAction* snap_ = nullptr;
};

} // namespace rhoscope::ui
