#pragma once

#include "study.h"

namespace rhoscope {

/// Sees the study a few times a second, on the thread that called runStudy(). It returns false to stop.
using StudyListener = std::function<bool(const Study&)>;

/// Goes on from wherever the study is, on `jobs` threads, or on all cores for zero. Runs are added up in the order of
/// their numbers, so the threads change no bit. A study that is stopped keeps what is done. Throws InputError.
void runStudy(Study& study, const PluginHost& plugins, std::size_t jobs = 0, const StudyListener& listener = {});

/// "about 40 s left", from the progress since the clock started. Empty until it can be told.
QString timeLeftText(double progressAtStart, double progress, double seconds);

} // namespace rhoscope
