#include "rhoscope/text/csv.h"

#include <QRegularExpression>

namespace rhoscope {
namespace {

/// Apostrophes count too, so that a text that begins with one reads back as it was.
bool needsGuard(const QString& text)
{
    static const QRegularExpression formula(R"(\A'*[=+\-@\t\r])");
    return formula.match(text).hasMatch();
}

} // namespace

QString csvCell(const QString& text)
{
    static const QRegularExpression special(R"([",;\n\r\t]|\A[\s\x{A0}\x{FEFF}]|[\s\x{A0}\x{FEFF}]\z)");
    QString cell = needsGuard(text) ? '\'' + text : text;
    return special.match(cell).hasMatch() ? '"' + cell.replace('"', "\"\"") + '"' : cell;
}

QString withoutFormulaGuard(const QString& cell)
{
    return cell.startsWith('\'') && needsGuard(cell) ? cell.mid(1) : cell;
}

} // namespace rhoscope
