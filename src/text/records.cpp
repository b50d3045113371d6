#include "rhoscope/text/records.h"

#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"

#include <QFileInfo>

#include <algorithm>
#include <cmath>

namespace rhoscope {
namespace {

bool isBlank(char character)
{
    return character == ' ' || character == '\t';
}

std::string_view trimmed(std::string_view text)
{
    // The no-break space and the byte-order mark arrive by pasting and by joining files.
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        if (text.empty() || (text.front() > ' ' && text.back() > ' '))
            break;
        for (const std::string_view space : {" ", "\t", "\u00A0", "\uFEFF"}) {
            if (text.starts_with(space))
                text.remove_prefix(space.size());
            if (text.ends_with(space))
                text.remove_suffix(space.size());
        }
    }
    return text;
}

std::size_t commentMarkLength(std::string_view text)
{
    if (text.starts_with("//"))
        return 2;
    // What a spreadsheet leaves in place of a value is a damaged cell, and its row must not vanish.
    for (const std::string_view error : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"})
        if (text.starts_with(error))
            return 0;
    return text.starts_with('#') || text.starts_with('%') ? 1 : 0;
}

} // namespace

Records Records::ofNumbers(const TextFile& file)
{
    constexpr int titleRows = 20;
    const auto isNumber = [](std::string_view field) {
        std::string text(field);
        std::ranges::replace(text, ',', '.');
        return parseNumber(text).has_value();
    };
    std::optional<Records> best;
    std::size_t bestLine = SIZE_MAX;
    for (const char separator : {whitespace, ';', ','}) {
        Records records(file, separator);
        try {
            for (int row = 0; row < titleRows; ++row) {
                const Records before = records;
                if (!records.next() || records.line() >= bestLine)
                    break;
                // A row that begins with a number is data, though the rest of it may be at fault.
                // So is one with numbers in all but its first field.
                const bool restAreNumbers = records.size() > 2 &&
                                            std::all_of(records.fields_.begin() + 1, records.fields_.end(), isNumber) &&
                                            (records.size() > 3 || records.text(2).find('.') != std::string_view::npos);
                if (restAreNumbers ||
                    (records.size() > 1 && isNumber(records.text(0)) && !records.text(0).ends_with(','))) {
                    best = before;
                    bestLine = records.line();
                }
            }
        } catch (const InputError&) {
            // Quotes that make no sense rule out this separator only.
        }
    }
    return best.value_or(Records(file, whitespace));
}

bool Records::next()
{
    return advance(false);
}

bool Records::nextWithComments()
{
    return advance(true);
}

bool Records::advance(bool withComments)
{
    while (!rest_.empty()) {
        line_ = nextLine_;
        const std::size_t indent = std::min(rest_.find_first_not_of(" \t"), rest_.size());
        const std::size_t mark = commentMarkLength(rest_.substr(indent));
        isComment_ = mark > 0;
        if (isComment_)
            rest_.remove_prefix(withComments ? indent + mark : std::min(rest_.find('\n'), rest_.size()));
        splitRow();
        // A spreadsheet puts quotes around a comment that holds its separator.
        if (!fields_.empty() && (withComments || commentMarkLength(fields_.front()) == 0))
            return true;
    }
    return false;
}

void Records::splitRow()
{
    fields_.clear();
    unescaped_.clear();
    const auto separates = [&](char c) { return separator_ == whitespace ? isBlank(c) : c == separator_; };
    for (bool more = true; more;) {
        while (!rest_.empty() && isBlank(rest_.front()) && (separator_ != '\t' || rest_.front() != '\t'))
            rest_.remove_prefix(1);
        const bool isQuoted = rest_.starts_with('"');
        const std::string_view inQuotes = isQuoted ? takeQuoted() : std::string_view();

        std::size_t end = 0;
        while (end < rest_.size() && rest_[end] != '\n' && !separates(rest_[end]))
            ++end;
        const std::string_view bare = trimmed(rest_.substr(0, end));
        if (isQuoted && !bare.empty())
            throw InputError(place(fields_.size()), "there is text after the closing quote");
        fields_.push_back(isQuoted ? inQuotes : bare);

        more = end < rest_.size() && rest_[end] != '\n';
        rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    ++nextLine_;
    while (!fields_.empty() && fields_.back().empty())
        fields_.pop_back();
}

std::string_view Records::takeQuoted()
{
    std::string& text = unescaped_.emplace_back();
    do {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos)
            throw InputError(place(fields_.size()), "a quote is opened and never closed");
        text += rest_.substr(1, close);
        rest_.remove_prefix(close + 1);
    } while (rest_.starts_with('"'));
    text.pop_back();
    nextLine_ += static_cast<std::size_t>(std::ranges::count(text, '\n'));
    return text;
}

double Records::number(std::size_t field, std::string_view what)
{
    const std::string_view given = trimmed(text(field));
    std::optional<double> value;
    const char mark = given.find(',') == std::string_view::npos ? '.' : ',';
    if (mark == '.') {
        value = parseNumber(given);
    } else {
        std::string withPoint(given);
        std::ranges::replace(withPoint, ',', '.');
        value = parseNumber(withPoint);
    }
    if (value) {
        constexpr std::size_t columnsOfKind = 64; // any further ones count as one
        if (given.find(mark) != std::string_view::npos)
            marks_.see(given, mark, rowKind_ * columnsOfKind + std::min(field, columnsOfKind - 1),
                       [&] { return place(field); });
        return *value;
    }
    if (given.empty())
        throw InputError(place(field), fromUtf8(what) + " is missing; it must be a number");
    throw InputError(
        place(field),
        QString("%1 is %2, but must be a finite number, such as -1234.5").arg(fromUtf8(what), quoted(fromUtf8(given))));
}

double Records::coordinate(std::size_t field, std::string_view what, double scale)
{
    const double value = number(field, what) * scale;
    if (!(std::abs(value) <= limits::coordinate))
        throw InputError(place(field), QString("%1 is %2 m, but must be within %3 m of zero")
                                           .arg(fromUtf8(what), roundedText(value, 9), exactText(limits::coordinate)));
    return value;
}

QStringList Records::notes() const
{
    const std::optional<Place> comma = marks_.strayComma();
    if (!comma)
        return {};
    return {QString("Read the commas in column %1 of %2 as decimal marks, from line %3; other columns have points.")
                .arg(QString::number(comma->column), QFileInfo(comma->file).fileName(), QString::number(comma->line))};
}

} // namespace rhoscope
