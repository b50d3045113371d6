#pragma once

#include "rhoscope/figure/page.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// What a command line asks for, as it was typed.

namespace rhoscope::cli {

enum ExitCode { Done = 0, BadInput = 1, BadUsage = 2 };

struct InputOptions {
    std::string path;
    std::vector<std::string> settings;
    std::optional<std::string> truth;
    std::optional<std::string> calibration;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> run;
    std::vector<std::string> filters; ///< the first is the main one
    std::vector<std::string> plugins;
    bool fit = false; ///< apply what a diagnosis finds
};

struct StudyOptions {
    std::optional<std::size_t> runs;
    std::optional<std::size_t> successes;
    std::size_t jobs = 0;
    std::optional<std::string> sweep;
    std::optional<std::string> danger; ///< the beacon
    double side = 30;
    std::size_t cells = 11;
    bool stateNees = false;

    bool isGiven() const { return runs || successes || sweep || danger; }
};

struct WindowRequest {
    InputOptions input; ///< with an empty path for the first example
};

struct FiltersRequest {
    std::vector<std::string> plugins;
    bool json = false;
};

struct RunRequest {
    InputOptions input;
    std::optional<std::string> trajectory;
    bool json = false;
};

struct DiagnoseRequest {
    InputOptions input;
    std::optional<std::string> output;
    bool json = false;
};

struct CompareRequest {
    InputOptions input;
    double tolerance = 1e-6;
    bool json = false;
};

struct ConvertRequest {
    InputOptions input;
    std::string output;
};

struct StudyRequest {
    InputOptions input;
    StudyOptions study;
    std::optional<std::string> output;
    std::string table = "plain";
    bool json = false;
    bool timed = false;
};

struct FigureRequest {
    std::string kinds;
    InputOptions input;
    StudyOptions study;
    std::string output;
    Assignments page; ///< what was given of figure::Page::specs()
    std::optional<std::size_t> step;
    std::optional<std::string> stage;
    std::optional<std::string> beacon;
    std::optional<std::array<std::size_t, 3>> frames; ///< first, last, every
    bool stages = false;
    double delay = 0; ///< seconds; zero for the usual
    std::vector<std::string> hidden;
    std::vector<double> xRange;
    std::vector<double> yRange;
    std::string view = "oblique";
    bool exact = false;
    bool ellipses = false;
    bool odometry = false;
};

struct GenerateRequest {
    std::int64_t number = 1;
    std::string output;
};

struct CheckRequest {
    std::string file;
    std::string filter;
    std::size_t timeout = 60; ///< seconds
    bool json = false;
    bool inProcess = false;
};

struct PaperRequest {
    std::vector<std::string> plugins;
    std::string folder;
    std::optional<std::string> only;
    std::vector<std::string> formats{"pdf"};
    std::size_t runs = 1000;
    std::size_t jobs = 0;
    bool grey = false;
};

/// An exit code stands for a command line that has been answered already, with help or with an error.
using Request =
    std::variant<ExitCode, WindowRequest, FiltersRequest, RunRequest, ConvertRequest, StudyRequest, FigureRequest,
                 PaperRequest, CheckRequest, GenerateRequest, DiagnoseRequest, CompareRequest>;

Request parseCommandLine(int argc, const char* const* argv);

} // namespace rhoscope::cli
