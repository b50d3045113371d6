#pragma once

#include "rhoscope/core/error.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

namespace rhoscope {

/// Follows the times of a file's rows, and then sorts the rows.
class RowOrder {
public:
    /// `where` is asked only for a fault. Throws InputError for a time that is too large for seconds.
    void see(double time, const std::function<Place()>& where);

    /// Throws InputError if more than a few rows are out of place, as when a clock began again or two logs were
    /// joined: sorting would shuffle one drive into another. A file that runs wholly backwards passes.
    void requireOneDrive() const;

    template <typename Row>
    void sort(std::vector<Row>& rows, QStringList& notes) const
    {
        if (!firstFault_)
            return;
        std::ranges::stable_sort(rows, {}, &Row::time);
        notes << note();
    }

private:
    QString note() const;

    std::size_t rows_ = 0;
    double previous_ = 0;
    bool everRises_ = false;
    std::vector<double> runEnds_; ///< the least time that ends a rising selection of rows, by its length
    std::optional<Place> firstFault_;
    QString firstFaultText_;
};

/// Throws InputError if `time` is too large to be in seconds.
void checkSeconds(double time, const std::function<Place()>& where);

} // namespace rhoscope
