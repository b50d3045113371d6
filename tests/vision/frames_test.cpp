#include "rhoscope/support/test.h"
#include "rhoscope/vision/frames.h"
#include "rhoscope/vision/png_decoder.h"

#include <QImage>

namespace rhoscope::test {

class FramesTest : public QObject {
    Q_OBJECT

    static constexpr int width = 61;
    static constexpr int height = 90;

    /// Bands of ramps and of noise, for which an encoder chooses different filters.
    static QImage picture()
    {
        Random random(3);
        QImage image(width, height, QImage::Format_RGB32);
        for (int y = 0; y < height; ++y) {
            for (int x = 0; x < width; ++x) {
                const std::array bands{
                    random.below(256), 4 * x + 90 * (y % 2),          x * x * x + y,
                    x * y / 3,         2 * (x + y) + random.below(9), (x * x * 7) % 200 + y * y % 50};
                const int grey = bands[y / 15];
                image.setPixel(x, y, qRgb(grey % 256, (grey + x) % 256, 255 - grey % 256));
            }
        }
        return image;
    }

private slots:
    void everyKindOfFileGivesTheSameGreys()
    {
        for (const auto& [format, name, isPlain] : {std::tuple(QImage::Format_Grayscale8, "grey.png", true),
                                                    {QImage::Format_RGB32, "colour.png", true},
                                                    {QImage::Format_ARGB32, "alpha.png", true},
                                                    {QImage::Format_Indexed8, "palette.png", false},
                                                    {QImage::Format_RGB32, "colour.bmp", false}}) {
            const QImage image = picture().convertToFormat(format);
            QVERIFY(image.save(scratchPath(name)));
            Footage footage{.frames = {scratchPath(name)}};
            footage.rig.lens.size = {width, height};
            GreyImage frame;
            QCOMPARE(decodePlainPng(contentOf(scratchPath(name)), {width, height}, frame), isPlain);
            frame = readFrame(footage, 0);
            for (int i = 0; i < width * height; ++i) {
                const QRgb rgb = image.pixel(i % width, i / width);
                QCOMPARE(frame.pixels[i], greyOf(qRed(rgb), qGreen(rgb), qBlue(rgb)));
            }
        }
    }

    void aDamagedFileIsNotDecoded()
    {
        QVERIFY(picture().save(scratchPath("whole.png")));
        const QByteArray file = contentOf(scratchPath("whole.png"));
        GreyImage frame;
        QVERIFY(!decodePlainPng(file, {width, height + 1}, frame));
        for (qsizetype at = 0; at < file.size(); at += 7) {
            QByteArray changed = file;
            changed[at] = static_cast<char>(~file[at]);
            QVERIFY(!decodePlainPng(changed, {width, height}, frame));
            QVERIFY(!decodePlainPng(file.left(at), {width, height}, frame));
        }
    }
};

RHOSCOPE_TEST(FramesTest)

} // namespace rhoscope::test

#include "frames_test.moc"
