#pragma once

#include <QString>

namespace rhoscope::ui {

enum class Appearance { System, Light, Dark };

Appearance savedAppearance();

/// To the whole application, and remembers it.
void applyAppearance(Appearance appearance);

} // namespace rhoscope::ui
