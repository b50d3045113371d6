#include "request.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"

#include <CLI/CLI.hpp>

#include <charconv>
#include <filesystem>
#include <type_traits>

namespace rhoscope::cli {

namespace {

template <typename Whole>
Whole wholeNumber(const std::string& name, const std::string& text, std::type_identity_t<Whole> least, Whole most)
{
    Whole value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || value < least || value > most)
        throw CLI::ValidationError(name + " cannot be \"" + text + "\"; it must be a whole number from " +
                                   std::to_string(least) + " to " + std::to_string(most));
    return value;
}

double realNumber(const std::string& name, const std::string& text, double least, double most)
{
    const std::optional<double> value = parseNumber(text);
    if (!value || *value < least || *value > most)
        throw CLI::ValidationError(name + " cannot be \"" + text + "\"; it must be a number from " +
                                   exactText(least).toStdString() + " to " + exactText(most).toStdString());
    return *value;
}

/// CLI11's own reading would take "010" for eight and "-1" for a huge count.
template <typename Target>
CLI::Option* addWhole(CLI::App& command, const std::string& name, Target& target, std::size_t least, std::size_t most,
                      const std::string& help)
{
    const auto read = [=, &target](const std::string& text) { target = wholeNumber(name, text, least, most); };
    return command.add_option_function<std::string>(name, read, help)->type_name("N");
}

CLI::Option* addReal(CLI::App& command, const std::string& name, double& target, double least, double most,
                     const std::string& help)
{
    const auto read = [=, &target](const std::string& text) { target = realNumber(name, text, least, most); };
    return command.add_option_function<std::string>(name, read, help);
}

void addPlugins(CLI::App& command, std::vector<std::string>& files)
{
    command.add_option("--plugin", files, "Load this filter plugin too: a library, or a .py file")
        ->type_name("FILE")
        ->allow_extra_args(false);
}

void addInputOptions(CLI::App& command, InputOptions& input, bool severalFilters = true)
{
    CLI::Option* filter =
        command.add_option("--filter", input.filters,
                           std::string("name[:key=value,...], such as inverse-depth:guard=translate") +
                               (severalFilters ? "; repeat it to compare several" : ""));
    filter->type_name("SPEC")->allow_extra_args(false);
    if (!severalFilters)
        filter->expected(1)->multi_option_policy(CLI::MultiOptionPolicy::Throw);
    addPlugins(command, input.plugins);
    command.add_option("--truth", input.truth, "The true trajectory")->type_name("FILE");
    command.add_option("--calibration", input.calibration, "The calibration of a camera log, in place of its own")
        ->type_name("FILE");
    command.add_option("--set", input.settings, "Override a setting of the input, such as sensor.sigma-deg=3")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    addWhole(command, "--seed", input.seed, 0, limits::seed, "The seed of a scene's noise (default 1)");
}

void addRunNumber(CLI::App& command, InputOptions& input)
{
    addWhole(command, "--run", input.run, 0, limits::studyRuns, "Take the noise of this run of a study (default 0)");
}

void addFit(CLI::App& command, InputOptions& input)
{
    command.add_flag("--fit", input.fit, "First apply the settings that diagnose finds");
}

void addJobs(CLI::App& command, std::size_t& jobs)
{
    addWhole(command, "--jobs", jobs, 1, 1024, "Threads (default: all cores); they change no result");
}

void addStudyOptions(CLI::App& command, StudyOptions& study)
{
    CLI::Option* runs =
        addWhole(command, "--runs", study.runs, 1, limits::studyRuns, "Runs of each filter (default 100)");
    CLI::Option* successes = addWhole(command, "--successes", study.successes, 1, limits::studyRuns,
                                      "Go on until so many runs have not failed");
    runs->excludes(successes);
    addWhole(command, "--max-runs", study.runs, 1, limits::studyRuns, "The cap on that (default: ten times as many)")
        ->needs(successes);
    addJobs(command, study.jobs);
    command.add_option("--sweep", study.sweep, "Run each value of a setting or a parameter")->type_name("KEY=A,B,...");
    CLI::Option* danger =
        command.add_option("--danger", study.danger, "Move this beacon over a square, for a danger map")
            ->type_name("BEACON");
    addReal(command, "--side", study.side, 0.01, 1e6, "Of that square (default 30)")
        ->type_name("METRES")
        ->needs(danger);
    addWhole(command, "--cells", study.cells, 1, 50, "Along each of its sides (default 11)")->needs(danger);
    command.add_flag("--state-nees", study.stateNees, "Compute the NEES of the whole state too");
}

void declare(CLI::App& command, CheckRequest& request)
{
    command.add_option("FILE", request.file, "The plugin: a library, or a .py file")->required()->type_name("");
    command.add_option("--filter", request.filter, "Check it under these parameters")->type_name("SPEC");
    addWhole(command, "--timeout", request.timeout, 1, 86'400, "Seconds that one check may take (default 60)");
    command.add_flag("--json", request.json, "Print JSON");
    command.add_flag("--in-process", request.inProcess, "Use no child process, for a debugger; prints lines of JSON");
}

void declare(CLI::App& command, GenerateRequest& request)
{
    constexpr auto most = static_cast<std::int64_t>(limits::seed);
    const auto read = [&request](const std::string& text) {
        request.number = wholeNumber("NUMBER", text, -most, most);
    };
    command
        .add_option_function<std::string>(
            "NUMBER", read,
            "The same number always gives the same scene. One under zero gives long laps with much drift")
        ->type_name("N")
        ->required();
    command.add_option("OUT", request.output, "A document (.rscene)")->required()->type_name("");
}

void declare(CLI::App& command, FiltersRequest& request)
{
    addPlugins(command, request.plugins);
    command.add_flag("--json", request.json, "Print JSON");
}

void declare(CLI::App& command, RunRequest& request)
{
    command.add_option("INPUT", request.input.path, "A scene or a log")->required()->type_name("");
    addInputOptions(command, request.input, false);
    addRunNumber(command, request.input);
    addFit(command, request.input);
    command.add_option("--trajectory", request.trajectory, "Write the estimated poses")->type_name("OUT.tum");
    command.add_flag("--json", request.json, "Print JSON");
}

void declare(CLI::App& command, DiagnoseRequest& request)
{
    command.add_option("LOG", request.input.path, "A log, or a scene")->required()->type_name("");
    addInputOptions(command, request.input, false);
    addRunNumber(command, request.input);
    command.add_option("-o,--output", request.output, "Save a document with the fitted settings")
        ->type_name("OUT.rscene");
    command.add_flag("--json", request.json, "Print JSON");
}

void declare(CLI::App& command, CompareRequest& request)
{
    command.add_option("INPUT", request.input.path, "A scene or a log")->required()->type_name("");
    addInputOptions(command, request.input);
    addRunNumber(command, request.input);
    addReal(command, "--tolerance", request.tolerance, 0, 1e6,
            "Of a mean in its own unit, and of a covariance as a share of its sigmas (default 1e-6)")
        ->type_name("X");
    command.add_flag("--json", request.json, "Print JSON");
}

void declare(CLI::App& command, ConvertRequest& request)
{
    command.add_option("IN", request.input.path, "A scene or a log")->required()->type_name("");
    command
        .add_option("OUT", request.output,
                    "A document (.rscene), a scene table or a camera's tracks (.csv), a log (.g2o), or a folder for a "
                    "log as tables")
        ->required()
        ->type_name("");
    addInputOptions(command, request.input);
    addRunNumber(command, request.input);
}

void declare(CLI::App& command, StudyRequest& request)
{
    command.add_option("SCENE", request.input.path, "A scene, a log, or a .rstudy to run again")
        ->required()
        ->type_name("");
    addInputOptions(command, request.input);
    addStudyOptions(command, request.study);
    command.add_option("-o,--output", request.output, "Save the study")->type_name("OUT.rstudy");
    CLI::Option* json = command.add_flag("--json", request.json, "Print JSON");
    command.add_flag("--timed", request.timed, "Add the time per run to the JSON, which then differs each time")
        ->needs(json);
    command.add_option("--table", request.table, "How to print the table")
        ->check(CLI::IsMember({"plain", "csv", "markdown", "latex"}))
        ->excludes(json);
}

void addPageOptions(CLI::App& command, Assignments& page)
{
    const auto readWidth = [&page](const std::string& text) {
        const bool isNamed = text == "one-column" || text == "two-columns";
        page["size"] = isNamed ? QString::fromStdString(text).replace('-', ' ') : "other";
        if (!isNamed)
            page["width"] = exactText(realNumber("--width", text, 20, 2000));
    };
    command.add_option_function<std::string>("--width", readWidth, "Or one-column (the default) or two-columns")
        ->type_name("MM");
    const auto addNumber = [&](const QString& key, const char* unit, const char* help) {
        const ParameterSpec& spec = *std::ranges::find(figure::Page::specs(), key, &ParameterSpec::key);
        const std::string name = "--" + key.toStdString();
        const auto read = [&page, &spec, name](const std::string& text) {
            page[spec.key] = spec.type == ParameterSpec::Type::Integer
                                 ? QString::number(wholeNumber(name, text, static_cast<std::size_t>(spec.minimum),
                                                               static_cast<std::size_t>(spec.maximum)))
                                 : exactText(realNumber(name, text, spec.minimum, spec.maximum));
        };
        command.add_option_function<std::string>(name, read, help)->type_name(unit);
    };
    addNumber("height", "MM", "By default it suits the panels");
    addNumber("columns", "N", "Panels side by side");
    addNumber("font-size", "POINTS", "Default 8");
    addNumber("dpi", "N", "Of a PNG or a GIF (default 300)");
    command.add_flag_callback(
        "--grey", [&page] { page["grey"] = toText(true); }, "For print without colour");
}

void addRangeOption(CLI::App& command, const std::string& name, std::vector<double>& ends)
{
    const auto read = [name, &ends](const std::string& text) {
        const std::size_t comma = text.find(',');
        if (comma == std::string::npos)
            throw CLI::ValidationError(name + " cannot be \"" + text + "\"; it must be LOW,HIGH");
        ends = {realNumber(name, text.substr(0, comma), -1e99, 1e99),
                realNumber(name, text.substr(comma + 1), -1e99, 1e99)};
    };
    command.add_option_function<std::string>(name, read, "Zoom that axis")->type_name("LOW,HIGH");
}

void declare(CLI::App& command, FigureRequest& request)
{
    command
        .add_option(
            "KIND", request.kinds,
            "Of a run: map, depth, errors, nees, nis, likelihood, depth-history, approximation, covariance, "
            "sightings, iterations, landmarks, outliers; of a camera, image and space; of the smoother, "
            "quantities[:NAME] and "
            "sparsity. "
            "Of a study: verdicts, failures, survival, map, errors, nees, state-nees, sweep, table. Several, joined by "
            "commas, make one figure. Of a .rscene: pinned, the figure that it keeps")
        ->required()
        ->type_name("");
    command.add_option("INPUT", request.input.path, "A scene, a log or a .rstudy")->required()->type_name("");
    command.add_option("-o,--output", request.output, "Its ending chooses the format")
        ->required()
        ->type_name("OUT.svg|pdf|png|csv|gif");
    addInputOptions(command, request.input);
    addRunNumber(command, request.input);
    addFit(command, request.input);
    CLI::Option* step = addWhole(command, "--step", request.step, 0, limits::steps, "The step to show");
    command.add_option("--stage", request.stage, "The stage within it, such as update (default: its end)")
        ->type_name("NAME");
    command.add_option("--beacon", request.beacon, "The landmark to select")->type_name("NAME");
    const auto readFrames = [&request](const std::string& text) {
        const std::vector<std::string> parts = CLI::detail::split(text, ':');
        if (parts.size() < 2 || parts.size() > 3)
            throw CLI::ValidationError("--frames cannot be \"" + text +
                                       "\"; it must be FIRST:LAST or FIRST:LAST:EVERY");
        const std::size_t first = wholeNumber("the first frame", parts[0], 0, limits::steps);
        request.frames = {first, wholeNumber("the last frame", parts[1], first, limits::steps),
                          parts.size() > 2 ? wholeNumber("the interval", parts[2], 1, limits::steps) : 1};
    };
    CLI::Option* frames =
        command
            .add_option_function<std::string>("--frames", readFrames, "Write a GIF, or a numbered file for each step")
            ->type_name("FIRST:LAST[:EVERY]")
            ->excludes(step);
    command.add_flag("--stages", request.stages, "Make a frame of each stage of those steps")->needs(frames);
    addReal(command, "--delay", request.delay, 0.02, 60, "Of a GIF's frames (default 0.1, and 1.2 for stages)")
        ->type_name("SECONDS")
        ->needs(frames);
    command.add_option("--hide", request.hidden, "Leave out this entry of a legend")
        ->type_name("NAME")
        ->allow_extra_args(false);
    command.add_flag("--odometry", request.odometry, "Add the path of the odometry alone to the map");
    command.add_flag("--exact", request.exact, "Add the exact posterior to the depth");
    command.add_flag("--ellipses", request.ellipses, "Add the linearised ellipses to the map");
    command.add_option("--view", request.view, "Of space: top, side, front, oblique, or degrees")
        ->type_name("AZIMUTH,ELEVATION");
    addRangeOption(command, "--x-range", request.xRange);
    addRangeOption(command, "--y-range", request.yRange);
    addPageOptions(command, request.page);
    addStudyOptions(command, request.study);
}

void declare(CLI::App& command, PaperRequest& request)
{
    command.add_option("-o,--output", request.folder, "Where the files go")->required()->type_name("FOLDER");
    command.add_option("--only", request.only, "One paper, such as tully")->type_name("NAME");
    command.add_option("--format", request.formats, "One or more (default pdf)")
        ->delimiter(',')
        ->check(CLI::IsMember({"pdf", "svg", "png", "csv"}));
    addWhole(command, "--runs", request.runs, 2, 100'000,
             "Successes in the main study (default 1000); the others scale with it");
    addJobs(command, request.jobs);
    addPlugins(command, request.plugins);
    command.add_flag("--grey", request.grey, "For print without colour");
}

/// Once it has been parsed, `result` is its request.
template <typename Command>
void addCommand(CLI::App& app, const std::string& name, const std::string& help, std::optional<Request>& result)
{
    const auto request = std::make_shared<Command>();
    CLI::App* command = app.add_subcommand(name, help);
    declare(*command, *request);
    command->callback([request, &result] { result = *request; });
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
    app.add_option("FILE", window.input.path, "A scene, a log or a study to open")->type_name("");
    addInputOptions(app, window.input);
    addRunNumber(app, window.input);
    const std::vector<CLI::Option*> windowOptions = app.get_options();

    std::optional<Request> command;
    addCommand<FiltersRequest>(app, "filters", "List the filters and their parameters", command);
    addCommand<RunRequest>(app, "run", "Run one filter through a scene or a log", command);
    addCommand<DiagnoseRequest>(app, "diagnose", "Say what is wrong with a log, from its data alone", command);
    addCommand<CompareRequest>(app, "compare", "Find the first step and stage at which two filters differ", command);
    addCommand<StudyRequest>(app, "study", "Run filters many times on the same noise", command);
    addCommand<FigureRequest>(app, "figure", "Draw a figure of a run or of a study", command);
    addCommand<PaperRequest>(app, "papers", "Rebuild the papers' figures and tables from live runs", command);
    addCommand<ConvertRequest>(app, "convert", "Write a scene or a log in another format", command);
    addCommand<GenerateRequest>(app, "generate", "Write a scene that is meant to break a filter", command);
    addCommand<CheckRequest>(app, "check-plugin", "Try a filter plugin, and say what is wrong with it", command);

    try {
        app.parse(argc, argv);
        rejectUnknownCommand(app, window.input.path);
        for (const CLI::Option* option : windowOptions)
            if (option->count() > 0 && command)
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
    return command.value_or(window);
}

} // namespace rhoscope::cli
