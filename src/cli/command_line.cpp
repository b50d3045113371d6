#include "rhoscope/cli/request.h"

#include <CLI/CLI.hpp>

#include <charconv>
#include <filesystem>
#include <iostream>

namespace rhoscope::cli {
namespace {

/// Seeds are kept below 2^31, so that the window's spin box and any JSON reader hold every one.
void addSeedOption(CLI::App& command, std::optional<std::uint64_t>& seed)
{
    const auto read = [&seed](const std::string& text) {
        std::int32_t value = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc() || end != text.data() + text.size() || value < 0)
            throw CLI::ValidationError("--seed cannot be \"" + text +
                                       "\"; it must be a whole number from 0 to 2147483647");
        seed = value;
    };
    command.add_option_function<std::string>("--seed", read, "The seed of a scene's noise (default 1)")->type_name("N");
}

void addSettingOptions(CLI::App& command, InputOptions& input)
{
    command.add_option("--set", input.settings, "Override a setting of the input, such as sensor.sigma-deg=3")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    addSeedOption(command, input.seed);
}

void addRunOptions(CLI::App& command, InputOptions& input)
{
    command
        .add_option("--filter", input.filter,
                    "name[:key=value,...], such as inverse-depth:update=second-order,guard=translate")
        ->type_name("SPEC");
    command.add_option("--truth", input.truth, "The true trajectory")->type_name("FILE.tum");
    addSettingOptions(command, input);
}

/// A mistyped command would otherwise be taken for a file to open in the window.
void rejectUnknownCommand(const CLI::App& app, const std::string& word)
{
    std::error_code ignored;
    if (word.empty() || word.find_first_of("./") != std::string::npos || std::filesystem::exists(word, ignored))
        return;
    std::string commands;
    for (const CLI::App* command : app.get_subcommands({}))
        commands += (commands.empty() ? "" : ", ") + command->get_name();
    throw CLI::ValidationError("\"" + word + "\" is neither a file nor a command; the commands are " + commands);
}

} // namespace

Request parseCommandLine(int argc, const char* const* argv)
{
    CLI::App app("Rhoscope, a debugger for bearing-only SLAM filters. With no command it opens the window.",
                 "rhoscope");
    app.set_version_flag("--version", "rhoscope " RHOSCOPE_VERSION);
    app.require_subcommand(0, 1);
    app.failure_message([](const CLI::App*, const CLI::Error& error) {
        return "rhoscope: " + std::string(error.what()) + "\nRun with --help to see what is allowed.\n";
    });

    WindowRequest window;
    app.add_option("FILE", window.input.path, "A scene or a log to open")->type_name("");
    addRunOptions(app, window.input);
    const std::vector<CLI::Option*> windowOptions = app.get_options();

    FiltersRequest filters;
    CLI::App* filtersCommand = app.add_subcommand("filters", "List the filters and their parameters");
    filtersCommand->add_flag("--json", filters.json, "Print JSON");

    RunRequest run;
    CLI::App* runCommand = app.add_subcommand("run", "Run one filter through a scene or a log");
    runCommand->add_option("INPUT", run.input.path, "A scene or a log")->required()->type_name("");
    addRunOptions(*runCommand, run.input);
    runCommand->add_option("--trajectory", run.trajectory, "Write the estimated poses")->type_name("OUT.tum");
    runCommand->add_flag("--json", run.json, "Print JSON");

    ConvertRequest convert;
    CLI::App* convertCommand = app.add_subcommand("convert", "Write a scene or a log in another format");
    convertCommand->add_option("IN", convert.input.path, "A scene or a log")->required()->type_name("");
    convertCommand->add_option("OUT", convert.output, "A document (.rscene), a scene table (.csv) or a log (.g2o)")
        ->required()
        ->type_name("");
    addRunOptions(*convertCommand, convert.input);

    try {
        app.parse(argc, argv);
        rejectUnknownCommand(app, window.input.path);
        for (const CLI::Option* option : windowOptions)
            if (option->count() > 0 && !app.get_subcommands().empty())
                throw CLI::ValidationError(option->get_name() + " must come after the command");
    } catch (const CLI::ExtrasError& error) {
        try {
            rejectUnknownCommand(app, window.input.path);
            app.exit(error);
        } catch (const CLI::ParseError& unknown) {
            app.exit(unknown);
        }
        return BadUsage;
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? Done : BadUsage;
    }

    if (*filtersCommand)
        return filters;
    if (*runCommand)
        return run;
    if (*convertCommand)
        return convert;
    return window;
}

} // namespace rhoscope::cli
