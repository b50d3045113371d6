#include "page.h"

#include "rhoscope/core/error.h"

#include <QFileInfo>

namespace rhoscope::figure {

Format formatOf(const QString& path)
{
    const qsizetype index = QStringList{"svg", "pdf", "png", "csv"}.indexOf(QFileInfo(path).suffix().toLower());
    if (index < 0)
        throw InputError({path}, "the ending of the name chooses the format, and must be .svg, .pdf, .png or .csv");
    return static_cast<Format>(index);
}

QString framePath(const QString& path, std::size_t step, std::size_t lastStep)
{
    const qsizetype digits = std::max<qsizetype>(4, QString::number(lastStep).size());
    return QString(path).insert(path.lastIndexOf('.'), '-' + QString::number(step).rightJustified(digits, '0'));
}

} // namespace rhoscope::figure
