#pragma once

#include "rhoscope/core/parameter.h"

#include <QWidget>

namespace rhoscope::ui {

/// Asks for a value of each declaration, starting from its default. Empty for Cancel.
std::optional<ParameterValues> askForValues(QWidget* parent, const QString& title, const QString& lead,
                                            const std::vector<ParameterSpec>& specs);

} // namespace rhoscope::ui
