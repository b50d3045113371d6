#include "calibration_parts.h"
#include "rhoscope/core/number.h"

#include <QFileInfo>

#include <algorithm>

namespace rhoscope {

namespace {

using LensModel = models::Lens::Model;

/// A lens as it is being read from one layout.
struct LensReading {
    const CalibrationKeys& keys;
    const CameraHint& hint;
    QStringList& notes;
    QString key; ///< that told the layout
    models::Lens lens;
    QString sizeKey; ///< if the layout has its own

    void note(const QString& text) const { notes << QFileInfo(keys.path()).fileName() + ' ' + text; }

    void setPinhole(double fu, double fv, double cu, double cv)
    {
        lens.focalLength = {fu, fv};
        lens.centre = {cu, cv};
    }

    /// From a camera matrix of three columns, or a projection matrix of four.
    void setMatrix(const std::vector<double>& m, std::size_t columns)
    {
        if (m[columns] != 0 || m[2 * columns] != 0 || m[2 * columns + 1] != 0 || m[2 * columns + 2] != 1)
            throw keys.error(key, "must be a camera matrix by rows: fu 0 cu, 0 fv cv, 0 0 1");
        if (m[1] != 0)
            note("has a skew of " + roundedText(m[1]) + ", which is left out.");
        setPinhole(m[0], m[columns + 1], m[2], m[columns + 2]);
    }

    void setCoefficients(const QString& from)
    {
        // By model. OpenCV's lists go on past five, with terms that are usually zero.
        constexpr std::array<std::size_t, 5> fewest{0, 4, 1, 1, 4};
        constexpr std::array<std::size_t, 5> used{0, 5, 1, 2, 4};
        constexpr std::array<std::size_t, 5> most{14, 14, 1, 2, 5};
        const auto model = static_cast<std::size_t>(lens.model);
        const std::vector<double> k = keys.numbers(from, fewest[model], most[model]);
        const auto end = k.begin() + static_cast<std::ptrdiff_t>(std::min(k.size(), used[model]));
        std::copy(k.begin(), end, lens.coefficients.begin());
        if (std::all_of(end, k.end(), [](double value) { return value == 0; }))
            return;
        if (lens.model == LensModel::None)
            note("says that there is no distortion, so its " + from + " are left out.");
        else if (lens.model == LensModel::Equidistant)
            throw keys.error(from, "has 5 numbers, but an equidistant lens has 4");
        else
            throw keys.error(from, "goes on past k3, as the rational_polynomial and thin prism models do, which are "
                                   "not supported; calibrate with 5 coefficients, or as a fisheye");
    }
};

std::optional<LensModel> modelNamed(const QString& name)
{
    using enum models::Lens::Model;
    static const std::map<QString, LensModel> names{{"none", None},
                                                    {"rectified", None},
                                                    {"radialtangential", RadialTangential},
                                                    {"radtan", RadialTangential},
                                                    {"plumbbob", RadialTangential},
                                                    {"rationalpolynomial", RadialTangential},
                                                    {"pinhole", RadialTangential},
                                                    {"davison", Davison},
                                                    {"montiel", Montiel},
                                                    {"equidistant", Equidistant},
                                                    {"equi", Equidistant},
                                                    {"fisheye", Equidistant},
                                                    {"kannalabrandt", Equidistant},
                                                    {"kannalabrandt8", Equidistant}};
    const auto found = names.find(name.toLower().remove('-').remove('_').remove(' '));
    return found == names.end() ? std::nullopt : std::optional(found->second);
}

/// Refuses any other model by its name.
std::optional<LensModel> statedModel(const CalibrationKeys& keys)
{
    std::optional<LensModel> stated;
    for (const char* key : {"camera_model", "model_type", "Camera.type", "distortion_model", "distortion_type"}) {
        if (!keys.has(key))
            continue;
        const QString name = keys.text(key);
        const std::optional<LensModel> model = modelNamed(name);
        if (!model)
            throw keys.error(key,
                             "is " + quoted(name) +
                                 ", a model that is not supported; the lens must be a pinhole, "
                                 "and its distortion must be none, radial-tangential, equidistant, davison or montiel");
        if (name.toLower() != "pinhole")
            stated = model;
    }
    return keys.number("fisheye_model", 0) != 0 ? LensModel::Equidistant : stated;
}

QString coefficientsKey(const CalibrationKeys& keys)
{
    return keys.firstOf({"distortion_coefficients", "distortion_coeffs", "dist_coeffs", "dist_coeff", "distCoeffs",
                         "distCoeff", "distortion", "dist", "D", "D1", "LEFT.D"});
}

void readListedDistortion(LensReading& reading)
{
    const std::optional<LensModel> stated = statedModel(reading.keys);
    const QString key = coefficientsKey(reading.keys);
    reading.lens.model = stated.value_or(key.isEmpty() ? LensModel::None : LensModel::RadialTangential);
    if (key.isEmpty() && reading.lens.model == LensModel::None)
        return;
    reading.setCoefficients(key.isEmpty() ? "distortion_coefficients" : key);
    if (!stated && reading.keys.numbers(key, 0, 14).size() == 4)
        reading.note("names no distortion_model, so its four coefficients are taken as k1, k2, p1, p2, and not as a "
                     "fisheye's.");
}

/// EuRoC, Kalibr and OpenVINS.
void readIntrinsicsList(LensReading& reading)
{
    const std::vector<double> k = reading.keys.numbers(reading.key, 4, 4);
    reading.setPinhole(k[0], k[1], k[2], k[3]);
    readListedDistortion(reading);
}

/// ROS and OpenCV, and the raw frames of ORB-SLAM's stereo settings.
void readCameraMatrix(LensReading& reading)
{
    reading.setMatrix(reading.keys.numbers(reading.key, 9, 9), 3);
    readListedDistortion(reading);
    if (!reading.keys.firstOf({"projection_matrix", "P", "LEFT.P"}).isEmpty() && reading.lens.coefficients[0] != 0)
        reading.note("also describes rectified frames; these are taken to be the raw ones.");
}

/// ORB-SLAM and VINS, which have a key for each number.
void readSingleNumbers(LensReading& reading)
{
    const CalibrationKeys& keys = reading.keys;
    const QString scope = reading.key.chopped(2);
    const auto number = [&](const char* name) { return keys.number(scope + name); };
    if (reading.key.endsWith("mu")) { // VINS counts a fisheye's coefficients from 2
        reading.setPinhole(number("mu"), number("mv"), number("u0"), number("v0"));
        reading.lens.model = LensModel::Equidistant;
        reading.lens.coefficients = {number("k2"), number("k3"), number("k4"), number("k5")};
        return;
    }
    reading.setPinhole(number("fx"), number("fy"), number("cx"), number("cy"));
    const QString terms = scope == "projection_parameters." ? "distortion_parameters." : scope;
    const auto term = [&](const char* name) { return keys.number(terms + name); };
    if (keys.firstOf({terms + "k1", terms + "k2", terms + "p1"}).isEmpty()) {
        readListedDistortion(reading);
        return;
    }
    reading.lens.model = statedModel(keys).value_or(LensModel::RadialTangential);
    if (reading.lens.model == LensModel::Equidistant) {
        reading.lens.coefficients = {term("k1"), term("k2"), term("k3"), term("k4")};
    } else if (reading.lens.model != LensModel::None) {
        reading.lens.coefficients = {term("k1"), term("k2"), term("p1"), term("p2"), keys.number(terms + "k3", 0)};
        for (const char* name : {"k4", "k5", "k6"})
            if (keys.number(terms + name, 0) != 0)
                throw keys.error(terms + name, "belongs to the rational_polynomial model, which is not supported");
    }
}

/// calib.txt of KITTI's odometry set.
void readKittiProjection(LensReading& reading)
{
    reading.key = QString("P%1").arg(reading.hint.number);
    reading.setMatrix(reading.keys.numbers(reading.key, 12, 12), 4);
}

/// calib_cam_to_cam.txt, which has each camera both raw and rectified.
void readKittiCameras(LensReading& reading)
{
    const QString camera = QString("_0%1").arg(reading.hint.number);
    const bool isRaw =
        reading.hint.size && reading.keys.has('S' + camera) &&
        Eigen::Vector2d(reading.keys.numbers('S' + camera, 2, 2).data()) == reading.hint.size->cast<double>();
    reading.key = (isRaw ? "K" : "P_rect") + camera;
    reading.sizeKey = (isRaw ? "S" : "S_rect") + camera;
    const std::size_t columns = isRaw ? 3 : 4;
    reading.setMatrix(reading.keys.numbers(reading.key, 3 * columns, 3 * columns), columns);
    if (isRaw) {
        reading.lens.model = LensModel::RadialTangential;
        reading.setCoefficients('D' + camera);
    }
    reading.note(
        QString("has several cameras; took camera %1, %2.").arg(reading.hint.number).arg(isRaw ? "raw" : "rectified"));
}

/// "fu fv cu cv k1 k2 p1 p2 k3", or a matrix with no label.
void readBareNumbers(LensReading& reading)
{
    const std::vector<double> k = reading.keys.numbers(reading.key, 4, 60);
    const auto first = 12 * static_cast<std::ptrdiff_t>(reading.hint.number);
    if (k[1] == 0 && k.size() == 9) {
        reading.setMatrix(k, 3);
    } else if (k[1] == 0 && k.size() % 12 == 0 && std::ssize(k) > first) {
        reading.setMatrix({k.begin() + first, k.end()}, 4);
    } else if (k.size() == 4 || k.size() == 8 || k.size() == 9) {
        reading.setPinhole(k[0], k[1], k[2], k[3]);
        reading.lens.model = k.size() > 4 ? LensModel::RadialTangential : LensModel::None;
        std::copy(k.begin() + 4, k.end(), reading.lens.coefficients.begin());
        if (k.size() == 8)
            reading.note("names no model, so its last four numbers are taken as k1, k2, p1, p2.");
    } else {
        throw reading.keys.error(reading.key, "has " + countOf(k.size(), "number") +
                                                  ", but needs fu fv cu cv, and perhaps k1 k2 p1 p2 and k3");
    }
}

struct LensLayout {
    QStringList keys; ///< any of which tells it
    void (*read)(LensReading&);
};

const LensLayout* layoutOf(const CalibrationKeys& keys)
{
    static const std::array<LensLayout, 6> layouts{
        {{{"intrinsics"}, readIntrinsicsList},
         {{"camera_matrix", "cameraMatrix", "K", "mtx", "M1", "LEFT.K"}, readCameraMatrix},
         {{"Camera1.fx", "Camera.fx", "projection_parameters.fx", "projection_parameters.mu", "fx"}, readSingleNumbers},
         {{"P_rect_00", "P_rect_02"}, readKittiCameras},
         {{"P0"}, readKittiProjection},
         {{CalibrationKeys::bareNumbers}, readBareNumbers}}};
    const auto found =
        std::ranges::find_if(layouts, [&](const LensLayout& layout) { return !keys.firstOf(layout.keys).isEmpty(); });
    return found == layouts.end() ? nullptr : &*found;
}

std::optional<Eigen::Vector2i> statedSize(const CalibrationKeys& keys, const QString& ownKey)
{
    QString key = keys.firstOf({ownKey, "resolution", "image_size", "imageSize"});
    Eigen::Array2d size;
    if (!key.isEmpty()) {
        size = Eigen::Array2d(keys.numbers(key, 2, 2).data());
    } else {
        key = keys.firstOf({"image_width", "LEFT.width", "Camera.width", "width"});
        if (key.isEmpty())
            return std::nullopt;
        size = {keys.number(key), keys.number(key.chopped(5) + "height")};
    }
    if (!(size >= 16 && size <= 16384 && size == size.floor()).all())
        throw keys.error(key, "must give the width and the height, from 16 to 16384 pixels");
    return size.cast<int>();
}

} // namespace

bool statesLens(const CalibrationKeys& keys)
{
    return layoutOf(keys) != nullptr || keys.has("projection_parameters");
}

void readLens(const CalibrationKeys& keys, const CameraHint& hint, Calibration& result)
{
    statedModel(keys); // first, since another model has other keys
    const LensLayout* layout = layoutOf(keys);
    if (!layout)
        return;
    LensReading reading{keys, hint, result.notes, keys.firstOf(layout->keys)};
    layout->read(reading);

    models::Lens& lens = reading.lens;
    const std::optional<Eigen::Vector2i> size = statedSize(keys, reading.sizeKey);
    result.isSizeGuessed = !size && !hint.size;
    const Eigen::Vector2i guess = (2 * lens.centre.array() + 1).ceil().max(16).min(16384).cast<int>();
    lens.size = size.value_or(hint.size.value_or(guess));
    if (!(lens.focalLength.minCoeff() >= 1 && lens.centre.minCoeff() > 0 &&
          (lens.size.cast<double>() - lens.centre).minCoeff() > 0))
        throw keys.error(reading.key,
                         QString("must give fu, fv, cu and cv in pixels, with the centre inside the image of %1 by %2")
                             .arg(lens.size.x())
                             .arg(lens.size.y()));
    if (!lens.rayThrough(lens.centre / 2))
        throw InputError({keys.path()}, "the distortion coefficients fold the image over, so they do not fit this "
                                        "resolution or this model");
    if (!keys.firstOf({"cam1", "Camera2.fx", "cam1_calib", "M2"}).isEmpty())
        reading.note("has several cameras; took the first.");
    result.lens = lens;
}

} // namespace rhoscope
