#pragma once

#include "rhoscope/figure/moment.h"
#include "rhoscope/figure/style.h"

// The update in numbers.
namespace rhoscope::figure {

struct TextTable {
    struct Heading {
        QString title;
        QString help;
    };

    struct Row {
        QStringList cells;
        std::size_t key = 0; ///< the landmark or the stage that the row stands for
        Ink ink = Ink::Text;
        QString remark;
    };

    std::vector<Heading> headings;
    std::vector<Row> rows;
    QString emptyText;
};

/// A row for each sighting of the step, keyed by landmark.
TextTable sightingTable(const Moment& moment);

/// A row for the starting point and for each iteration, keyed by stage. It has none unless the update iterated.
TextTable iterationTable(const Moment& moment);

/// A row for each landmark of the log, keyed by landmark.
TextTable landmarkTable(const Moment& moment);

/// The likelihood of the update, and any numbers of the current stage.
QString updateSummary(const Moment& moment);

QString stageName(const StageDetail& stage);

/// "2.5e-1432" from a natural log that a double could not take the exponential of.
QString likelihoodText(double logLikelihood);

} // namespace rhoscope::figure
