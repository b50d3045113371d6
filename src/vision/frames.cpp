#include "frames.h"

#include "png_decoder.h"
#include "rhoscope/core/error.h"

#include <QFile>
#include <QImage>
#include <QImageReader>

namespace rhoscope {

namespace {

class FrameFiles final : public api::Frames {
public:
    explicit FrameFiles(std::shared_ptr<const Footage> footage) : footage_(std::move(footage)) {}

    bool read(std::size_t step, api::Image& image) const override
    {
        thread_local std::weak_ptr<const Footage> source;
        thread_local std::size_t index = 0;
        thread_local GreyImage held;
        if (step >= footage_->times.size())
            return false;
        if (source.lock() != footage_ || index != step) {
            try {
                source.reset();
                readFrame(*footage_, step, held);
            } catch (const InputError&) {
                return false; // it has changed since it was tracked
            }
            source = footage_;
            index = step;
        }
        image = {{static_cast<std::uint32_t>(held.width), static_cast<std::uint32_t>(held.height)}, held.pixels.data()};
        return true;
    }

private:
    std::shared_ptr<const Footage> footage_;
};

bool readPlainPng(const QString& path, const Eigen::Vector2i& size, GreyImage& frame)
{
    constexpr qint64 mostBytes = 1 << 28;
    thread_local std::vector<char> bytes;
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly) || file.size() > mostBytes || file.peek(4) != "\x89PNG")
        return false;
    bytes.resize(file.size());
    return file.read(bytes.data(), std::ssize(bytes)) == std::ssize(bytes) && decodePlainPng(bytes, size, frame);
}

GreyImage readGreyImage(const QString& path)
{
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    QImage image = reader.read();
    if (image.isNull())
        throw InputError({path}, "this picture cannot be read: " + reader.errorString().toLower());
    const bool isGrey = image.format() == QImage::Format_Grayscale8 || image.format() == QImage::Format_Grayscale16;
    image.convertTo(isGrey ? QImage::Format_Grayscale8 : QImage::Format_RGB32);
    GreyImage grey{image.width(), image.height()};
    grey.pixels.resize(static_cast<std::size_t>(grey.width) * grey.height);
    auto next = grey.pixels.begin();
    for (int y = 0; y < grey.height; ++y) {
        const uchar* line = image.constScanLine(y);
        const auto* colours = reinterpret_cast<const QRgb*>(line);
        next = isGrey ? std::copy_n(line, grey.width, next)
                      : std::transform(colours, colours + grey.width, next,
                                       [](QRgb rgb) { return greyOf(qRed(rgb), qGreen(rgb), qBlue(rgb)); });
    }
    return grey;
}

} // namespace

GreyImage readFrame(const Footage& footage, std::size_t index)
{
    GreyImage frame;
    readFrame(footage, index, frame);
    return frame;
}

void readFrame(const Footage& footage, std::size_t index, GreyImage& frame)
{
    const QString& path = footage.frames[static_cast<qsizetype>(index)];
    if (!readPlainPng(path, footage.rig.lens.size, frame))
        frame = readGreyImage(path);
    if (const Eigen::Vector2i& size = footage.rig.lens.size; size != Eigen::Vector2i(frame.width, frame.height))
        throw InputError({path}, QString("this frame is %1 by %2 pixels, but the calibration is for %3 by %4, in ")
                                         .arg(frame.width)
                                         .arg(frame.height)
                                         .arg(size.x())
                                         .arg(size.y()) +
                                     footage.calibrationFile);
}

std::shared_ptr<const api::Frames> framesOf(std::shared_ptr<const Footage> footage)
{
    return std::make_shared<const FrameFiles>(std::move(footage));
}

} // namespace rhoscope
