#pragma once

#include "rhoscope/core/parameter.h"

namespace rhoscope {

/// A filter as the user names it: name[:key=value,...]. It means something even where that plugin is not installed.
struct FilterSpec {
    QString name;
    Assignments parameters;

    bool operator==(const FilterSpec&) const = default;

    /// Throws InputError.
    static FilterSpec parse(const QString& text);
    QString toString() const;

    /// What runs on a planar scene when the user has named no filter.
    static FilterSpec defaultForScenes();
};

/// Names for a legend, which leave out what all the filters share: "translate, second-order".
QStringList shortLabels(const std::vector<FilterSpec>& filters);

} // namespace rhoscope
