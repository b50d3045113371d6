#pragma once

#include "drive_builder.h"
#include "rhoscope/text/table.h"

// A table of odometry holds speeds, or poses, or the increments between poses.

namespace rhoscope {

Column logTimeColumn();

/// Whether it has a header with those columns.
bool hasTableHeader(const TextFile& file, const std::vector<Column>& columns);

/// Whether the header is one of speeds or of increments. One of poses could as well be the truth's.
bool looksLikeOdometry(const TextFile& file);

/// What reading the table has left out or taken for granted.
QStringList tableNotes(const Table& table);

/// Adds the rows to a builder that has its sightings already, and returns notes. Throws InputError.
QStringList readOdometryTable(const TextFile& file, DriveBuilder& builder);

} // namespace rhoscope
