#pragma once

#include "rhoscope/api/observer.h"
#include "rhoscope/estimation/options.h"
#include "slam_graph.h"

namespace rhoscope::kit {

/// The three solutions of Lupton and Sukkarieh, section IV-A: their FSAR, FSBR and CTS.
enum class SmootherAnswer { Relinearised, Guessed, Current };

/// What the two smoothers share of their parameters.
struct SmootherOptions {
    /// `usualGuess` is an inverse range, and `usualLoss` is in sigmas.
    SmootherOptions(const Parameters& parameters, double usualGuess, double usualLoss);

    models::Gaussian guess;
    double loss;
    SmootherAnswer answer = SmootherAnswer::Relinearised;
};

// How far a final solve goes.
inline constexpr int finalIterations = 100;
inline constexpr double finalTolerance = 0.01;

/// Solves the whole graph, and reports it as the answer with the guesses in.
void solveWithGuesses(SlamGraph& graph, api::Observer* observer);

/// Deletes the rows of all guesses together, and relinearises until the cost settles (section II-G). Gives that cost.
double solveWithoutGuesses(SlamGraph& graph, api::Observer* observer, int mostIterations = finalIterations,
                           bool isRestart = false);

/// Reports a graph that has been solved without them. A `warning` takes the place of the usual note.
void reportRelinearised(const SlamGraph& graph, double cost, std::span<const api::Quantity> quantities,
                        std::string_view warning, api::Observer* observer);

} // namespace rhoscope::kit
