#pragma once

#include "rhoscope/ui/session/session.h"

#include <QDialog>

class QTextBrowser;
class QTreeWidget;

namespace rhoscope::ui {

/// Each plugin with its version, path and parameters, and each refused file with the reason.
class PluginDialog : public QDialog {
public:
    PluginDialog(Session& session, const std::function<void()>& askToLoad, QWidget* window);

private:
    void list(const PluginHost& host);

    QTreeWidget* files_;
    QTextBrowser* details_;
};

} // namespace rhoscope::ui
