#include "plan.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/host/filter_factory.h"

namespace rhoscope {

namespace {

bool declares(std::span<const ParameterSpec> specs, const QString& key)
{
    return std::ranges::count(specs, key, &ParameterSpec::key) > 0;
}

std::size_t beaconIndex(const Input& input, const QString& name)
{
    if (!input.scene)
        throw InputError("a danger map needs a scene, and this is a log");
    const auto found = std::ranges::find(input.scene->beacons, name, &Beacon::name);
    if (found == input.scene->beacons.end())
        throw InputError("a danger map needs a beacon to move, and the scene has none called " + quoted(name));
    return static_cast<std::size_t>(found - input.scene->beacons.begin());
}

void checkCount(std::size_t count, std::size_t most, const QString& noun)
{
    if (count < 1 || count > most)
        throw InputError(
            QString("a study takes from 1 to %1, and this one has %2").arg(countOf(most, noun)).arg(count));
}

} // namespace

Sweep Sweep::parse(const QString& text)
{
    Sweep sweep{text.section('=', 0, 0).trimmed()};
    for (const QString& value : text.section('=', 1).split(','))
        sweep.values << value.trimmed();
    if (sweep.key.isEmpty() || sweep.values.contains(QString()))
        throw InputError("the sweep " + quoted(text) + " is not of the form KEY=A,B,...");
    return sweep;
}

Eigen::Vector2d DangerGrid::cellSize() const
{
    return (high - low).cwiseQuotient(Eigen::Vector2d(columns, rows));
}

Eigen::Vector2d DangerGrid::centre(std::size_t cell) const
{
    const std::size_t row = cell / columns;
    return low + cellSize().cwiseProduct(Eigen::Vector2d(cell % columns, row) + Eigen::Vector2d(0.5, 0.5));
}

DangerGrid DangerGrid::around(const Input& input, const QString& beacon, double side, std::size_t cells)
{
    const std::size_t index = beaconIndex(input, beacon);
    const Eigen::Vector2d middle = input.scene->beacons[index].position;
    return {beacon, middle.array() - side / 2, middle.array() + side / 2, cells, cells};
}

std::size_t StudyPlan::variantCount() const
{
    if (danger)
        return danger->columns * danger->rows;
    return sweep ? static_cast<std::size_t>(sweep->values.size()) : 1;
}

RunSetup StudyPlan::setupOf(std::size_t index, std::size_t run, const PluginHost& plugins) const
{
    RunSetup setup{input, filters[filterOf(index)], {seed, run}};
    if (danger) {
        Scene scene = *input.scene;
        scene.beacons[beaconIndex(input, danger->beacon)].position = danger->centre(variantOf(index));
        setup.input.scene = std::make_shared<const Scene>(std::move(scene));
    } else if (sweep) {
        const QString& value = sweep->values[static_cast<qsizetype>(variantOf(index))];
        const auto plugin = plugins.find(setup.filter.name);
        if (declares(input.settingSpecs(), sweep->key))
            setup.input.settings[sweep->key] = value;
        else if (!plugin || declares(plugin->info.parameters, sweep->key))
            setup.filter.parameters[sweep->key] = value;
    }
    return setup;
}

void StudyPlan::checkShape() const
{
    checkCount(filters.size(), limits::studyCases, "filter");
    checkCount(runs, limits::studyRuns, "run");
    if (successes > runs)
        throw InputError(QString("%1 cannot be had in at most %2")
                             .arg(countOf(successes, "success", "successes"), countOf(runs, "run")));
    if (danger) {
        beaconIndex(input, danger->beacon);
        checkCount(danger->columns, limits::studyCases, "column");
        checkCount(danger->rows, limits::studyCases, "row");
        if (sweep || filters.size() > 1)
            throw InputError("a danger map is of one filter, with no sweep");
        if (!(danger->low.array() < danger->high.array()).all() ||
            !(std::max(-danger->low.minCoeff(), danger->high.maxCoeff()) <= limits::coordinate))
            throw InputError("the region of a danger map needs a size, and must lie within the limit on coordinates");
    }
    checkCount(caseCount(), limits::studyCases, "case");
}

void StudyPlan::check(const PluginHost& plugins) const
{
    checkShape();
    bool swept = !sweep || declares(input.settingSpecs(), sweep->key);
    for (std::size_t index = 0; index < (danger ? 1 : caseCount()); ++index) {
        const RunSetup setup = setupOf(index, 0, plugins);
        setup.input.checkSettings();
        const FilterFactory factory(plugins, setup.filter);
        swept = swept || setup.filter.parameters.contains(sweep->key);
    }
    if (swept)
        return;
    QStringList keys;
    for (const ParameterSpec& spec : input.settingSpecs())
        keys << spec.key;
    for (const FilterSpec& filter : filters)
        for (const ParameterSpec& spec : plugins.find(filter.name)->info.parameters)
            keys << spec.key;
    keys.removeDuplicates();
    throw InputError(QString("there is no setting or parameter %1 to sweep; there are %2")
                         .arg(quoted(sweep->key), listOf(keys, "and")));
}

std::size_t StudyPlan::usualCap(std::size_t successes)
{
    return std::min(10 * successes, limits::studyRuns);
}

std::vector<FilterSpec> paperFilters()
{
    std::vector<FilterSpec> filters;
    for (const char* method :
         {"inverse-depth", "inverse-depth:guard=truncate-joint", "inverse-depth:guard=translate", "negative-log"}) {
        filters.push_back(FilterSpec::parse(method));
        filters.push_back(FilterSpec::parse(method));
        filters.back().parameters["update"] = "second-order";
    }
    return filters;
}

std::vector<FilterSpec> cameraFilters()
{
    std::vector<FilterSpec> filters;
    for (const char* guard : {"none", "translate", "truncate", "truncate-joint", "skip"})
        filters.push_back({"monocular", {{"guard", guard}}});
    filters.push_back({"monocular", {{"depth", "log"}}});
    return filters;
}

} // namespace rhoscope
