#pragma once

#include <QMenu>

namespace rhoscope::ui {

QMenu* makeHelpMenu(QWidget* window);

} // namespace rhoscope::ui
