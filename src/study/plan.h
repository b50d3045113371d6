#pragma once

#include "rhoscope/document/document.h"
#include "rhoscope/host/plugin_host.h"

namespace rhoscope {

/// One setting of the input or one parameter of the filters, at several values.
struct Sweep {
    QString key;
    QStringList values;

    bool operator==(const Sweep&) const = default;

    /// From "KEY=A,B,...". Throws InputError.
    static Sweep parse(const QString& text);
};

/// The places that one beacon is moved to, for a danger map: the middles of the cells of a grid.
struct DangerGrid {
    QString beacon;
    Eigen::Vector2d low = Eigen::Vector2d::Zero();
    Eigen::Vector2d high = Eigen::Vector2d::Zero();
    std::size_t columns = 1;
    std::size_t rows = 1;

    bool operator==(const DangerGrid&) const = default;

    Eigen::Vector2d cellSize() const;
    Eigen::Vector2d centre(std::size_t cell) const;

    /// A square about the beacon. Throws InputError if the scene has none of that name.
    static DangerGrid around(const Input& input, const QString& beacon, double side, std::size_t cells);
};

/// All that decides a study. It has a case for each filter under each variant: a value of the sweep, or a cell.
struct StudyPlan {
    Input input;
    std::vector<FilterSpec> filters;
    std::uint64_t seed = 1;
    std::size_t runs = 100;    ///< of each case; the cap, if `successes` is set
    std::size_t successes = 0; ///< zero, or how many end a case early
    std::optional<Sweep> sweep;
    std::optional<DangerGrid> danger;
    bool stateNees = false; ///< it is cubic, so it is computed only when asked for

    bool operator==(const StudyPlan&) const = default;

    std::size_t variantCount() const;
    std::size_t caseCount() const { return variantCount() * filters.size(); }
    std::size_t caseOf(std::size_t variant, std::size_t filter) const { return variant * filters.size() + filter; }
    std::size_t variantOf(std::size_t index) const { return index / filters.size(); }
    std::size_t filterOf(std::size_t index) const { return index % filters.size(); }

    /// What a run of a case is made from. A filter that lacks the swept parameter runs as it is.
    RunSetup setupOf(std::size_t index, std::size_t run, const PluginHost& plugins) const;

    /// Throws InputError if the plan is past a limit or contradicts itself.
    void checkShape() const;
    /// The same, and if any case could not start.
    void check(const PluginHost& plugins) const;

    /// The cap that goes with a number of successes, since some filters never succeed.
    static std::size_t usualCap(std::size_t successes);
};

/// Parsley and Julier's eight: unguarded, jointly truncated, translated and negative log, each at both orders.
std::vector<FilterSpec> paperFilters();
/// The monocular filter with each guard, and with log depth.
std::vector<FilterSpec> cameraFilters();

} // namespace rhoscope
