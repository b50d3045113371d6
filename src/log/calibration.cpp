#include "calibration.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/text_file.h"

#include <Eigen/LU>

#include <yaml-cpp/yaml.h>

namespace rhoscope {

namespace {

class YamlFile {
public:
    explicit YamlFile(const QString& path) : path_(path)
    {
        std::string text(TextFile::open(path, 1'000'000).text());
        // OpenCV begins its files with a line that is no YAML.
        if (text.starts_with("%YAML:"))
            text[0] = '#';
        try {
            root_ = YAML::Load(text);
        } catch (const YAML::Exception& fault) {
            throw InputError(placeOf(fault.mark), "this is not YAML: " + QString::fromStdString(fault.msg));
        }
        if (!root_.IsMap())
            throw InputError({path}, "a calibration is a list of keys and values, as a EuRoC sensor.yaml is");
    }

    bool has(const char* key) const { return root_[key].IsDefined(); }
    QString text(const char* key, const QString& otherwise) const
    {
        return has(key) ? QString::fromStdString(root_[key].Scalar()) : otherwise;
    }

    std::vector<double> numbers(const char* key, std::size_t fewest, std::size_t most) const
    {
        if (!has(key))
            throw InputError({path_}, QString("the key %1 is missing").arg(key));
        const YAML::Node node = root_[key].IsMap() && root_[key]["data"] ? root_[key]["data"] : root_[key];
        std::vector<double> values;
        for (std::size_t i = 0; i < (node.IsSequence() ? node.size() : 1); ++i) {
            const YAML::Node item = node.IsSequence() ? node[i] : node;
            const std::optional<double> value = parseNumber(item.Scalar());
            if (!value)
                throw InputError(placeOf(item.Mark()), QString("%1 holds %2, which is not a number")
                                                           .arg(key, quoted(QString::fromStdString(item.Scalar()))));
            values.push_back(*value);
        }
        if (values.size() < fewest || values.size() > most)
            throw error(key, "has " + countOf(values.size(), "number") + ", but needs " +
                                 (fewest == most ? QString() : QString("%1 to ").arg(fewest)) + QString::number(most));
        return values;
    }

    double positive(const char* key) const
    {
        const double value = numbers(key, 1, 1)[0];
        if (!(value > 0))
            throw error(key, "must be above zero");
        return value;
    }

    models::Pose3 mounting(const models::Pose3& otherwise) const
    {
        if (!has("T_BS"))
            return otherwise;
        const Eigen::Matrix4d T = Eigen::Matrix4d(numbers("T_BS", 16, 16).data()).transpose();
        const Eigen::Matrix3d R = T.topLeftCorner<3, 3>();
        if (!(R.transpose() * R).isIdentity(1e-3) || R.determinant() < 0)
            throw error("T_BS", "does not hold a rotation");
        return {T.topRightCorner<3, 1>(), models::rotationOfQuaternion(models::quaternionOf(R))};
    }

    InputError error(const char* key, const QString& cause) const
    {
        return {placeOf(root_[key].Mark()), key + (' ' + cause)};
    }

private:
    Place placeOf(const YAML::Mark& mark) const { return {path_, static_cast<std::size_t>(mark.line + 1)}; }

    QString path_;
    YAML::Node root_;
};

// By models::Lens::Model.
constexpr std::array<std::size_t, 4> fewestCoefficients{0, 4, 1, 1};
constexpr std::array<std::size_t, 4> mostCoefficients{0, 5, 1, 2};

} // namespace

Calibration readCalibration(const QString& path)
{
    const YamlFile file(path);
    if (file.text("camera_model", "pinhole") != "pinhole")
        throw file.error("camera_model", "must be pinhole");
    const std::vector<double> size = file.numbers("resolution", 2, 2);
    if (!std::ranges::all_of(size, [](double side) { return side >= 16 && side <= 16384 && side == std::floor(side); }))
        throw file.error("resolution", "must be the width and the height, from 16 to 16384 pixels");
    const std::vector<double> k = file.numbers("intrinsics", 4, 4);
    if (!(k[0] > 0 && k[1] > 0 && k[2] > 0 && k[2] < size[0] && k[3] > 0 && k[3] < size[1]))
        throw file.error("intrinsics", "must be fu, fv, cu and cv in pixels, with the centre inside the image");

    QStringList names;
    for (const std::string_view name : models::Lens::modelNames)
        names << fromUtf8(name);
    const QString name = file.text("distortion_model", file.has("distortion_coefficients") ? names[1] : names[0]);
    const qsizetype model = name == "radtan" || name == "plumb_bob" ? 1 : names.indexOf(name);
    if (model < 0)
        throw file.error("distortion_model", "is " + quoted(name) + ", but must be " + listOf(names));

    Calibration result{
        {Eigen::Vector2d(size.data()).cast<int>(), {k[0], k[1]}, {k[2], k[3]}, static_cast<models::Lens::Model>(model)},
        file.mounting({Eigen::Vector3d::Zero(), models::forwardCamera()})};
    if (model > 0)
        std::ranges::copy(file.numbers("distortion_coefficients", fewestCoefficients[model], mostCoefficients[model]),
                          result.lens.coefficients.begin());
    if (!result.lens.rayThrough({k[2] / 2, k[3] / 2}))
        throw file.error("distortion_coefficients",
                         "fold the image over, so they do not fit this resolution or this model");
    if (file.has("rate_hz"))
        result.rate = file.positive("rate_hz");
    return result;
}

QByteArray toYaml(const CameraRig& rig)
{
    const auto list = [](const std::vector<double>& values) {
        QStringList texts;
        std::ranges::transform(values, std::back_inserter(texts), exactText);
        return '[' + texts.join(", ") + "]\n";
    };
    const models::Lens& lens = rig.lens;
    const auto model = static_cast<std::size_t>(lens.model);
    Eigen::Matrix<double, 4, 4, Eigen::RowMajor> T = Eigen::Matrix4d::Identity();
    T.topRows<3>() << rig.mounting.rotation, rig.mounting.position;
    return (QString("resolution: [%1, %2]\ncamera_model: pinhole\n").arg(lens.size.x()).arg(lens.size.y()) +
            "intrinsics: " + list({lens.focalLength.x(), lens.focalLength.y(), lens.centre.x(), lens.centre.y()}) +
            "distortion_model: " + fromUtf8(models::Lens::modelNames[model]) + "\ndistortion_coefficients: " +
            list({lens.coefficients.begin(), lens.coefficients.begin() + mostCoefficients[model]}) +
            "T_BS:\n  cols: 4\n  rows: 4\n  data: " + list({T.data(), T.data() + T.size()}))
        .toUtf8();
}

InertialCalibration readInertialCalibration(const QString& path)
{
    const YamlFile file(path);
    return {{file.positive("accelerometer_noise_density"), file.positive("gyroscope_noise_density"),
             file.positive("accelerometer_random_walk"), file.positive("gyroscope_random_walk")},
            file.mounting({})};
}

} // namespace rhoscope
