#pragma once

#include <QStringList>

namespace rhoscope {

/// A user's text as a CSV cell. What a spreadsheet would take for a formula gets an apostrophe before it.
QString csvCell(const QString& text);

/// The text of such a cell, once its quotes are off.
QString withoutFormulaGuard(const QString& cell);

} // namespace rhoscope
