#include "rhoscope/ui/window/file_menu.h"

#include "rhoscope/ui/widgets/actions.h"
#include "rhoscope/ui/widgets/panel.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

namespace rhoscope::ui {
namespace {

const char* const firstExample = ":/scenes/street.csv";

} // namespace

FileMenu::FileMenu(Session& session, QWidget* window) : QMenu("&File", window), session_(session)
{
    open_ = addCommand(
        *this, {"&Open…", "Open a scene table, a g2o log or an iSAM log.", QKeySequence::Open, "open"}, [this] {
            if (const QString path = askForFile("Open a Scene or a Log", "Scenes and logs (*.csv *.tsv *.g2o *.txt)");
                !path.isEmpty())
                open({.path = path});
        });
    QAction* truth =
        addCommand(*this, {"Open &Truth…", "Compare the run of a log with a true trajectory from a TUM file."}, [this] {
            if (const QString path = askForFile("Open the Truth", "TUM trajectories (*.tum *.txt)"); !path.isEmpty())
                openTruth(path);
        });

    QMenu* examples = addMenu("&Examples");
    const auto addExample = [&](const ActionSpec& spec, const QString& path) {
        addCommand(*examples, spec, [this, path] { open({.path = path}); });
    };
    addExample({"&Street", "Three beacons nearly ahead, whose inverse depths go negative."}, firstExample);
    addExample({"&Dead Ahead", "The street with its first beacons in line with the path."}, ":/scenes/dead-ahead.csv");
    addExample({"&Loop", "Three laps around a block."}, ":/scenes/loop.csv");

    addSeparator();
    addCommand(*this, {"&Quit", "Close Rhoscope.", Qt::CTRL | Qt::Key_Q}, [window] { window->close(); });

    connect(&session_, &Session::setupChanged, this,
            [this, truth] { truth->setEnabled(session_.setup().input.recorded != nullptr); });
    connect(&reader_, &Worker::busyChanged, this, &FileMenu::readingChanged);
    connect(&reader_, &Worker::failed, this, &FileMenu::report);
}

void FileMenu::open(const Launch& launch)
{
    reader_.cancel();
    reader_.submit([this, launch](const Progress& /*progress*/) {
        Input input = Input::open(launch.path.isEmpty() ? firstExample : launch.path);
        for (const auto& [key, value] : launch.settings)
            input.settings[key] = value;
        ParameterValues(input.settingSpecs(), input.settings, "setting");
        if (!launch.truthPath.isEmpty())
            input.openTruth(launch.truthPath);
        const FilterSpec usual = input.scene ? FilterSpec::defaultForScenes() : FilterSpec::defaultForLogs();
        const Setup setup{input, launch.filter.value_or(usual), {launch.seed.value_or(Seed().value)}};
        return [this, setup] { session_.open(setup); };
    });
}

void FileMenu::openTruth(const QString& path)
{
    reader_.submit([this, path, input = session_.setup().input](const Progress& /*progress*/) mutable {
        input.openTruth(path);
        input.makeLog({}); // refuses a truth that shares no time with the log
        return [this, truth = input.truth] {
            Setup setup = session_.setup();
            setup.input.truth = truth;
            session_.change(setup);
        };
    });
}

QString FileMenu::askForFile(const QString& title, const QString& patterns)
{
    QSettings settings;
    QString path = QFileDialog::getOpenFileName(parentWidget(), title, settings.value("files/folder").toString(),
                                                patterns + ";;All files (*)");
    if (!path.isEmpty())
        settings.setValue("files/folder", QFileInfo(path).absolutePath());
    return path;
}

void FileMenu::report(const QString& message)
{
    auto* box =
        new QMessageBox(QMessageBox::Warning, "Cannot Open", asSentence(message), QMessageBox::Ok, parentWidget());
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
    if (!session_.setup().input.scene && !session_.setup().input.recorded)
        open({});
}

} // namespace rhoscope::ui
