#include "rhoscope/ui/window/docks.h"

#include "rhoscope/ui/editor/checks_panel.h"
#include "rhoscope/ui/editor/object_list.h"
#include "rhoscope/ui/editor/properties_panel.h"
#include "rhoscope/ui/inspector/depth_panel.h"
#include "rhoscope/ui/inspector/plot_tabs.h"
#include "rhoscope/ui/inspector/update_panel.h"
#include "rhoscope/ui/study/compare_panel.h"
#include "rhoscope/ui/study/failed_run_list.h"
#include "rhoscope/ui/theme/theme.h"
#include "rhoscope/ui/window/filter_controls.h"
#include "rhoscope/ui/window/settings_panel.h"

#include <QAction>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>

namespace rhoscope::ui {
namespace {

/// Raised when the set of docks changes, so that a saved arrangement of other docks is passed over.
constexpr int arrangementVersion = 1;

QWidget* scrolling(QWidget* content)
{
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setMinimumWidth(32 * area->fontMetrics().horizontalAdvance('n'));
    return area;
}

QTabWidget* namedTabs(const QString& name)
{
    auto* tabs = new QTabWidget;
    tabs->setObjectName(name);
    tabs->setDocumentMode(true);
    tabs->setUsesScrollButtons(false);
    return tabs;
}

QWidget* objectTabs(Editor& editor)
{
    QTabWidget* tabs = namedTabs("scene");
    tabs->addTab(new ObjectList(editor.canvas().session()), "Objects");
    tabs->addTab(scrolling(new PropertiesPanel(editor.canvas())), "Selection");
    tabs->addTab(new ChecksPanel(editor), "Checks");
    QObject::connect(&editor.checker(), &SceneChecker::changed, tabs, [tabs, &editor] {
        const SceneReport& report = editor.checker().report();
        tabs->setTabText(2, report.oddities.empty() ? "Checks" : QString("⚠ %1").arg(report.oddities.size()));
        tabs->setTabToolTip(2, plainToolTip(report.summary()));
    });
    return tabs;
}

QWidget* setupTabs(Session& session)
{
    QTabWidget* tabs = namedTabs("setup");
    tabs->addTab(scrolling(new FilterPanel(session)), "Filter");
    tabs->addTab(scrolling(new SettingsPanel(session)), "Settings");
    tabs->setTabToolTip(1, "The vehicle and the sensor, or the noise of a log");
    tabs->addTab(scrolling(new ComparePanel(session)), "Compare");
    QObject::connect(&session, &Session::opened, tabs, [tabs, &session] {
        if (!session.scene())
            tabs->setCurrentIndex(1); // a log's noise is the first thing to get right
    });
    return tabs;
}

} // namespace

Docks::Docks(QMainWindow& window, Editor& editor, StudyControl& study, FigureSource& figures, QAction& exactPosterior)
    : window_(window), objects_(add("Scene", "the list of objects, the selection and the checks", objectTabs(editor))),
      setup_(add("Setup", "the filter's parameters, and the settings of the vehicle and the sensor",
                 setupTabs(editor.canvas().session()))),
      depth_(add("Depth", "the depth inspector", new DepthPanel(editor.canvas().session(), exactPosterior))),
      update_(
          add("This step", "the stages and numbers of the current step", new UpdatePanel(editor.canvas().session()))),
      plots_(add("Plots", "the plots of the whole run", new PlotTabs(editor.canvas().session())))
{
    auto* plots = static_cast<QTabWidget*>(plots_->widget());
    for (const figure::FigureKind& kind : figure::runKinds())
        if (auto* page = plots->findChild<QWidget*>(kind.title))
            figures.attach(*page, {false, kind.name});
    figures.attach(*depth_->widget(), {false, "depth"});
    figures.attach(*objects_->findChild<ObjectList*>(), {false, "landmarks"});
    for (const char* table : {"sightings", "iterations"})
        figures.attach(*update_->findChild<QWidget*>(table), {false, table});
    auto* failed = new FailedRunList(study);
    plots->setTabToolTip(plots->addTab(failed, "Study"), "The failed and diverged runs of the study");
    const auto offerRuns = [plots, failed, &study] {
        plots->setTabVisible(plots->indexOf(failed), study.study() != nullptr);
    };
    QObject::connect(&study, &StudyControl::changed, plots, offerRuns);
    offerRuns();
    QObject::connect(&study, &StudyControl::failureOpened, plots, [plots, failed] { plots->setCurrentWidget(failed); });

    window_.setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    window_.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    window_.setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    window_.setDockNestingEnabled(true);
    plots_->setFeatures(plots_->features() | QDockWidget::DockWidgetVerticalTitleBar); // height is what a plot lacks
}

QDockWidget* Docks::add(const QString& title, const QString& help, QWidget* content)
{
    auto* dock = new QDockWidget(title, &window_);
    dock->setObjectName(title + " dock");
    dock->setWidget(content);
    dock->toggleViewAction()->setStatusTip("Show or hide " + help + '.');
    return dock;
}

QList<QAction*> Docks::toggles() const
{
    QList<QAction*> actions;
    for (const QDockWidget* dock : {objects_, setup_, depth_, update_, plots_})
        actions << dock->toggleViewAction();
    return actions;
}

void Docks::arrangeAsNew()
{
    const auto place = [this](Qt::DockWidgetArea area, std::initializer_list<QDockWidget*> docks) {
        for (QDockWidget* dock : docks) {
            window_.removeDockWidget(dock);
            dock->setFloating(false);
            window_.addDockWidget(area, dock, Qt::Vertical);
            dock->show();
        }
    };
    place(Qt::LeftDockWidgetArea, {objects_, setup_});
    place(Qt::RightDockWidgetArea, {depth_, update_});
    place(Qt::BottomDockWidgetArea, {plots_});

    const auto share = [](int whole, double part) { return qRound(whole * part); };
    const int width = window_.width();
    const int height = window_.height();
    window_.resizeDocks({objects_, depth_}, {share(width, 0.17), share(width, 0.35)}, Qt::Horizontal);
    window_.resizeDocks(
        {objects_, setup_, depth_, update_, plots_},
        {share(height, 0.35), share(height, 0.48), share(height, 0.54), share(height, 0.29), share(height, 0.26)},
        Qt::Vertical);
}

void Docks::restore()
{
    const QSettings settings;
    if (!window_.restoreGeometry(settings.value("window/geometry").toByteArray())) {
        const QSize wanted(1600, 960);
        window_.resize(wanted.boundedTo(window_.screen()->availableSize()));
        if (window_.size() != wanted)
            window_.setWindowState(Qt::WindowMaximized);
    }
    arrangeAsNew();
    window_.restoreState(settings.value("window/docks").toByteArray(), arrangementVersion);
}

void Docks::save() const
{
    QSettings settings;
    settings.setValue("window/geometry", window_.saveGeometry());
    settings.setValue("window/docks", window_.saveState(arrangementVersion));
}

} // namespace rhoscope::ui
