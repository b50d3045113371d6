#include "rhoscope/ui/window/main_window.h"

#include "rhoscope/ui/inspector/narrator.h"
#include "rhoscope/ui/theme/icons.h"
#include "rhoscope/ui/window/appearance.h"
#include "rhoscope/ui/window/filter_controls.h"
#include "rhoscope/ui/window/help_menu.h"
#include "rhoscope/ui/window/status_bar.h"
#include "rhoscope/ui/window/transport_bar.h"
#include "rhoscope/ui/window/view_menu.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QMenuBar>

namespace rhoscope::ui {

MainWindow::MainWindow(PluginHost plugins)
    : session_(std::move(plugins)), player_(session_), files_(new FileMenu(session_, this))
{
    applyAppearance(savedAppearance());
    setWindowIcon(icon("rhoscope"));

    auto* map = new MapView(session_);
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(new Narrator(session_));
    column->addWidget(map, 1);

    auto* view = new ViewMenu(session_, *map, this);
    auto* run = new RunMenu(session_, player_, this);
    docks_.emplace(*this, session_, view->exactPosterior());
    view->addPanels(*docks_);
    for (QMenu* menu : std::initializer_list<QMenu*>{files_, view, run, makeHelpMenu(this)})
        menuBar()->addMenu(menu);

    QToolBar* tools = addToolBar("Tools");
    tools->setObjectName("tool bar");
    tools->setMovable(false);
    tools->setIconSize({20, 20});
    tools->addAction(files_->openAction());
    tools->addSeparator();
    tools->addActions(view->toolBarActions());
    tools->addSeparator();
    tools->addWidget(new FilterChooser(session_));
    tools->toggleViewAction()->setVisible(false);
    addToolBar(Qt::BottomToolBarArea, new TransportBar(session_, player_, *run));

    auto* status = new StatusBar(session_, run->cancelAction());
    setStatusBar(status);
    connect(map, &MapView::pointerMoved, status, &StatusBar::showPointer);
    connect(run, &RunMenu::notice, status, &StatusBar::showNotice);
    connect(files_, &FileMenu::readingChanged, status, [this, status] { status->setReading(files_->isReading()); });
    connect(&session_, &Session::opened, this,
            [this] { setWindowTitle(QFileInfo(session_.setup().input.path).fileName() + " - Rhoscope"); });

    docks_->restore();
    map->setFocus();
}

MainWindow::~MainWindow()
{
    // The widgets refer to the session, which as a member would be gone before QWidget deletes them.
    hide();
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
        delete child;
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    docks_->save();
    QMainWindow::closeEvent(event);
}

} // namespace rhoscope::ui
