#pragma once

#include <QIcon>

namespace rhoscope::ui {

/// One of resources/icons. It is drawn anew at every size, in the text colour of the palette of that moment.
QIcon icon(const QString& name);

} // namespace rhoscope::ui
