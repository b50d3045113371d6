#pragma once

#include "rhoscope/archive/archive.h"
#include "rhoscope/document/document.h"

#include <QDir>

// The stored form of a setup, which documents and studies share. These records are the file format: a change to one
// raises the format number of both, and the old shape is kept to migrate from.
namespace rhoscope::stored {

struct Point {
    double x = 0;
    double y = 0;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(x) & BOOST_SERIALIZATION_NVP(y);
    }
};

struct Waypoint {
    Point position;
    double height = 0;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(position) & BOOST_SERIALIZATION_NVP(height);
    }
};

struct Beacon {
    StoredText name;
    StoredText first_name;
    Point position;
    double height = 0;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(name) & BOOST_SERIALIZATION_NVP(first_name) &
            BOOST_SERIALIZATION_NVP(position);
        archive& BOOST_SERIALIZATION_NVP(height);
    }
};

struct Obstacle {
    StoredText name;
    std::uint32_t closed = 0;
    std::vector<Point> corners;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(name) & BOOST_SERIALIZATION_NVP(closed) & BOOST_SERIALIZATION_NVP(corners);
    }
};

/// As text, so that the parameters of a plugin that is not installed survive.
struct Assignment {
    StoredText key;
    StoredText value;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(key) & BOOST_SERIALIZATION_NVP(value);
    }
};

struct Filter {
    StoredText name;
    std::vector<Assignment> parameters;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(name) & BOOST_SERIALIZATION_NVP(parameters);
    }

    static Filter specimen() { return {{}, {{}}}; }
    static Filter of(const FilterSpec& spec);
    FilterSpec restored() const;
};

/// A scene, or else the path of a log.
struct Input {
    StoredText log;
    StoredText truth;
    std::vector<Assignment> settings;
    std::vector<Beacon> beacons;
    std::vector<Waypoint> waypoints;
    std::uint32_t laps = 0;
    std::vector<Obstacle> obstacles;

    void serialize(auto& archive, unsigned /*version*/)
    {
        archive& BOOST_SERIALIZATION_NVP(log) & BOOST_SERIALIZATION_NVP(truth) & BOOST_SERIALIZATION_NVP(settings);
        archive& BOOST_SERIALIZATION_NVP(beacons) & BOOST_SERIALIZATION_NVP(waypoints) & BOOST_SERIALIZATION_NVP(laps);
        archive& BOOST_SERIALIZATION_NVP(obstacles);
    }

    static Input specimen() { return {{}, {}, {{}}, {{}}, {{}}, 0, {{{}, 0, {{}}}}}; }

    /// Paths are relative to the folder of `file`.
    static Input of(const rhoscope::Input& input, const QString& file);

    /// Throws InputError.
    rhoscope::Input restored(const QString& file) const;
};

} // namespace rhoscope::stored

RHOSCOPE_RECORD(rhoscope::stored::Point)
RHOSCOPE_RECORD(rhoscope::stored::Waypoint)
RHOSCOPE_RECORD(rhoscope::stored::Beacon)
RHOSCOPE_RECORD(rhoscope::stored::Obstacle)
RHOSCOPE_RECORD(rhoscope::stored::Assignment)
RHOSCOPE_RECORD(rhoscope::stored::Filter)
RHOSCOPE_RECORD(rhoscope::stored::Input)
