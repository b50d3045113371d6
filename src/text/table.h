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

    /// Whether some row near the top names all these columns, whatever else is wrong with it.
    static bool hasHeading(const TextFile& file, std::vector<Column> columns);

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
    /// Whether the header, or a row of units under it, names its unit.
    bool statesUnit(std::size_t column) const { return found_[column]->statesUnit; }
    /// In SI units. Throws InputError.
    double number(std::size_t column);

    Place place() const { return records_.place(); }
    Place place(std::size_t column) const;

    /// The headings that no column claimed.
    const QStringList& otherHeadings() const { return otherHeadings_; }

    /// What was irregular in the rows so far: a row of units, or a column with decimal commas.
    QStringList notes() const { return notes_ + records_.notes(); }

private:
    struct Found {
        std::size_t field;
        double scale;
        std::string name;
        bool statesUnit;
    };

    Table(const TextFile& file, std::vector<Column> columns);
    /// Moves to the header, and returns its headings.
    QStringList findHeader(const TextFile& file, const QString& kind);
    void adoptUnitRow();

    QStringList missingFrom(const QStringList& headings) const;
    void adoptHeader(const QStringList& headings);

    std::vector<Column> columns_;
    Records records_;
    std::vector<std::optional<Found>> found_;
    std::vector<std::string> header_;
    QStringList otherHeadings_;
    QStringList notes_;
};

} // namespace rhoscope
