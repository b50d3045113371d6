#include "rhoscope/run/input.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/log/formats.h"
#include "rhoscope/log/log_tables.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/scene/scene_table.h"
#include "rhoscope/scene/simulator.h"
#include "rhoscope/text/file.h"

#include <algorithm>

namespace rhoscope {
Input Input::open(const QString& path)
{
    Input input{.path = path};
    if (std::optional<Recording> recording = readRecording(path)) {
        input.notes = recording->notes;
        input.recorded = std::make_shared<const Recording>(std::move(*recording));
    } else {
        input.scene =
            std::make_shared<const Scene>(readSceneTable(TextFile::open(path, limits::sceneFileBytes), input.notes));
    }
    return input;
}

void Input::openTruth(const QString& truthPath)
{
    truth = std::make_shared<const Trajectory>(readTruth(truthPath));
}

bool Input::operator==(const Input& other) const
{
    const bool sameScene = scene == other.scene || (scene && other.scene && *scene == *other.scene);
    return sameScene && recorded == other.recorded && truth == other.truth && settings == other.settings;
}

std::vector<ParameterSpec> Input::settingSpecs() const
{
    return scene ? SceneSettings::specs() : recorded->settingSpecs();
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
    if (!scene)
        return recorded->toLog(settings, truth.get());
    Log log = simulator(progress).log(seed);
    if (truth)
        log.truth = truthFrom(*truth, log);
    return log;
}

void Input::writeTables(const QString& folder, const Seed& seed) const
{
    const std::optional<Recording> simulated = scene ? std::optional(simulator().recording(seed)) : std::nullopt;
    const Recording& recording = scene ? *simulated : *recorded;
    const Drive* drive = std::get_if<Drive>(&recording.content);
    if (!drive)
        throw InputError({path}, "a graph has no speeds and no times, so it cannot be written as tables");
    Assignments stated = scene ? Assignments() : settings;
    stated.insert(recording.defaults.begin(), recording.defaults.end());
    writeLogTables(folder, *drive, truth ? *truth : recording.truth, stated);
}

} // namespace rhoscope
