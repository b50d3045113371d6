#include "binary_formats.h"

#include <array>
#include <string_view>

namespace rhoscope {

namespace {

using namespace std::string_view_literals;

struct Signature {
    std::size_t offset;
    std::string_view bytes;
    const char* kind;
    const char* advice;
};

constexpr const char* fromMatlab =
    "write its arrays as CSV tables with a header, with writetable() in MATLAB or scipy.io.loadmat() in Python";
constexpr const char* fromRos1 =
    "write its topics as CSV tables with \"rostopic echo -p -b FILE TOPIC\", and its images "
    "as a folder of frames with image_view's extract_images";
constexpr const char* fromRos2 = "write its topics as CSV tables and its images as a folder of frames, with the Python "
                                 "package rosbags, or play it and use \"ros2 topic echo --csv TOPIC\"";
constexpr const char* fromVideo = "write its frames to a folder with \"ffmpeg -i FILE frames/%06d.png\", and open that "
                                  "folder with the camera's calibration";
constexpr const char* fromArchive = "unpack it, and open the folder or the file within";
constexpr const char* fromImage = "open the folder that holds all the frames";

constexpr std::array<Signature, 23> signatures{{
    {0, "MATLAB 5.0 MAT-file", "a MATLAB file", fromMatlab},
    {0, "MATLAB 7.3 MAT-file", "a MATLAB file",
     "write its arrays as CSV tables with a header, with writetable() in MATLAB or h5py in Python"},
    {0, "Octave-1-", "an Octave file", "write its arrays as CSV tables with a header, with dlmwrite()"},
    {0, "#ROSBAG V", "a ROS bag", fromRos1},
    {0, "\x89MCAP", "an MCAP file", fromRos2},
    {0, "SQLite format 3\0"sv, "an SQLite database, as a ROS 2 bag is", fromRos2},
    {4, "ftyp", "a video", fromVideo},
    {4, "moov", "a video", fromVideo},
    {8, "AVI LIST", "a video", fromVideo},
    {0, "\x1A\x45\xDF\xA3", "a video", fromVideo},
    {0, "\0\0\x01\xBA"sv, "a video", fromVideo},
    {0, "\0\0\0\x01\x67"sv, "a video", fromVideo},
    {0, "\x30\x26\xB2\x75", "a video", fromVideo},
    {0, "OggS\0"sv, "a video", fromVideo},
    {0, "\x89HDF", "an HDF5 file", "write its arrays as CSV tables with a header, with h5py in Python"},
    {0, "\x93NUMPY", "a NumPy array", "write it as a CSV table with a header, with numpy.savetxt()"},
    {0, "PK\x03\x04", "a zip archive or a workbook", "unpack it, or save each sheet as CSV"},
    {0, "\xD0\xCF\x11\xE0", "a workbook", "save each sheet as CSV"},
    {0, "\x1F\x8B\x08", "a gzip archive", fromArchive},
    {0, "\xFD\x37zXZ", "an xz archive", fromArchive},
    {257, "ustar\0"sv, "a tar archive", fromArchive},
    {0, "\x89PNG", "a single image", fromImage},
    {0, "\xFF\xD8\xFF", "a single image", fromImage},
}};

QString sentence(const char* kind, const char* advice)
{
    return QString("this is %1, which Rhoscope does not read; %2").arg(kind, advice);
}

} // namespace

QString describeBinary(const QString& name, QByteArrayView start)
{
    const std::string_view bytes(start.data(), static_cast<std::size_t>(std::min<qsizetype>(start.size(), 512)));
    for (const Signature& signature : signatures)
        if (bytes.size() > signature.offset && bytes.substr(signature.offset).starts_with(signature.bytes))
            return sentence(signature.kind, signature.advice);
    // MATLAB's oldest format has no signature.
    if (name.endsWith(".mat", Qt::CaseInsensitive) && bytes.find('\0') != std::string_view::npos)
        return sentence("a MATLAB file", fromMatlab);
    return {};
}

} // namespace rhoscope
