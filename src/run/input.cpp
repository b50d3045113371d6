#include "rhoscope/run/input.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/log/graph_reader.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/scene/scene_table.h"
#include "rhoscope/scene/simulator.h"
#include "rhoscope/text/file.h"

#include <algorithm>

namespace rhoscope {
namespace {

constexpr double assumedBearingSigmaDeg = 3;

std::vector<ParameterSpec> logSettingSpecs(const Log& log)
{
    std::vector<ParameterSpec> specs;
    for (ParameterSpec spec : SceneSettings::specs()) {
        if (spec.key == "sensor.sigma-deg") {
            const bool stated = std::ranges::any_of(log.sightings(), [](const auto& s) { return s.variance > 0; });
            spec.defaultValue = stated ? Value() : Value(assumedBearingSigmaDeg);
            spec.help += stated ? " With auto, it is what the log states." : " The log states none.";
            specs.push_back(spec);
        } else if (spec.key == "sensor.offset") {
            spec.defaultValue = log.sensorOffset;
            specs.push_back(spec);
        }
    }
    return specs;
}

Log withSettings(Log log, const Assignments& settings)
{
    const ParameterValues values(logSettingSpecs(log), settings, "setting");
    const std::optional<double> given = values.optionalNumber("sensor.sigma-deg");
    const double sigma = models::toRadians(given.value_or(assumedBearingSigmaDeg));
    for (api::Bearing& bearing : log.sightings())
        if (given || bearing.variance == 0)
            bearing.variance = sigma * sigma;
    log.sensorOffset = values.number("sensor.offset");
    return log;
}

} // namespace

Input Input::open(const QString& path)
{
    Input input{.path = path};
    // The limit on a file's size depends on its kind, which its top tells.
    if (looksLikeGraph(TextFile(path, readFileStart(path, 1 << 18)))) {
        Recording recording = toRecording(readGraph(TextFile::open(path, limits::logFileBytes)));
        input.recorded = std::make_shared<const Log>(std::move(recording.log));
        input.notes = recording.notes;
    } else {
        input.scene =
            std::make_shared<const Scene>(readSceneTable(TextFile::open(path, limits::sceneFileBytes), input.notes));
    }
    return input;
}

void Input::openTruth(const QString& truthPath)
{
    truth = std::make_shared<const Trajectory>(readTum(TextFile::open(truthPath, limits::logFileBytes)));
}

bool Input::operator==(const Input& other) const
{
    const bool sameScene = scene == other.scene || (scene && other.scene && *scene == *other.scene);
    return sameScene && recorded == other.recorded && truth == other.truth && settings == other.settings;
}

std::vector<ParameterSpec> Input::settingSpecs() const
{
    return scene ? SceneSettings::specs() : logSettingSpecs(*recorded);
}

Simulator Input::simulator(const Progress& progress) const
{
    try {
        return {*scene, SceneSettings::from(settings), progress};
    } catch (const InputError& error) {
        throw path.isEmpty() ? error : InputError({path}, error.message());
    }
}

Log Input::makeLog(const Seed& seed, const Progress& progress) const
{
    Log log = scene ? simulator(progress).log(seed) : withSettings(*recorded, settings);
    if (truth)
        log.truth = truthFrom(*truth, log);
    return log;
}

} // namespace rhoscope
