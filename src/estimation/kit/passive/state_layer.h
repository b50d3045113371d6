#pragma once

#include "rhoscope/estimation/gaussian_state.h"

#include <Eigen/Core>

#include <span>
#include <vector>

// The compressed filter (Guivant and Nebot, 2001), written as a change of variables. Split a state into the active
// part a and the passive part b. With T T' close to P_aa, and C = P_ba T^-T,
//
//     b = b0 + C u + r
//
// where the proxies u have the mean 0, the covariance I and the covariance T' with a, and r is independent of both.
// Whatever is done to a alone changes b only through u. So a state of a and u stands for the whole, and any update
// works on it as on any other. The paper's three accumulators are the moments of u. It is exact for any invertible T.
//
// The invariant form also turns each position with the heading, by i dz for a mean that moved by dz = dx + i dy. For a
// passive position dz = (C_x + i C_y) dw, with a complex w = u + i v. So its proxies are pairs (u, v), with v = 0 at
// first, and they are turned as if they were positions.
namespace rhoscope::kit {

/// Where the proxies are in a state: first the pairs, and then those that are never turned.
struct Proxies {
    Block block;
    Index pairs = 0;
};

struct StateMoments {
    Eigen::VectorXd mean;
    Eigen::MatrixXd covariance;

    static StateMoments of(const GaussianState& state, Block block);
};

/// A few passive states y, as functions of the proxies u of some layer: y = y0 + D'u + r.
struct PassiveReading {
    StateMoments start;     ///< their moments when that layer was made
    Eigen::MatrixXd slopes; ///< D
};

/// States that have left a GaussianState. The proxies of the layer before leave with them, as its first rows, so a
/// layer never changes and the cost of making one does not grow with their number.
class StateLayer {
public:
    struct Split {
        std::vector<Index> active;
        Index front = 0; ///< the proxies go after so many of those
        std::vector<Index> passive;
        std::vector<Index> turned; ///< the places in `passive` of the x of each position that is turned
    };
    /// The rows, given the present moments of the proxies.
    struct Present {
        Eigen::VectorXd mean;
        Eigen::MatrixXd change; ///< its transpose times slopes() is what their covariance has gained
    };

    /// Leaves `state` with the active states and the new proxies.
    StateLayer(GaussianState& state, const Split& split);

    Index size() const { return rows_.size(); }
    const Proxies& proxies() const { return proxies_; }
    /// C', with a row for each proxy.
    const Eigen::MatrixXd& slopes() const { return slopes_; }
    /// What the covariance of the proxies has gained.
    Eigen::MatrixXd gainOf(const StateMoments& proxies) const { return proxies.covariance - start_; }

    Present present(const StateMoments& proxies) const;
    StateMoments moments(const Present& present, Block rows) const;
    double covariance(const Present& present, Index i, Index j) const
    {
        return rows_.covariance(i, j) + present.change.col(i).dot(slopes_.col(j));
    }
    GaussianState all(const Present& present) const;

    PassiveReading read(std::span<const Index> rows) const;
    /// Makes readings by the proxies of the layer before into ones by its own.
    void carry(std::span<PassiveReading* const> readings, const StateLayer& before) const;

private:
    GaussianState rows_; ///< as they were when they left
    Proxies proxies_;
    Eigen::MatrixXd slopes_;
    Eigen::MatrixXd start_; ///< the covariance of the proxies then
};

/// Puts layers back into a state, from the newest. Each list of places gives the row of the result for each row of its
/// source. The proxies of the next layer to be put back have none, and must be consecutive.
class Unfolding {
public:
    static constexpr Index noPlace = -1;

    Unfolding(const GaussianState& active, std::span<const Index> places, Index size);
    void add(const StateLayer& layer, std::span<const Index> places);
    GaussianState& result() { return result_; }

private:
    /// `cross` is the covariance of the states that have been placed so far with those of `part`.
    void place(const GaussianState& part, const Eigen::MatrixXd& cross, std::span<const Index> places);

    GaussianState result_;
    std::vector<Index> placed_;
    StateMoments proxies_;
    Eigen::MatrixXd withProxies_; ///< the covariance of the placed states with them
};

} // namespace rhoscope::kit
