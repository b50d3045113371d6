#pragma once

#include "frames.h"

#include <QByteArrayView>

namespace rhoscope {

/// Decodes the kinds of PNG file that data sets have, grey or colour with eight bits and no interlacing, in under half
/// of libpng's time. False for any other file, a damaged one, or one of another size, which are left to Qt.
bool decodePlainPng(QByteArrayView file, const Eigen::Vector2i& size, GreyImage& image);

/// The luma of ITU-R BT.601.
constexpr std::uint8_t greyOf(int red, int green, int blue)
{
    return static_cast<std::uint8_t>((77 * red + 150 * green + 29 * blue + 128) >> 8);
}

} // namespace rhoscope
