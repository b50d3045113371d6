#include "answers.h"

#include <stdexcept>

namespace rhoscope::kit {

SmootherOptions::SmootherOptions(const Parameters& parameters, double usualGuess, double usualLoss)
    : loss(parameters.number("loss").value_or(usualLoss))
{
    const std::optional<double> range = parameters.number("initial-range");
    if (range && parameters.number("prior-mean"))
        throw std::invalid_argument("initial-range and prior-mean say the same thing; give one of them");
    guess.mean = range ? 1 / *range : parameters.number("prior-mean").value_or(usualGuess);
    guess.variance = parameters.number("prior-variance").value_or(guess.mean * guess.mean / 4);
    if (!(guess.mean > 0))
        throw std::invalid_argument("prior-mean is the inverse of the guessed range, and must be above zero");
    if (parameters.choice("answer") != "relinearised")
        answer = parameters.choice("answer") == "guessed" ? SmootherAnswer::Guessed : SmootherAnswer::Current;
}

void solveWithGuesses(SlamGraph& graph, api::Observer* observer)
{
    graph.select(0);
    LeastSquares solver(graph);
    const double cost = solver.minimise(finalIterations / 4, 100 * finalTolerance);
    if (const BlockCholesky* information = solver.information())
        graph.adopt(*information);
    if (observer)
        observer->stage(
            {.label = "Guessed",
             .note = "The whole run was solved with every range guess still in, which biases it towards them.",
             .cost = cost,
             .answer = "with the guesses"},
            graph);
}

double solveWithoutGuesses(SlamGraph& graph, api::Observer* observer, int mostIterations, bool isRestart)
{
    graph.setGuesses(SlamGraph::Guesses::Held);
    LeastSquares solver(graph);
    if (observer)
        observer->stage({.label = isRestart ? "Restart" : "Remove",
                         .note = isRestart ? "The path of the camera alone does not fit the inertial samples, so the "
                                             "solve begins again from rest, which owes nothing to the guesses."
                                           : "The row of every range guess was deleted. Nothing has moved yet, and the "
                                             "cost is that of the data alone.",
                         .cost = solver.cost()},
                        graph);
    const double cost = solver.minimise(mostIterations, finalTolerance, [&](const Descent& descent) {
        if (observer)
            observer->stage({.stage = api::Stage::Iterate, .cost = descent.cost, .stepLength = descent.stepLength},
                            graph);
    });
    graph.setGuesses(SlamGraph::Guesses::Out);
    if (const BlockCholesky* information = solver.information())
        graph.adopt(*information);
    return cost;
}

void reportRelinearised(const SlamGraph& graph, double cost, std::span<const api::Quantity> quantities,
                        std::string_view warning, api::Observer* observer)
{
    if (!observer)
        return;
    const std::vector<api::LandmarkId> unobserved = graph.unobserved();
    const std::string_view note =
        unobserved.empty()
            ? "This is the final answer, which owes nothing to the guesses."
            : "This is the final answer, which owes nothing to the guesses. Some ranges are left unobserved.";
    observer->stage({.label = "Final",
                     .note = warning.empty() ? note : warning,
                     .landmarks = unobserved,
                     .quantities = quantities,
                     .cost = cost,
                     .answer = "relinearised without them"},
                    graph);
}

} // namespace rhoscope::kit
