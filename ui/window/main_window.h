#pragma once

#include "rhoscope/ui/session/player.h"
#include "rhoscope/ui/window/docks.h"
#include "rhoscope/ui/window/file_menu.h"

#include <QMainWindow>

namespace rhoscope::ui {

/// Connects the parts of the window, and does nothing else.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(PluginHost plugins);
    ~MainWindow() override;

    void launch(const Launch& launch) { files_->open(launch); }

    Session& session() { return session_; }

    /// Whether nothing is being read, run or replayed.
    bool isSettled() const { return !files_->isReading() && session_.isSettled(); }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    Session session_;
    Player player_;
    FileMenu* files_;
    std::optional<Docks> docks_;
};

} // namespace rhoscope::ui
