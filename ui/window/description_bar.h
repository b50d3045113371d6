#pragma once

#include "rhoscope/ui/session/session.h"

#include <QWidget>

namespace rhoscope::ui {

/// What a document says to look for, until the user closes it.
QWidget* makeDescriptionBar(Session& session);

} // namespace rhoscope::ui
