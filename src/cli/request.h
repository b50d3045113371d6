#pragma once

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
    std::optional<std::uint64_t> seed;
    std::optional<std::string> filter;
};

struct WindowRequest {
    InputOptions input; ///< with an empty path for the first example
};

struct FiltersRequest {
    bool json = false;
};

struct RunRequest {
    InputOptions input;
    std::optional<std::string> trajectory;
    bool json = false;
};

struct ConvertRequest {
    InputOptions input;
    std::string output;
};

/// An exit code stands for a command line that has been answered already, with help or with an error.
using Request = std::variant<ExitCode, WindowRequest, FiltersRequest, RunRequest, ConvertRequest>;

Request parseCommandLine(int argc, const char* const* argv);

} // namespace rhoscope::cli
