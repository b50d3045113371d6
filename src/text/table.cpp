#include "rhoscope/text/table.h"

#include "rhoscope/core/number.h"
#include "rhoscope/text/csv.h"

#include <QFileInfo>

#include <algorithm>

namespace rhoscope {
namespace {

constexpr int titleRows = 200;
constexpr std::size_t mostHeadings = 1000;

std::string candidateSeparators(const TextFile& file)
{
    std::string_view text = file.text();
    if (text.starts_with('"'))
        text.remove_prefix(1);
    if (text.size() > 4 && fromUtf8(text.substr(0, 4)).toLower() == "sep=")
        return {text[4]};
    return {',', ';', '\t', '|', Records::whitespace};
}

QStringList headingsOf(const Records& records, char separator)
{
    QStringList headings;
    for (std::size_t field = 0; field < std::min(records.size(), mostHeadings); ++field) {
        const QString text = fromUtf8(records.text(field).substr(0, 200));
        const bool isUnit = text.startsWith('(') || text.startsWith('[');
        if (separator == Records::whitespace && isUnit && !headings.isEmpty())
            headings.last() += ' ' + text;
        else
            headings << text;
    }
    return headings;
}

double unitScale(const Column& column, const QString& unit, const Place& place)
{
    if (const std::optional<double> scale = column.scale(unit))
        return *scale;
    throw InputError(
        place,
        QString("%1 is in %2, but must be in %3").arg(column.names.first(), quoted(unit), listOf(column.units())));
}

/// "m" for "[m]". Empty for a dash, which stands for no unit.
QString unitInCell(std::string_view cell)
{
    QString unit = fromUtf8(cell.substr(0, 200)).toLower();
    if ((unit.startsWith('[') && unit.endsWith(']')) || (unit.startsWith('(') && unit.endsWith(')')))
        unit = unit.mid(1, unit.size() - 2).trimmed();
    return unit == "-" ? QString() : unit;
}

} // namespace

Table::Table(const TextFile& file, std::vector<Column> columns)
    : columns_(std::move(columns)), records_(file, ','), found_(columns_.size())
{
}

Table::Table(const TextFile& file, std::vector<Column> columns, const QString& kind) : Table(file, std::move(columns))
{
    adoptHeader(findHeader(file, kind));
    adoptUnitRow();
}

bool Table::hasHeading(const TextFile& file, std::vector<Column> columns)
{
    for (Column& column : columns)
        column.required = true;
    try {
        Table(file, std::move(columns)).findHeader(file, {});
        return true;
    } catch (const InputError&) {
        return false;
    }
}

QStringList Table::findHeader(const TextFile& file, const QString& kind)
{
    const QStringList required = missingFrom({});
    QStringList fewestMissing = required;
    Place nearest{file.name()};

    struct Header {
        Records records;
        QStringList headings;
    };
    std::optional<Header> best;

    for (const char separator : candidateSeparators(file)) {
        Records records(file, separator);
        try {
            for (int row = 0; row < titleRows && records.nextWithComments(); ++row) {
                const QStringList headings = headingsOf(records, separator);
                const QStringList missing = missingFrom(headings);
                if (missing.isEmpty()) {
                    // A comment that names the columns is the header only if no other row is.
                    if (!best || !records.isComment())
                        best = Header{records, headings};
                    if (!records.isComment())
                        break;
                } else if (missing.size() < fewestMissing.size()) {
                    fewestMissing = missing;
                    nearest = records.place();
                }
            }
        } catch (const InputError&) {
            // Quotes that make no sense rule out this separator only.
        }
        if (best && !best->records.isComment())
            break;
    }

    if (!best) {
        const QString lack =
            nearest.line > 0 ? "the header has no column " + listOf(fewestMissing) : QString("no header was found");
        throw InputError(nearest, QString("%1; %2 needs the columns %3").arg(lack, kind, listOf(required, "and")));
    }
    records_ = best->records;
    return best->headings;
}

QStringList Table::missingFrom(const QStringList& headings) const
{
    QStringList missing;
    for (const Column& column : columns_)
        if (column.required &&
            std::ranges::none_of(headings, [&](const QString& h) { return column.match(h).has_value(); }))
            missing << column.names.first();
    return missing;
}

void Table::adoptHeader(const QStringList& headings)
{
    for (std::size_t field = 0; field < static_cast<std::size_t>(headings.size()); ++field) {
        const QString& heading = headings[static_cast<qsizetype>(field)];
        header_.push_back(heading.toStdString());
        const auto column =
            std::ranges::find_if(columns_, [&](const Column& c) { return c.match(heading).has_value(); });
        if (column == columns_.end()) {
            if (!heading.isEmpty())
                otherHeadings_ << heading;
            continue;
        }

        const QString& name = column->names.first();
        const QString unit = *column->match(heading);
        const double scale = unitScale(*column, unit, records_.place(field));
        std::optional<Found>& found = found_[static_cast<std::size_t>(column - columns_.begin())];
        if (found)
            throw InputError(records_.place(field),
                             QString("column %1 is %2 too; keep one of the two").arg(found->field + 1).arg(name));
        found = Found{field, scale, name.toStdString(), !unit.isEmpty()};
    }
}

/// The row under the header is one of units if a column of quantities has its unit there, and none has a number,
/// or if it holds only dashes.
void Table::adoptUnitRow()
{
    Records row = records_;
    try {
        if (!row.nextWithComments())
            return;
    } catch (const InputError&) {
        return; // reading the rows will report it
    }
    std::vector<std::size_t> measured;
    for (std::size_t column = 0; column < columns_.size(); ++column)
        if (has(column) && !columns_[column].units().isEmpty())
            measured.push_back(column);
    std::ranges::sort(measured, {}, [&](std::size_t column) { return found_[column]->field; });
    // Between spaces, a column without a unit leaves no empty cell.
    const bool isShort = row.separator() == Records::whitespace && row.size() != header_.size();
    if (isShort && row.size() != measured.size())
        return;
    const auto fieldOf = [&](std::size_t i) { return isShort ? i : found_[measured[i]]->field; };

    std::size_t known = 0;
    for (std::size_t i = 0; i < measured.size(); ++i) {
        const QString unit = unitInCell(row.text(fieldOf(i)));
        const bool isKnown = columns_[measured[i]].scale(unit).has_value();
        if (!isKnown && (row.isComment() || parseNumber(QString(unit).replace(',', '.').toStdString())))
            return;
        known += isKnown && !unit.isEmpty() ? 1 : 0;
    }
    bool isDashes = !row.isComment();
    for (std::size_t field = 0; isDashes && field < row.size(); ++field)
        isDashes = unitInCell(row.text(field)).isEmpty();
    if (known == 0 && !isDashes)
        return;

    for (std::size_t i = 0; i < measured.size(); ++i) {
        const QString unit = unitInCell(row.text(fieldOf(i)));
        if (unit.isEmpty())
            continue;
        Found& found = *found_[measured[i]];
        const double scale = unitScale(columns_[measured[i]], unit, row.place(fieldOf(i)));
        if (found.statesUnit && scale != found.scale)
            throw InputError(
                row.place(fieldOf(i)),
                QString("%1 is in %2 here, but the header names another unit").arg(fromUtf8(found.name), quoted(unit)));
        found.scale = scale;
        found.statesUnit = true;
    }
    notes_ << QString("Took the units of %1 from line %2.")
                  .arg(QFileInfo(row.place().file).fileName(), QString::number(row.line()));
    records_ = row;
}

bool Table::next()
{
    while (records_.next()) {
        if (records_.size() > header_.size())
            throw InputError(records_.place(header_.size()),
                             QString("the row has %1, but the header has %2; is there a separator inside a value?")
                                 .arg(countOf(records_.size(), "field"), QString::number(header_.size())));
        // Files that were joined repeat their header.
        bool isHeader = true;
        for (std::size_t field = 0; isHeader && field < header_.size(); ++field)
            isHeader = records_.text(field) == header_[field];
        if (!isHeader)
            return true;
    }
    records_.checkDecimalMarks();
    return false;
}

QString Table::text(std::size_t column) const
{
    return has(column) ? withoutFormulaGuard(fromUtf8(records_.text(found_[column]->field))) : QString();
}

bool Table::flag(std::size_t column) const
{
    const QString word = text(column).toLower().replace(',', '.');
    if (const std::optional<double> number = parseNumber(word.toStdString()); number == 0.0 || number == 1.0)
        return *number == 1;
    if (!QStringList{"true", "false", "yes", "no"}.contains(word))
        throw InputError(
            place(column),
            QString("%1 is %2, but must be 1 or 0").arg(columns_[column].names.first(), quoted(text(column))));
    return word == "true" || word == "yes";
}

double Table::number(std::size_t column)
{
    const Found& found = found_[column].value();
    if (columns_[column].quantity == Dimension::Length)
        return records_.coordinate(found.field, found.name, found.scale);
    return records_.number(found.field, found.name) * found.scale;
}

Place Table::place(std::size_t column) const
{
    return has(column) ? records_.place(found_[column]->field) : records_.place();
}

} // namespace rhoscope
