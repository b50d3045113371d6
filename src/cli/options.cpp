#include "rhoscope/cli/options.h"

#include "rhoscope/core/error.h"

#include <filesystem>
#include <iostream>

namespace rhoscope::cli {

Assignments parseSettings(const InputOptions& options)
{
    Assignments settings;
    try {
        for (const std::string& setting : options.settings)
            addAssignment(settings, QString::fromStdString(setting));
    } catch (const InputError& error) {
        throw InputError("--set: " + error.message());
    }
    return settings;
}

Input openInput(const InputOptions& options)
{
    Input input = Input::open(QString::fromStdString(options.path));
    for (const auto& [key, value] : parseSettings(options))
        input.settings[key] = value;
    if (options.truth)
        input.openTruth(QString::fromStdString(*options.truth));
    for (const QString& note : input.notes)
        printMessage(input.path + ": " + note);
    return input;
}

Seed seedOf(const InputOptions& options)
{
    return {options.seed.value_or(Seed().value)};
}

void refuseOverwritingInput(const QString& output, const InputOptions& options)
{
    std::error_code missing;
    for (const std::string& read : {options.path, options.truth.value_or("")})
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
