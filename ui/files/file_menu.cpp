#include "file_menu.h"

#include "rhoscope/core/limits.h"
#include "rhoscope/scene/hard_scene.h"
#include "rhoscope/ui/widgets/actions.h"
#include "rhoscope/ui/widgets/dialogs.h"
#include "rhoscope/ui/widgets/form_dialog.h"

#include <QFileInfo>

namespace rhoscope::ui {

FileMenu::FileMenu(Session& session, DocumentFiles& files, QWidget* window)
    : QMenu("&File", window), session_(session), files_(files)
{
    addOpening();
    addSeparator();
    addSaving();
    addSeparator();
    addCommand(*this, {"&Quit", "Close Rhoscope.", Qt::CTRL | Qt::Key_Q}, [window] { window->close(); });
}

void FileMenu::addOpening()
{
    toolBarActions_ << addCommand(*this, {"&New Scene", "Draw a scene from nothing.", QKeySequence::New, "new"},
                                  [this] { files_.newScene(); });
    toolBarActions_ << addCommand(
        *this, {"&Open…", "Open a document, or import a scene table or a log.", QKeySequence::Open, "open"}, [this] {
            const QString path = askToOpen(
                parentWidget(), "Open",
                "Documents, studies, scene tables and logs (*.rscene *.rstudy *.csv *.tsv *.g2o *.txt *.dat *.yaml)");
            if (!path.isEmpty())
                files_.open(path);
        });

    addCommand(*this, {"Open &Folder…", "Open a log that is a folder of files.", Qt::CTRL | Qt::SHIFT | Qt::Key_O},
               [this] {
                   if (const QString path = askForFolder(parentWidget(), "Open a Log"); !path.isEmpty())
                       files_.open(path);
               });

    QMenu* recent = addMenu("Open &Recent");
    recent->setObjectName("recent");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { listRecent(*recent); });

    QMenu* examples = addMenu("&Examples");
    for (const Example& example : Example::all())
        addCommand(*examples, {plainMenuText(example.title), example.document.description},
                   [this, example] { files_.open(example); });

    addCommand(*this, {"New &Hard Scene…", "Generate a scene that is meant to break a filter."}, [this] {
        const ParameterSpec number{"number",
                                   "Number",
                                   ParameterSpec::Type::Integer,
                                   1.0,
                                   0,
                                   limits::seed,
                                   "",
                                   {},
                                   {},
                                   "The same number always gives the same scene."};
        const ParameterSpec laps{.key = "laps",
                                 .label = "Long laps",
                                 .type = ParameterSpec::Type::Flag,
                                 .defaultValue = false,
                                 .help = "Laps with much drift, and beacons at only a few places. On the command line "
                                         "these have the numbers under zero."};
        if (const auto values = askForValues(parentWidget(), "New Hard Scene",
                                             "Beacons dead ahead, blind corners, long gaps, ranges from 2 m to 5 km, "
                                             "sparse sightings, laps and high noise.",
                                             {number, laps})) {
            const auto chosen = static_cast<std::int64_t>(values->number("number"));
            HardScene hard = hardScene(values->flag("laps") ? -std::max<std::int64_t>(chosen, 1) : chosen);
            files_.newScene(std::move(hard.scene), hard.settings);
        }
    });
    QAction* truth = addCommand(*this, {"Open &Truth…", "Compare the run of a log with a true trajectory."},
                                [this] { files_.askForTruth(); });
    connect(&session_, &Session::opened, this, [this, truth] { truth->setEnabled(!session_.scene()); });
}

void FileMenu::addSaving()
{
    toolBarActions_ << addCommand(
        *this, {"&Save", "Save the scene with its filters, seed, step and selection.", QKeySequence::Save, "save"},
        [this] { files_.save(); });
    addCommand(*this, {"Save &As…", "Save the document under another name.", Qt::CTRL | Qt::SHIFT | Qt::Key_S},
               [this] { files_.saveAs(); });

    export_ = addMenu("E&xport");
    QAction* table = addCommand(*export_, {"Scene &Table…", "Write the objects of the scene as CSV."},
                                [this] { files_.exportTable(); });
    addCommand(*export_, {"Log as &g2o…", "Write the odometry and the bearings that the filter is given."},
               [this] { files_.exportLog(); });
    addCommand(*export_,
               {"&Log as Tables…", "Write the same as a folder of CSV files with the truth, or a camera's tracks."},
               [this] { files_.exportLogTables(); });
    connect(&session_, &Session::opened, this, [this, table] { table->setEnabled(session_.scene() != nullptr); });
}

void FileMenu::listRecent(QMenu& menu)
{
    menu.clear();
    for (const QString& path : DocumentFiles::recentFiles())
        addCommand(menu, {plainMenuText(QFileInfo(path).fileName()), path}, [this, path] { files_.open(path); });
    if (menu.isEmpty())
        menu.addAction("No files yet")->setEnabled(false);
}

} // namespace rhoscope::ui

#include "moc_file_menu.cpp"
