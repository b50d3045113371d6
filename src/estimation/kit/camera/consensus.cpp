#include "rhoscope/estimation/consensus.h"

#include <Eigen/Core>
#include <Eigen/LU>

#include <cstddef>

namespace rhoscope::kit {

// With I = S^-1 and w = I v, the innovation of pixel j given the others is I_jj^-1 w_j, and its covariance is I_jj^-1.
// Leaving j out is the Schur complement of I_jj.
std::vector<bool> findDissenters(const JointInnovation& innovation, double threshold)
{
    const Index size = innovation.size();
    std::vector<bool> out(static_cast<std::size_t>(size / 2));
    if (innovation.squaredLength() <= threshold)
        return out;

    Eigen::VectorXd w = innovation.values();
    innovation.solve(w);
    Eigen::MatrixXd information = Eigen::MatrixXd::Identity(size, size);
    for (Index j = 0; j < size; ++j)
        innovation.solve(information.col(j));

    while (true) {
        Index worst = -1;
        double largest = threshold;
        for (Index j = 0; j < size; j += 2) {
            const double distance =
                out[j / 2] ? 0 : w.segment<2>(j).dot(information.block<2, 2>(j, j).inverse() * w.segment<2>(j));
            if (distance > largest) {
                largest = distance;
                worst = j;
            }
        }
        if (worst < 0)
            return out;
        out[worst / 2] = true;
        const Eigen::MatrixX2d columns = information.middleCols<2>(worst);
        const Eigen::MatrixX2d gain = columns.lazyProduct(information.block<2, 2>(worst, worst).inverse());
        w -= gain.lazyProduct(Eigen::Vector2d(w.segment<2>(worst)));
        information -= gain.lazyProduct(columns.transpose());
    }
}

} // namespace rhoscope::kit
