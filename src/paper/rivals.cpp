#include "paper.h"
#include "rhoscope/core/number.h"
#include "rhoscope/scene/hard_scene.h"

namespace rhoscope {
namespace {

using namespace figure;

struct Contender {
    const char* name;
    const char* spec;
};

constexpr std::array<Contender, 12> contenders{
    {{"x, y at once", "cartesian"},
     {"Inverse depth", "inverse-depth:guard=translate"},
     {"Inverse depth, second order", "inverse-depth:guard=translate,update=second-order"},
     {"Inverse depth, unscented", "inverse-depth:guard=translate,update=unscented,model=direction"},
     {"Negative log, second order", "negative-log:update=second-order"},
     {"Negative log, unscented", "negative-log:update=unscented"},
     {"Delayed", "delayed"},
     {"Sum in depth", "gaussian-sum"},
     {"Sum in inverse depth", "gaussian-sum:members=inverse-depth"},
     {"Sum in log depth", "gaussian-sum:members=log-depth"},
     {"Sum, mixed", "gaussian-sum:members=mixed"},
     {"Robust", "robust"}}};

/// Of one filter on one scene or on several.
struct Standing {
    double sound = 0; ///< in percent, as are the next two
    double unsure = 0;
    double lost = 0;
    double nees = api::none;
    double error = api::none;
    double milliseconds = 0;

    /// The NEES and the error are medians over the scenes, which differ in size.
    static Standing of(const std::vector<Study>& studies, std::size_t filter)
    {
        Standing standing;
        std::vector<double> nees;
        std::vector<double> errors;
        for (const Study& study : studies) {
            const Tally& tally = study.tallies[filter];
            const auto runs = static_cast<double>(tally.runs * studies.size());
            standing.sound += 100 * static_cast<double>(tally.count(Word::Sound)) / runs;
            standing.unsure +=
                100 * static_cast<double>(tally.count(Word::Overconfident) + tally.count(Word::Underconfident)) / runs;
            standing.lost += 100 * static_cast<double>(tally.count(Word::Diverged) + tally.count(Word::Failed)) / runs;
            standing.milliseconds += 1000 * tally.seconds / runs;
            if (const std::optional<double> value = tally.poseNees.value())
                nees.push_back(*value);
            if (const std::optional<double> value = tally.positionRmse())
                errors.push_back(*value);
        }
        standing.nees = medianOf(nees).value_or(api::none);
        standing.error = medianOf(errors).value_or(api::none);
        return standing;
    }
};

struct Field {
    QString name;
    std::vector<Standing> standings; ///< by contender
};

Field runField(const Press& press, const QString& name, const std::vector<Input>& inputs, std::size_t runs)
{
    std::vector<FilterSpec> filters;
    filters.reserve(contenders.size());
    for (const Contender& contender : contenders)
        filters.push_back(FilterSpec::parse(contender.spec));
    std::vector<Study> studies;
    studies.reserve(inputs.size());
    for (const Input& input : inputs)
        studies.push_back(press.study({.input = input,
                                       .filters = filters,
                                       .seed = studies.size() + 1,
                                       .runs = std::max<std::size_t>(runs / inputs.size(), 1)}));
    Field field{name};
    for (std::size_t filter = 0; filter < filters.size(); ++filter)
        field.standings.push_back(Standing::of(studies, filter));
    return field;
}

TextTable standingTable(const std::vector<Field>& fields)
{
    TextTable table{.headings = {{"Scene"},
                                 {"Filter"},
                                 {"Sound (%)"},
                                 {"Miscalibrated (%)"},
                                 {"Lost (%)"},
                                 {"NEES"},
                                 {"RMSE (m)"},
                                 {"Time (ms)"}}};
    const auto percent = [](double value) { return QString::number(value, 'f', 1); };
    for (const Field& field : fields) {
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            const Standing& row = field.standings[i];
            table.rows.push_back(
                {{i == 0 ? field.name : QString(), contenders[i].name, percent(row.sound), percent(row.unsure),
                  percent(row.lost), roundedText(row.nees), roundedText(row.error), roundedText(row.milliseconds, 2)}});
        }
    }
    return table;
}

/// A row for each filter, and in it a dot for each scene.
Chart standingChart(const std::vector<Field>& fields, Axis x, double Standing::*measure)
{
    constexpr auto count = static_cast<double>(contenders.size());
    Chart chart{.x = std::move(x), .y = {{}, {0.4, count + 0.6}}};
    for (std::size_t i = contenders.size(); i-- > 0;)
        chart.y.named.push_back({count - static_cast<double>(i), contenders[i].name});
    Range shown;
    for (const Field& field : fields) {
        const std::size_t place = chart.curves.size();
        Curve dots{field.name, {seriesStroke(place).ink, 5}, {}, true};
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            if (const double value = field.standings[i].*measure; std::isfinite(value)) {
                dots.points.emplace_back(value,
                                         count - static_cast<double>(i) + 0.24 - 0.16 * static_cast<double>(place));
                shown.include(value);
            }
        }
        std::ranges::sort(dots.points, {}, [](const Eigen::Vector2d& point) { return point.x(); });
        chart.curves.push_back(std::move(dots));
    }
    for (std::size_t i = 1; i <= contenders.size(); i += 2) {
        Band& stripe = chart.bands.emplace_back(Band{.fill = {Ink::Muted, 0.1}});
        for (const double side : {1e-9, 1e9})
            stripe.add(chart.x.scale == AxisScale::Logarithmic ? side : std::log(side) * 10,
                       static_cast<double>(i) - 0.5, static_cast<double>(i) + 0.5);
    }
    if (chart.x.scale == AxisScale::Logarithmic)
        chart.x.range = shown.isEmpty() || !(shown.low > 0) ? Range{0.1, 10} : Range{shown.low / 1.5, shown.high * 1.5};
    return chart;
}

} // namespace

void makeRivals(const Press& press)
{
    constexpr std::int64_t firstHardScene = 1001;
    constexpr std::size_t mostHardScenes = 40;
    const std::size_t runs = std::max<std::size_t>(press.runs / 5, 1);
    std::vector<Field> fields;
    for (const char* name : {"street", "dead-ahead", "loop"})
        fields.push_back(runField(press, name, {Press::example(name).input}, runs));
    std::vector<Input> hard;
    while (hard.size() < std::min(runs, mostHardScenes)) {
        HardScene made = hardScene(firstHardScene + std::ssize(hard));
        hard.push_back({.scene = std::make_shared<const Scene>(std::move(made.scene)), .settings = made.settings});
    }
    fields.push_back(runField(press, "hard scenes", hard, runs));

    constexpr AxisScale logarithmic = AxisScale::Logarithmic;
    press.print({"rivals-table", {{standingTable(fields)}}, Page::twoColumns});
    press.print({"rivals-figure",
                 {{standingChart(fields, {"sound runs (%)", {-4, 104}}, &Standing::sound),
                   standingChart(fields, {"pose NEES", {}, logarithmic}, &Standing::nees),
                   standingChart(fields, {"position RMSE (m)", {}, logarithmic}, &Standing::error),
                   standingChart(fields, {"time of a run (ms)", {}, logarithmic}, &Standing::milliseconds)},
                  2},
                 Page::twoColumns});
}

} // namespace rhoscope
