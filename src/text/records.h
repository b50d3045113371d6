#pragma once

#include "rhoscope/core/error.h"
#include "rhoscope/text/decimal_marks.h"
#include "rhoscope/text/text_file.h"

#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace rhoscope {

/// Walks a text as rows of fields. It trims, unquotes, and passes over empty rows and trailing separators.
class Records {
public:
    /// As a separator, any run of spaces and tabs.
    static constexpr char whitespace = ' ';

    Records(const TextFile& file, char separator)
        : file_(&file), rest_(file.text()), separator_(separator), marks_(separator == ';')
    {
    }

    /// For a file of numbers that needs no header. It stands before the first row of them, past any title or header,
    /// with the separator that that row has.
    static Records ofNumbers(const TextFile& file);

    /// Moves to the next row that is not a comment. False at the end. Throws InputError for an unclosed quote.
    bool next();

    /// The same, but a comment is a row too, without its mark: a header is often written as one.
    bool nextWithComments();

    bool isComment() const { return isComment_; }
    std::size_t size() const { return fields_.size(); }

    /// Empty past the end of the row.
    std::string_view text(std::size_t field) const { return field < size() ? fields_[field] : std::string_view(); }

    /// A finite number, with a decimal point or a decimal comma. `what` names it in the InputError otherwise.
    double number(std::size_t field, std::string_view what);

    /// The same, within the limit on coordinates once it is multiplied by `scale`.
    double coordinate(std::size_t field, std::string_view what, double scale = 1);

    /// Throws InputError if the commas in the numbers so far could as well have grouped thousands.
    void checkDecimalMarks() const { marks_.check(); }

    /// For a file with several kinds of row, each with columns of its own. `kind` is a small number.
    void setRowKind(std::size_t kind) { rowKind_ = kind; }

    /// Says so, if a column has had decimal commas among columns with points.
    QStringList notes() const;

    char separator() const { return separator_; }

    std::size_t line() const { return line_; }
    Place place() const { return {file_->name(), line_}; }
    Place place(std::size_t field) const { return {file_->name(), line_, field + 1}; }

private:
    bool advance(bool withComments);
    void splitRow();
    std::string_view takeQuoted();

    const TextFile* file_;
    std::string_view rest_;
    char separator_;
    std::size_t line_ = 0;
    std::size_t nextLine_ = 1;
    bool isComment_ = false;
    std::vector<std::string_view> fields_;
    std::deque<std::string> unescaped_;

    std::size_t rowKind_ = 0;
    DecimalMarks marks_;
};

} // namespace rhoscope
