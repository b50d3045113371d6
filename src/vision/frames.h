#pragma once

#include "rhoscope/log/footage.h"

namespace rhoscope {

struct GreyImage {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> pixels;
};

/// Throws InputError if it is broken, or not of the size that the calibration is for.
GreyImage readFrame(const Footage& footage, std::size_t index);
/// The same, into memory that is used again.
void readFrame(const Footage& footage, std::size_t index, GreyImage& frame);

/// Reads each frame from its file when it is asked for. A thread holds the last that it read, and no other.
std::shared_ptr<const api::Frames> framesOf(std::shared_ptr<const Footage> footage);

} // namespace rhoscope
