#include "frames.h"

#include "rhoscope/core/error.h"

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
                held = readFrame(*footage_, step);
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

GreyImage readGreyImage(const QString& path)
{
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    const QImage image = reader.read().convertToFormat(QImage::Format_Grayscale8);
    if (image.isNull())
        throw InputError({path}, "this picture cannot be read: " + reader.errorString().toLower());
    GreyImage grey{image.width(), image.height()};
    grey.pixels.reserve(static_cast<std::size_t>(grey.width) * grey.height);
    for (int y = 0; y < grey.height; ++y)
        grey.pixels.insert(grey.pixels.end(), image.constScanLine(y), image.constScanLine(y) + grey.width);
    return grey;
}

} // namespace

GreyImage readFrame(const Footage& footage, std::size_t index)
{
    const QString& path = footage.frames[static_cast<qsizetype>(index)];
    GreyImage frame = readGreyImage(path);
    if (const Eigen::Vector2i& size = footage.rig.lens.size; size != Eigen::Vector2i(frame.width, frame.height))
        throw InputError({path}, QString("this frame is %1 by %2 pixels, but the calibration is for %3 by %4, in ")
                                         .arg(frame.width)
                                         .arg(frame.height)
                                         .arg(size.x())
                                         .arg(size.y()) +
                                     footage.calibrationFile);
    return frame;
}

std::shared_ptr<const api::Frames> framesOf(std::shared_ptr<const Footage> footage)
{
    return std::make_shared<const FrameFiles>(std::move(footage));
}

} // namespace rhoscope
