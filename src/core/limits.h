#pragma once

#include <cstddef>
#include <cstdint>

// Past these, input is refused. A filter declares its own limit on landmarks.
namespace rhoscope::limits {

inline constexpr std::size_t sceneObjects = 20'000;
inline constexpr std::size_t steps = 1'000'000;
inline constexpr std::size_t studyRuns = 1'000'000; ///< of each case
inline constexpr std::size_t studyCases = 2'500;
inline constexpr std::size_t sightings = 50'000'000;
inline constexpr std::int64_t sceneFileBytes = 50'000'000;
inline constexpr std::int64_t logFileBytes = 1'000'000'000;
inline constexpr std::uint32_t seed = 2'147'483'647; ///< what a spin box holds
inline constexpr double coordinate = 1e8;            ///< metres, which admits UTM coordinates

} // namespace rhoscope::limits
