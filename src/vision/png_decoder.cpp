#include "png_decoder.h"

#include <QByteArray>
#include <QtEndian>

#include <libdeflate.h>
#include <memory>
#include <span>

namespace rhoscope {

namespace {

struct PngContent {
    QByteArray header;
    std::vector<char> compressed;
};

/// False if a chunk is cut short or fails its checksum.
bool readChunks(QByteArrayView file, PngContent& content)
{
    constexpr qsizetype framing = 12; // a chunk's length, name and checksum
    if (!file.startsWith("\x89PNG\r\n\x1a\n"))
        return false;
    content.header.clear();
    content.compressed.clear();
    for (qsizetype at = 8; at + framing <= file.size();) {
        const qsizetype length = qFromBigEndian<quint32>(file.data() + at);
        const char* name = file.data() + at + 4;
        if (length > file.size() - at - framing ||
            libdeflate_crc32(0, name, length + 4) != qFromBigEndian<quint32>(name + 4 + length))
            return false;
        const std::string_view kind(name, 4);
        if (kind == "IEND")
            return true;
        if (kind == "IHDR")
            content.header = QByteArray(name + 4, length);
        if (kind == "IDAT")
            content.compressed.insert(content.compressed.end(), name + 4, name + 4 + length);
        at += length + framing;
    }
    return false;
}

/// Whichever of the three is nearest to left + up - corner, in a form that compiles without branches.
int paeth(int left, int up, int corner)
{
    const int threshold = 3 * corner - left - up;
    const int low = std::min(left, up);
    const int high = std::max(left, up);
    const int unlessHigh = high <= threshold ? low : corner;
    return threshold <= low ? high : unlessHigh;
}

/// Adds to each byte what `predict` makes of its neighbours in the same channel.
template <typename Predict>
void addPrediction(std::uint8_t* row, const std::uint8_t* above, std::size_t bytes, std::size_t channels,
                   Predict predict)
{
    for (std::size_t channel = 0; channel < channels; ++channel) {
        int left = 0;
        int corner = 0;
        for (std::size_t i = channel; i < bytes; i += channels) {
            const int up = above[i];
            left = (row[i] + predict(left, up, corner)) & 0xff;
            row[i] = static_cast<std::uint8_t>(left);
            corner = up;
        }
    }
}

bool unfilter(int filter, std::uint8_t* row, const std::uint8_t* above, std::size_t bytes, std::size_t channels)
{
    if (filter == 1)
        addPrediction(row, above, bytes, channels, [](int left, int, int) { return left; });
    else if (filter == 2)
        addPrediction(row, above, bytes, channels, [](int, int up, int) { return up; });
    else if (filter == 3)
        addPrediction(row, above, bytes, channels, [](int left, int up, int) { return (left + up) >> 1; });
    else if (filter == 4)
        addPrediction(row, above, bytes, channels,
                      [](int left, int up, int corner) { return paeth(left, up, corner); });
    return filter <= 4;
}

/// Paeth's filter, the commonest in photographs, makes each byte wait for the last. So two rows are done together.
void unfilterPaethPair(std::uint8_t* row, std::size_t stride)
{
    const std::uint8_t* above = row - stride;
    std::uint8_t* below = row + stride;
    int corner = 0;
    int left = 0;
    int leftBelow = 0;
    for (std::size_t i = 0; i + 1 < stride; ++i) {
        const int up = above[i];
        const int here = (row[i] + paeth(left, up, corner)) & 0xff;
        leftBelow = (below[i] + paeth(leftBelow, here, left)) & 0xff;
        row[i] = static_cast<std::uint8_t>(here);
        below[i] = static_cast<std::uint8_t>(leftBelow);
        left = here;
        corner = up;
    }
}

bool unfilterAll(std::span<std::uint8_t> rows, std::size_t stride, std::size_t channels)
{
    for (std::size_t at = stride; at < rows.size(); at += stride) {
        if (channels == 1 && rows[at] == 4 && at + stride < rows.size() && rows[at + stride] == 4) {
            unfilterPaethPair(&rows[at + 1], stride);
            at += stride;
        } else if (!unfilter(rows[at], &rows[at + 1], &rows[at + 1 - stride], stride - 1, channels)) {
            return false;
        }
    }
    return true;
}

/// Zero unless the header is that of a plain picture of this size.
std::size_t channelsOf(const QByteArray& header, const Eigen::Vector2i& size)
{
    if (header.size() != 13 || qFromBigEndian<qint32>(header.data()) != size.x() ||
        qFromBigEndian<qint32>(header.data() + 4) != size.y() || size.minCoeff() < 1 || header[8] != 8 ||
        !header.endsWith(QByteArray(3, 0)))
        return 0;
    constexpr std::array<std::size_t, 7> byColourType{1, 0, 3, 0, 2, 0, 4};
    const auto type = static_cast<std::uint8_t>(header[9]);
    return type < byColourType.size() ? byColourType[type] : 0;
}

} // namespace

bool decodePlainPng(QByteArrayView file, const Eigen::Vector2i& size, GreyImage& image)
{
    constexpr std::size_t mostPixels = 1 << 25;
    // These are kept, since mapping their memory anew costs as much as the decoding.
    thread_local PngContent content;
    thread_local std::vector<std::uint8_t> rows;
    const std::size_t channels = readChunks(file, content) ? channelsOf(content.header, size) : 0;
    const std::size_t width = size.x();
    const std::size_t height = size.y();
    if (channels == 0 || width * height > mostPixels)
        return false;

    // Each row begins with its filter, and a row of zeros lies above the first.
    const std::size_t stride = 1 + width * channels;
    rows.resize(stride * (height + 1));
    std::fill_n(rows.begin(), stride, 0);
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater || libdeflate_zlib_decompress(inflater.get(), content.compressed.data(), content.compressed.size(),
                                                &rows[stride], stride * height, nullptr) != LIBDEFLATE_SUCCESS)
        return false;

    if (!unfilterAll(std::span(rows), stride, channels))
        return false;
    image.width = size.x();
    image.height = size.y();
    image.pixels.resize(width * height);
    for (std::size_t y = 0; y < height; ++y) {
        const std::uint8_t* row = &rows[(y + 1) * stride + 1];
        std::uint8_t* grey = &image.pixels[y * width];
        if (channels == 1)
            std::copy_n(row, width, grey);
        else
            for (std::size_t x = 0; x < width; ++x, row += channels)
                grey[x] = channels == 2 ? row[0] : greyOf(row[0], row[1], row[2]);
    }
    return true;
}

} // namespace rhoscope
