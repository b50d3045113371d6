#pragma once

#include "rhoscope/scene/scene.h"

#include <optional>
#include <set>

// What an editor does to a scene, with no widgets.
namespace rhoscope {

enum class ItemKind { Beacon, Waypoint, Corner };

/// One point of a scene. A whole wall or building is all of its corners.
struct Item {
    ItemKind kind = ItemKind::Beacon;
    std::size_t index = 0; ///< of the beacon, the waypoint or the obstacle
    std::size_t corner = 0;

    auto operator<=>(const Item&) const = default; // NOLINT(modernize-use-nullptr): it misreads the default
};

using Selection = std::set<Item>;

bool exists(const Scene& scene, const Item& item);
const Eigen::Vector2d& positionOf(const Scene& scene, const Item& item);

Selection allItems(const Scene& scene);
Selection wholePath(const Scene& scene);
Selection wholeObstacle(const Scene& scene, std::size_t index);

/// The middle of the box around a selection that is not empty.
Eigen::Vector2d centreOf(const Scene& scene, const Selection& selection);

/// A scene with a selection in it. Every operation keeps the two consistent.
struct Draft {
    Scene scene;
    Selection selection;

    void move(const Eigen::Vector2d& shift);

    /// So that `item` lands exactly on `target`, which a shift could miss by rounding.
    void moveTo(const Item& item, const Eigen::Vector2d& target);

    void rotate(const Eigen::Vector2d& centre, double angle);

    /// A building left with two corners becomes a wall, and a wall left with one goes.
    void erase();

    /// The selection as a scene of its own.
    Scene extract() const;

    // Each of these selects what it adds.

    /// A name that is taken is replaced by a free one. Waypoints continue the path.
    void insert(Scene fragment);
    void insertWaypoint(std::size_t before, const Eigen::Vector2d& position);
    void insertCorner(std::size_t obstacle, std::size_t before, const Eigen::Vector2d& position);

    /// Evenly at random in a rectangle, but not inside a building. Fewer are added if buildings fill it.
    void scatter(const Eigen::Vector2d& corner, const Eigen::Vector2d& opposite, std::size_t count, std::uint64_t seed,
                 double resolution);

    /// Of the selected beacons and waypoints.
    void setHeight(double height);
    /// Of the selected beacons, evenly at random from the ground up.
    void scatterHeights(double highest, std::uint64_t seed);
    /// Of the one beacon or obstacle that is selected.
    void rename(const QString& name);
};

/// To the nearest multiple of a round `resolution`, as the double that its decimal text would give.
Eigen::Vector2d roundTo(const Eigen::Vector2d& point, double resolution);

} // namespace rhoscope
