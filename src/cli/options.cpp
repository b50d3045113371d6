#include "rhoscope/cli/options.h"

#include "rhoscope/core/error.h"

#include <filesystem>
#include <iostream>

namespace rhoscope::cli {

Overrides parseOverrides(const InputOptions& options)
{
    Overrides overrides{.truthPath = QString::fromStdString(options.truth.value_or("")),
                        .seed = options.seed,
                        .run = options.run,
                        .calibrationPath = QString::fromStdString(options.calibration.value_or(""))};
    for (const std::string& filter : options.filters)
        overrides.filters.push_back(FilterSpec::parse(QString::fromStdString(filter)));
    try {
        for (const std::string& setting : options.settings)
            addAssignment(overrides.settings, QString::fromStdString(setting));
    } catch (const InputError& error) {
        throw InputError("--set: " + error.message());
    }
    return overrides;
}

Document openDocument(const InputOptions& options)
{
    const Overrides overrides = parseOverrides(options);
    Document document = Document::open(QString::fromStdString(options.path), overrides.calibrationPath);
    overrides.applyTo(document.setup);
    if (!overrides.filters.empty() && !overrides.settings.contains("sensor.kind") && document.setup.input.scene) {
        const bool wasCamera = document.setup.input.isCamera();
        document.setup.suitSensorToFilter(PluginHost::discover(options.plugins));
        if (document.setup.input.isCamera() != wasCamera)
            printMessage(QString("the scene runs with sensor.kind=%1, which is what %2 takes")
                             .arg(wasCamera ? "bearings" : "camera", document.setup.filter.name));
    }
    const Input& input = document.setup.input;
    if (input.recorded)
        printMessage(input.path + ": " + input.recorded->summary());
    for (const QString& note : input.notes + (input.truth ? input.truth->notes : QStringList()))
        printMessage(input.path + ": " + note);
    return document;
}

void refuseOverwritingInput(const QString& output, const InputOptions& options)
{
    std::error_code missing;
    for (const std::string& read : {options.path, options.truth.value_or(""), options.calibration.value_or("")})
        if (std::filesystem::equivalent(read, output.toStdString(), missing))
            throw InputError({output}, "this file is an input of the same command; give the output another name");
}

void printResult(const QString& text)
{
    if (!(std::cout << text.toStdString() << std::flush))
        throw InputError("the result cannot be written to standard output");
}

void printMessage(const QString& text)
{
    std::cerr << "rhoscope: " << text.toStdString() << '\n';
}

} // namespace rhoscope::cli
