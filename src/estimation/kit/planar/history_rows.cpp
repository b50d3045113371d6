#include "rhoscope/estimation/history_rows.h"

#include "rhoscope/models/angle.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace rhoscope::kit {

namespace {

constexpr double medianOfChiSquare = 0.455;

// Held sightings are far off while over a quarter of them miss by more than this angle and so many sigmas. They then
// get this share of that miss as further noise.
constexpr double farOffAngle = 0.05;
constexpr double farOffSigmas = 3;
constexpr double farOffSlack = 0.3;
// So does any other that misses by more than this angle.
constexpr double strayAngle = 0.3;

} // namespace

void linearise(const PlanarHistory& history, double sensorOffset, const PlanarHistory::Guess& guess,
               std::vector<HistoryRow>& rows)
{
    constexpr double leastRho = 1e-9;
    rows.resize(history.seen().size());
    std::vector<Eigen::Vector2d> anchors;
    std::vector<Eigen::Vector2d> firstRays;
    for (std::size_t k = 0, i = 0; k < guess.poses.size(); ++k) {
        const Eigen::Vector2d ahead = models::unitVector(guess.poses[k].z());
        const Eigen::Vector2d sensor = guess.poses[k].head<2>() + sensorOffset * ahead;
        const Eigen::Vector2d swing = sensorOffset * models::perpendicular(ahead);
        for (; i < history.moments()[k].end; ++i) {
            const PlanarHistory::Seen& seen = history.seen()[i];
            const double rho = guess.rays[seen.landmark].rho;
            HistoryRow& row = rows[i];
            row.isFirst = seen.landmark == anchors.size();
            if (row.isFirst) {
                anchors.push_back(sensor);
                firstRays.push_back(models::unitVector(guess.rays[seen.landmark].angle));
            }
            const Eigen::Vector2d baseline = anchors[seen.landmark] - sensor;
            const Eigen::Vector2d ray = rho * baseline + firstRays[seen.landmark];
            row.ray = {ray.dot(ahead), models::cross(ahead, ray)};
            row.residual = models::wrapAngle(seen.bearing - models::angleOf(row.ray));

            const auto chain = [&](const Eigen::Vector2d& J_ray) {
                return RowGradient(-rho * J_ray.x(), -rho * J_ray.y(), -rho * J_ray.dot(swing), rho * J_ray.x(),
                                   rho * J_ray.y(), J_ray.dot(baseline),
                                   models::cross(firstRays[seen.landmark], J_ray));
            };
            const Eigen::Vector2d J_logLength_ray = ray / ray.squaredNorm();
            row.J_bearing = chain(models::perpendicular(J_logLength_ray));
            row.J_bearing[PlanarMap::headingIndex] -= 1;
            row.J_logLength = chain(J_logLength_ray);
            row.depth = 1 / std::max(rho, leastRho);
            row.isLine = false;
        }
    }
}

double weigh(const PlanarHistory& history, std::vector<HistoryRow>& rows)
{
    const auto squareOf = [&](std::size_t i) {
        return rows[i].residual * rows[i].residual / history.seen()[i].variance;
    };
    std::vector<double> squares(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
        squares[i] = std::isfinite(squareOf(i)) ? squareOf(i) : 0;
    const auto median = squares.begin() + std::ssize(squares) / 2;
    std::nth_element(squares.begin(), median, squares.end());
    const double scale = std::max(1.0, *median / medianOfChiSquare);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const double loss = 1 + squareOf(i) / (scale * HistoryRow::squaredLossScale);
        rows[i].variance = history.seen()[i].variance * scale * loss * loss;
    }
    return scale;
}

bool straighten(const PlanarHistory& history, std::span<const std::size_t> held, bool takesStrays, double scale,
                std::vector<HistoryRow>& rows)
{
    bool hasLines = false;
    const auto makeLine = [&](std::size_t i, double miss) {
        HistoryRow& row = rows[i];
        hasLines = row.isLine = true;
        row.J_bearing = std::cos(row.residual) * row.J_bearing - std::sin(row.residual) * row.J_logLength;
        row.residual = std::sin(row.residual);
        row.variance = scale * history.seen()[i].variance + std::pow(farOffSlack * miss, 2);
    };
    std::vector<double> misses;
    std::size_t farOff = 0;
    for (const std::size_t i : held) {
        misses.push_back(std::abs(std::sin(rows[i].residual)));
        const double sigma = std::sqrt(scale * history.seen()[i].variance);
        farOff += std::abs(rows[i].residual) > std::max(farOffAngle, farOffSigmas * sigma) ? 1 : 0;
    }
    if (4 * farOff > held.size()) {
        const auto upperQuartile = misses.begin() + 3 * (std::ssize(misses) - 1) / 4;
        std::nth_element(misses.begin(), upperQuartile, misses.end());
        for (const std::size_t i : held)
            makeLine(i, *upperQuartile);
    }
    for (std::size_t i = 0; i < rows.size() && takesStrays; ++i)
        if (!rows[i].isLine && !rows[i].isFirst && std::abs(rows[i].residual) > strayAngle)
            makeLine(i, std::min(std::abs(rows[i].residual), 1.0));
    return hasLines;
}

} // namespace rhoscope::kit
