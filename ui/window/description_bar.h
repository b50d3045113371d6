#pragma once

#include "rhoscope/ui/session/session.h"

#include <QWidget>

namespace rhoscope::ui {

/// What a document says to look for, or what was read and left out, until the user closes it.
QWidget* makeDescriptionBar(Session& session);

} // namespace rhoscope::ui
