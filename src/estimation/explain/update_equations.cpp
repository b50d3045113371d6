// The update and the guards, as they act on one state. With c that state's row of P H' and K = c S^-1, its mean gains
// K v and its variance loses K c'. The subject's own sighting is written out, and the others are summed.

#include "rhoscope/estimation/dense_explainer.h"
#include "rhoscope/estimation/passive_map.h"
#include "rhoscope/estimation/update_rule.h"

#include <cmath>

namespace rhoscope::kit {

std::vector<DenseExplainer::ShownState> DenseExplainer::shownStates() const
{
    const MapEntry* own = entry();
    if (!own)
        return {{"x", 0, "the sensor's x"}};
    if (own->isAnchored())
        return {{coordinate(), own->depthIndex(), "the " + std::string(law().describe().name)}};
    return {{"x", own->block.offset, "the landmark's x"}, {"y", own->block.offset + 1, "the landmark's y"}};
}

std::optional<DenseExplainer::Correction> DenseExplainer::correction(Index state, const Eigen::VectorXd& point) const
{
    JointInnovation innovation;
    const MapMeasurements measurements(map_, known_);
    if (known_.empty() ||
        !(point == prior_.mean() ? options_.update->innovate(prior_, measurements, innovation)
                                 : innovation.compute(prior_, point, measurements, Derivatives::First)))
        return std::nullopt;
    const Eigen::VectorXd moved = point - prior_.mean();
    Eigen::VectorXd c(innovation.size());
    Eigen::VectorXd v(innovation.size());
    for (Index row = 0; row < c.size(); ++row) {
        c[row] = innovation.crossCovariance(row)[state];
        v[row] = innovation.values()[row] + innovation.rows()[row].times(moved.data());
    }
    Eigen::VectorXd K = c;
    innovation.solve(K);

    Correction result{.shift = K.dot(v), .fall = K.dot(c)};
    const Index each = map_.rowsPerSighting();
    const auto own = std::ranges::find_if(known_, [id = subject()](const Sighting& one) { return one.id == id; });
    const Index first = each * (own - known_.begin());
    const Index count = own == known_.end() ? 0 : each;
    for (Index i = 0; i < count; ++i) {
        const std::string axis = each == 1 ? "" : (i == 0 ? "_u" : "_v");
        result.mean.append(" + K").append(axis).append("*ν").append(axis);
        result.variance.append(" - K").append(axis).append("*c").append(axis);
        result.letters.push_back({"K" + axis, K[first + i], "the gain for its own sighting"});
        result.letters.push_back(
            {"ν" + axis, v[first + i],
             moved.isZero(0) ? "that sighting's innovation" : "that sighting's z − h(xᵢ) + H (xᵢ − x₀)"});
        result.letters.push_back({"c" + axis, c[first + i], "its covariance with that prediction, from P Hᵀ"});
    }
    if (count < c.size()) {
        result.mean += " + m";
        result.variance += " - w";
        result.letters.push_back({"m", result.shift - K.segment(first, count).dot(v.segment(first, count)),
                                  "the sum of K ν over the sightings of other landmarks"});
        result.letters.push_back(
            {"w", result.fall - K.segment(first, count).dot(c.segment(first, count)), "the sum of K c over those"});
    }
    return result;
}

void DenseExplainer::explainIteration(double share) const
{
    heading("xᵢ₊₁ = xᵢ + γ (x₀ + K ν − xᵢ), with K and ν taken at xᵢ", "Tully et al., eq. 6");
    for (const auto& [symbol, index, meaning] : shownStates()) {
        std::optional<Correction> found = correction(index, mean_);
        if (!found)
            return;
        const std::string start = symbol + "_0";
        const std::string last = symbol + "_i";
        std::vector<Letter> letters{{last, mean_[index], meaning + " at the last iterate"},
                                    {start, prior_.mean()[index], meaning + " before the update"},
                                    {"γ", share, "the share of the step that was taken"}};
        letters.insert(letters.end(), found->letters.begin(), found->letters.end());
        std::string formula = symbol;
        formula.append("⁺ = ")
            .append(last)
            .append(" + γ*(")
            .append(start)
            .append(found->mean)
            .append(" - ")
            .append(last)
            .append(")");
        line(formula, letters, map_.state().mean()[index]);
    }
}

void DenseExplainer::explainUpdate() const
{
    if (hasIterated_)
        heading("P⁺ = P − K H P, with K = P Hᵀ S⁻¹ at the last iterate", "Tully et al., eq. 3");
    else if (dynamic_cast<const UnscentedUpdate*>(options_.update.get()))
        heading("x⁺ = x + K ν, P⁺ = P − K H P, K = P Hᵀ S⁻¹, with H and S fitted to the sigma points",
                "Julier and Uhlmann, 1997");
    else
        heading("x⁺ = x + K ν, P⁺ = P − K H P, K = P Hᵀ S⁻¹", options_.update->derivatives() == Derivatives::Second
                                                                  ? "Parsley and Julier, section III"
                                                                  : "Tully et al., eqs. 3 and 7");
    if (const std::optional<api::LandmarkId> id = subject(); id && map_.passive().layerOf(*id))
        heading("This landmark is out of sight, so its share of the update is put off, exactly",
                "Guivant and Nebot, 2001");
    const Eigen::VectorXd point = hasIterated_ ? map_.state().mean() : prior_.mean();
    const Letter beyond{"Δ", 0, "what this filter does beyond the Kalman update"};
    for (const auto& [symbol, index, meaning] : shownStates()) {
        const models::Gaussian before = prior_.marginal(index);
        const models::Gaussian after = map_.state().marginal(index);
        const Correction found = correction(index, point).value_or(Correction());
        const auto tell = [&](const Letter& start, const std::string& terms, double result, double change) {
            std::vector<Letter> letters{start};
            letters.insert(letters.end(), found.letters.begin(), found.letters.end());
            line(start.symbol + "⁺ = " + start.symbol + terms, letters, result, start.value + change, beyond);
        };
        if (!hasIterated_)
            tell({symbol, before.mean, meaning + " before the update"}, found.mean, after.mean, found.shift);
        tell({"P_" + symbol, before.variance, "the variance of " + meaning}, found.variance, after.variance,
             -found.fall);
    }
}

void DenseExplainer::explainGuard(std::string_view name) const
{
    const bool translates = name == "translate";
    const bool truncates = name.starts_with("truncate");
    if (translates)
        heading("x⁺ = x + n and P⁺ = P + n nᵀ, where n takes each offender to ε", "Parsley and Julier, section IV-B");
    else if (truncates)
        heading("The Gaussian is cut at zero, and the two moments of the rest are kept",
                "Parsley and Julier, section IV-A");
    else if (options_.guard->undoesUpdate())
        heading("x⁺ and P⁺ are those from before the update", "the workaround that Tully et al. test");
    if (!anchored_)
        return;

    const std::string c = coordinate();
    const std::string P = "P_" + c;
    const models::Gaussian before{anchored_->coordinate, depthVariance_};
    const models::Gaussian after = map_.state().marginal(entry()->depthIndex());
    const double bound = law().describe().lowerBound;
    const double target = bound + models::guardMargin;
    const Letter mean{c, before.mean, "the mean after the update"};
    const Letter variance{P, before.variance, "its variance"};
    const Letter rest{"Δ", 0, truncates ? "what the cuts of other depths add" : "what the guard adds"};
    if (translates && before.mean < target) {
        const Letter n{"n", after.mean - before.mean, "the translation"};
        line("n = ε - " + c, {mean, {"ε", target, "just above zero"}}, n.value);
        line(c + "⁺ = " + c + " + n", {mean, n}, after.mean);
        line(P + "⁺ = " + P + " + n^2", {variance, n}, after.variance);
    } else if (truncates && before.mean < target && bound == 0) {
        const Letter alpha{"α", -before.mean / before.sigma(), "how many sigmas the mean lies below zero"};
        const Letter lambda{"λ", models::cutStandardGaussian(alpha.value).mean,
                            "the mean of what is left of a standard Gaussian"};
        const models::Gaussian alone = models::truncated(before, bound);
        line("α = -" + c + "/sqrt(" + P + ")", {mean, variance}, alpha.value);
        line("λ = pdf(α)/cdf(-α)", {alpha}, lambda.value);
        line(c + "⁺ = " + c + " + λ*sqrt(" + P + ")", {mean, variance, lambda}, after.mean, alone.mean, rest);
        line(P + "⁺ = " + P + "*(1 - λ*(λ - α))", {variance, lambda, alpha}, after.variance, alone.variance, rest);
    } else {
        line(c + "⁺ = " + c, {mean}, after.mean, before.mean, rest);
    }
}

} // namespace rhoscope::kit
