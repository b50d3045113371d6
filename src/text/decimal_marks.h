#pragma once

#include "rhoscope/core/error.h"

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace rhoscope {

/// Watches the points and commas in a file's numbers, so that none that groups thousands is read as a decimal mark.
/// A column keeps to one mark. Columns may differ, if their own numbers leave no doubt.
class DecimalMarks {
public:
    using Locate = std::function<Place()>;

    /// Where semicolons separate the fields, a comma is taken for a decimal mark without further proof.
    explicit DecimalMarks(bool expectsCommas) : commaIsDecimal_(expectsCommas) {}

    /// Throws InputError if the column has had the other mark.
    void see(std::string_view number, char mark, std::size_t column, const Locate& where);

    /// Throws InputError if a mark so far could as well have grouped thousands.
    void check() const;

    /// The first decimal comma of a file that has decimal points too.
    std::optional<Place> strayComma() const { return firstPoint_ ? firstComma_ : std::nullopt; }

private:
    struct ColumnMark {
        char mark = 0;
        bool isDecimal = false; ///< beyond doubt
        QString firstNumber;
        Place place;
    };

    std::vector<ColumnMark> columns_;
    std::optional<Place> firstPoint_;
    std::optional<Place> firstComma_;
    bool pointIsDecimal_ = false;
    bool commaIsDecimal_;
};

} // namespace rhoscope
