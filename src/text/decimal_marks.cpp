#include "rhoscope/text/decimal_marks.h"

#include "rhoscope/core/number.h"

namespace rhoscope {
namespace {

/// Whether the mark of "12,345" could be grouping thousands.
bool looksGrouped(std::string_view text, char mark)
{
    const std::size_t at = text.find(mark);
    const std::size_t first = text.find_first_of("0123456789");
    return first < at && at - first <= 3 && text[first] != '0' && text.size() - at == 4 &&
           text.find_first_of("eE") == std::string_view::npos;
}

InputError mixedMarks(const Place& place, const QString& number, char mark, std::size_t otherLine)
{
    return {place, QString("%1 has a %2, but a number on line %3 has a %4; use one decimal mark, and no thousands "
                           "separator")
                       .arg(quoted(number), mark == ',' ? "comma" : "point", QString::number(otherLine),
                            mark == ',' ? "point" : "comma")};
}

} // namespace

void DecimalMarks::see(std::string_view number, char mark, std::size_t column, const Locate& where)
{
    if (column >= columns_.size())
        columns_.resize(column + 1);
    ColumnMark& seen = columns_[column];
    if (seen.mark == 0) {
        seen = {mark, false, fromUtf8(number), where()};
        if (std::optional<Place>& first = mark == ',' ? firstComma_ : firstPoint_; !first)
            first = seen.place;
    }
    if (seen.mark != mark)
        throw mixedMarks(where(), fromUtf8(number), mark, seen.place.line);
    if (!seen.isDecimal && !looksGrouped(number, mark)) {
        seen.isDecimal = true;
        (mark == ',' ? commaIsDecimal_ : pointIsDecimal_) = true;
    }
}

void DecimalMarks::check() const
{
    for (const ColumnMark& column : columns_) {
        if (column.mark == '.' && firstComma_ && !pointIsDecimal_)
            throw mixedMarks(column.place, column.firstNumber, '.', firstComma_->line);
        if (column.mark == ',' && firstPoint_ && !column.isDecimal)
            throw mixedMarks(column.place, column.firstNumber, ',', firstPoint_->line);
        if (column.mark == ',' && !commaIsDecimal_)
            throw InputError(column.place, quoted(column.firstNumber) +
                                               " could have a decimal comma or a thousands separator; write it "
                                               "with a decimal point and no grouping");
    }
}

} // namespace rhoscope
