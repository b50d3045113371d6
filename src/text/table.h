#pragma once

#include "rhoscope/text/column.h"
#include "rhoscope/text/records.h"

namespace rhoscope {

/// A table with a header, as people and spreadsheets save one. The separator is whichever makes a row near the top
/// read as a header with the required columns; what stands above that row is a title.
class Table {
public:
    /// Columns are then referred to by their index in `columns`. `kind` is for the InputError that is thrown when
    /// there is no such header: "a scene table".
    Table(const TextFile& file, std::vector<Column> columns, const QString& kind);

    /// False at the end. Throws InputError for a row that is longer than the header.
    bool next();

    bool has(std::size_t column) const { return found_[column].has_value(); }

    /// Empty for a column that the table lacks.
    QString text(std::size_t column) const;

    /// As it is in the file, and valid until the next row.
    std::string_view rawText(std::size_t column) const { return records_.text(found_[column]->field); }
    /// 1 or 0, true or false, yes or no. Throws InputError.
    bool flag(std::size_t column) const;
    /// What takes its unit to the SI unit.
    double scale(std::size_t column) const { return found_[column]->scale; }
    /// In SI units. Throws InputError.
    double number(std::size_t column);

    Place place() const { return records_.place(); }
    Place place(std::size_t column) const;

    /// The headings that no column claimed.
    const QStringList& otherHeadings() const { return otherHeadings_; }

private:
    struct Found {
        std::size_t field;
        double scale;
        std::string name;
    };

    QStringList missingFrom(const QStringList& headings) const;
    void adoptHeader(const QStringList& headings);

    std::vector<Column> columns_;
    Records records_;
    std::vector<std::optional<Found>> found_;
    std::vector<std::string> header_;
    QStringList otherHeadings_;
};

} // namespace rhoscope
