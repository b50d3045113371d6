#include "edit_menu.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/scene/scene_table.h"

#include <QActionGroup>
#include <QClipboard>
#include <QGuiApplication>
#include <QSettings>
#include <QSpinBox>

namespace rhoscope::ui {

EditMenu::EditMenu(Editor& editor, QWidget* window) : QMenu("&Edit", window), editor_(editor), canvas_(editor.canvas())
{
    addHistory();
    addSeparator();
    addClipboard();
    addSeparator();
    addArranging();
    addSeparator();
    addTools();

    connect(&editor_, &Editor::menuRequested, this, &EditMenu::showContextMenu);
    connect(&canvas_.session(), &Session::selectionChanged, this, &EditMenu::enableActions);
    enableActions();
}

void EditMenu::addHistory()
{
    QUndoStack& history = canvas_.session().history();
    // In the middle of a gesture, the gesture is what is undone.
    QAction* undo =
        addCommand(*this, {"&Undo", "Take back the last change.", QKeySequence::Undo, "undo"}, [this, &history] {
            if (!editor_.abandon())
                history.undo();
        });
    QAction* redo = addCommand(*this, {"&Redo", "Make the change again.", Qt::CTRL | Qt::SHIFT | Qt::Key_Z, "redo"},
                               [this, &history] {
                                   editor_.abandon();
                                   history.redo();
                               });
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    history_ = {undo, redo};

    const auto follow = [undo, redo, &history] {
        undo->setEnabled(history.canUndo());
        redo->setEnabled(history.canRedo());
        undo->setText(("&Undo " + plainMenuText(history.undoText())).trimmed());
        redo->setText(("&Redo " + plainMenuText(history.redoText())).trimmed());
    };
    connect(&history, &QUndoStack::indexChanged, this, follow);
    follow();
}

void EditMenu::addClipboard()
{
    const auto erase = [this](const QString& verb) { edit(verb, &Draft::erase); };
    onSelection_ << addCommand(*this, {"Cu&t", "Move the selection to the clipboard.", QKeySequence::Cut},
                               [this, erase] {
                                   copy();
                                   erase("Cut");
                               });
    onSelection_ << addCommand(*this, {"&Copy", "Copy the selection, as rows of a scene table.", QKeySequence::Copy},
                               [this] { copy(); });
    onScene_ << addCommand(*this, {"&Paste", "Add the objects on the clipboard, at the pointer.", QKeySequence::Paste},
                           [this] { paste(editor_.hover()); });
    onSelection_ << addCommand(*this, {"Dupl&icate", "Add a copy of the selection beside it.", Qt::CTRL | Qt::Key_D},
                               [this] { insertBeside(canvas_.draft().extract(), {}, "Duplicate"); });
    onSelection_ << addCommand(*this, {"&Delete", "Remove the selection.", Qt::Key_Delete},
                               [erase] { erase("Delete"); });
    onSelection_.last()->setShortcuts({Qt::Key_Delete, Qt::Key_Backspace});
    onScene_ << addCommand(*this, {"Select &All", "Select every object.", QKeySequence::SelectAll},
                           [this] { canvas_.session().setSelection(allItems(canvas_.scene())); });
}

void EditMenu::addArranging()
{
    const auto addTurn = [this](const ActionSpec& spec, double degrees) {
        turns_ << addCommand(*this, spec, [this, degrees] {
            edit("Rotate", [&](Draft& d) { d.rotate(centreOf(d.scene, d.selection), models::toRadians(degrees)); });
        });
    };
    addTurn({"Rotate &Left", "Turn the selection 15° anticlockwise about its middle.", Qt::Key_BracketLeft}, 15);
    addTurn({"Rotate Ri&ght", "Turn the selection 15° clockwise about its middle.", Qt::Key_BracketRight}, -15);

    loop_ = addCommand(
        *this, {"Path Is a L&oop", "Lead the path back to its start. Select it to set the laps.", Qt::Key_L}, [this] {
            editor_.abandon();
            Draft draft = canvas_.draft();
            const bool opens = draft.scene.isLoop();
            draft.scene.laps = opens ? 0 : 1;
            draft.selection = wholePath(draft.scene);
            canvas_.commit(std::move(draft), opens ? "Open Loop" : "Close Loop");
            enableActions();
        });
    loop_->setCheckable(true);

    canvas_.snapping = QSettings().value("edit/snap").toBool();
    snap_ =
        addToggle(*this, {"S&nap to Grid", "Place points on the fine grid, which follows the zoom.", Qt::Key_G, "snap"},
                  canvas_.snapping, [this](bool on) {
                      QSettings().setValue("edit/snap", on);
                      canvas_.snapping = on;
                      canvas_.map().update();
                  });
    onScene_ << snap_;
}

void EditMenu::addTools()
{
    QMenu* menu = addMenu("Tool&s");
    auto* group = new QActionGroup(this);
    for (const std::unique_ptr<Tool>& tool : editor_.tools()) {
        const auto kind = static_cast<ToolKind>(tools_.size());
        tools_ << addCommand(*menu, tool->spec(), [this, kind] {
            editor_.setTool(kind);
            canvas_.map().setFocus();
        });
        group->addAction(tools_.last())->setCheckable(true);
    }
    onScene_ << tools_;
    connect(&editor_, &Editor::toolChanged, this,
            [this] { tools_[static_cast<int>(editor_.toolKind())]->setChecked(true); });
}

void EditMenu::addTo(QToolBar& bar)
{
    bar.addActions(history_);
    bar.addSeparator();
    bar.addActions(tools_);
    bar.addAction(snap_);

    auto* count = new QSpinBox;
    count->setObjectName("scatter count");
    count->setToolTip("How many beacons one drag scatters.");
    count->setRange(1, static_cast<int>(limits::sceneObjects));
    count->setValue(static_cast<int>(canvas_.scatterCount));
    count->setSuffix(" beacons");
    connect(count, &QSpinBox::valueChanged, this,
            [this](int n) { canvas_.scatterCount = static_cast<std::size_t>(n); });
    QAction* shown = bar.addWidget(count);
    shown->setVisible(false);
    connect(&editor_, &Editor::toolChanged, shown,
            [this, shown] { shown->setVisible(editor_.toolKind() == ToolKind::Scatter); });
}

void EditMenu::enableActions()
{
    const Scene* scene = canvas_.session().scene();
    const std::size_t selected = canvas_.session().selection().size();
    for (QAction* action : std::as_const(onScene_))
        action->setEnabled(scene != nullptr);
    for (QAction* action : std::as_const(onSelection_))
        action->setEnabled(selected > 0);
    for (QAction* action : std::as_const(turns_))
        action->setEnabled(selected > 1);
    loop_->setEnabled(scene && scene->waypoints.size() > 2);
    loop_->setChecked(scene && scene->isLoop());
}

void EditMenu::showContextMenu(const Hit& hit, const Pointer& pointer, QPoint onScreen)
{
    auto* menu = new QMenu(parentWidget());
    menu->setObjectName("context menu");
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const Eigen::Vector2d place = canvas_.placed(pointer.point);

    if (hit.isOnLine()) {
        const QString what = hit.part == HitPart::Curve ? "Add Waypoint" : "Add Corner";
        addCommand(*menu, {what + " Here", "Put a new point into this line."},
                   [this, hit, what] { canvas_.commit(canvas_.withPointAt(hit), what); });
    }
    if (hit.part != HitPart::Point)
        addCommand(*menu, {"Add Beacon Here", "Place a beacon at the pointer."}, [this, place] {
            insertBeside({.beacons = {{{}, place}}}, place, "Add");
        });
    addCommand(*menu, {"Paste Here", "Add the objects on the clipboard."}, [this, place] { paste(place); });
    if (hit.part != HitPart::Nothing) {
        menu->addSeparator();
        menu->addActions(onSelection_);
        if (canvas_.session().selection().size() > 1)
            menu->addActions(turns_);
    }
    menu->addSeparator();
    if (hit.part == HitPart::Nothing || hit.item.kind == ItemKind::Waypoint)
        menu->addAction(loop_);
    menu->addAction(snap_);
    menu->addSeparator();
    emit contextMenuMade(*menu);
    menu->popup(onScreen);
}

void EditMenu::edit(const QString& verb, const std::function<void(Draft&)>& change)
{
    editor_.abandon();
    Draft draft = canvas_.draft();
    if (draft.selection.empty())
        return;
    const QString what = verb + ' ' + nounFor(draft.scene, draft.selection);
    change(draft);
    canvas_.commit(std::move(draft), what);
}

void EditMenu::copy()
{
    QGuiApplication::clipboard()->setText(QString::fromUtf8(toSceneTable(canvas_.draft().extract())));
}

void EditMenu::paste(const std::optional<Eigen::Vector2d>& place)
{
    try {
        QStringList notes;
        const TextFile text("the clipboard", QGuiApplication::clipboard()->text().toUtf8());
        insertBeside(readSceneTable(text, notes), place, "Paste");
    } catch (const InputError& error) {
        emit canvas_.notice("Nothing was pasted from " + error.message() + '.');
    }
}

void EditMenu::insertBeside(Scene fragment, const std::optional<Eigen::Vector2d>& place, const QString& verb)
{
    editor_.abandon();
    Draft draft = canvas_.draft();
    const bool wasEmpty = draft.scene == Scene();
    draft.insert(std::move(fragment));
    if (draft.selection.empty()) {
        emit canvas_.notice("There is nothing to add: a wall needs two corners.");
        return;
    }
    if (place)
        draft.move(canvas_.placed(*place - centreOf(draft.scene, draft.selection)));
    else if (!wasEmpty)
        draft.move(canvas_.placed(Eigen::Vector2d(1, -1) * canvas_.metres(20)));
    const QString what = verb + ' ' + nounFor(draft.scene, draft.selection);
    canvas_.commit(std::move(draft), what);
}

} // namespace rhoscope::ui

#include "moc_edit_menu.cpp"
