#include "rhoscope/log/calibration.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class CalibrationTest : public QObject {
    Q_OBJECT

    static Calibration read(const QByteArray& text, Eigen::Vector2i size = {480, 360})
    {
        return readCalibration(scratchFile("calibration.yaml", text), {size});
    }

    static QByteArray pinhole() { return "intrinsics: [300, 310, 240, 180]\n"; }
    static QByteArray matrix(const QByteArray& data) { return " !!opencv-matrix\n  dt: d\n  data:[" + data + "]\n"; }

private slots:
    void everyLayoutGivesTheSameLens()
    {
        const models::Lens lens{
            {480, 360}, {300, 310}, {240, 180}, models::Lens::Model::RadialTangential, {-0.25, 0.05, 0.001, 0.002}};
        // NOLINTBEGIN(bugprone-suspicious-missing-comma): each file spans several literals
        for (const QByteArray& text : QByteArrayList{
                 "cam0:\n  " + pinhole() +
                     "  distortion_model: radtan\n  distortion_coeffs: [-0.25, 0.05, 0.001, 0.002]\ncam1:\n  "
                     "intrinsics: [1, 1, 1, 1]",
                 "image_width: 480\nimage_height: 360\ncamera_matrix:\n  data: [300, 0, 240, 0, 310, 180, 0, 0, "
                 "1]\ndistortion_model: plumb_bob\ndistortion_coefficients:\n  data: [-0.25, 0.05, 0.001, 0.002, 0]",
                 "%YAML:1.0\n---\ncameraMatrix:" + matrix("300., 0., 240., 0., 310., 180., 0., 0., 1.") +
                     "distCoeffs:" + matrix("-2.5e-01, 0.05, 0.001, 0.002, 0., 0., 0., 0."),
                 "<?xml version=\"1.0\"?>\n<opencv_storage><camera_matrix><rows>3</rows><data>300. 0. 240. 0. 310. "
                 "180.\n0. 0. 1.</data></camera_matrix><D><data>-0.25 0.05 0.001 0.002 0.</data></D></opencv_storage>",
                 "model_type: PINHOLE\ndistortion_parameters: {k1: -0.25, k2: 0.05, p1: 0.001, p2: "
                 "0.002}\nprojection_parameters: {fx: 300, fy: 310, cx: 240, cy: 180}",
                 "%YAML:1.0\nCamera.fx: 300\nCamera.fy: 310\nCamera.cx: 240\nCamera.cy: 180\nCamera.k1: "
                 "-0.25\nCamera.k2: 0.05\nCamera.p1: 0.001\nCamera.p2: 0.002\nViewer.PointSize:2\nViewer.F: 5",
                 "calib_time: 01-Jan-2020 10:00:00\nS_00: 480 360\nK_00: 300 0 240 0 310 180 0 0 1\nD_00: -0.25 0.05 "
                 "0.001 0.002 0\nS_rect_00: 400 300\nP_rect_00: 9 0 9 0 0 9 9 0 0 0 1 0",
                 "300 310 240 180 -0.25 0.05 0.001 0.002 0.0\n"})
            QVERIFY2(read(text).lens == lens, text);
        const models::Lens rectified{{400, 300}, {280, 280}, {200, 150}};
        QVERIFY(
            read("S_00: 480 360\nS_rect_00: 400 300\nP_rect_00: 280 0 200 0 0 280 150 0 0 0 1 0", {400, 300}).lens ==
            rectified);
        QVERIFY(read("P0: 280 0 200 0 0 280 150 0 0 0 1 0\nP1: 9 0 9 9 0 9 9 0 0 0 1 0", {400, 300}).lens == rectified);
        // NOLINTEND(bugprone-suspicious-missing-comma)
    }

    void aFisheyeIsReadAndWritten()
    {
        const models::Lens lens{
            {480, 360}, {300, 310}, {240, 180}, models::Lens::Model::Equidistant, {0.04, 0.03, 0.02, 0.01}};
        for (const QByteArray& text :
             QByteArrayList{toYaml({.lens = lens}),
                            "model_type: KANNALA_BRANDT\nprojection_parameters: {k2: 0.04, k3: 0.03, k4: 0.02, k5: "
                            "0.01, mu: 300, mv: 310, u0: 240, v0: 180}",
                            "Camera.type: \"KannalaBrandt8\"\nCamera1: {fx: 300, fy: 310, cx: 240, cy: 180, k1: 0.04, "
                            "k2: 0.03, k3: 0.02, k4: 0.01}",
                            "fisheye_model: 1\nK: [300, 0, 240, 0, 310, 180, 0, 0, 1]\nD: [0.04, 0.03, 0.02, 0.01]"})
            QVERIFY2(read(text).lens == lens, text);
    }

    void eachMountingIsReadInItsOwnDirection()
    {
        const QByteArray toBody = matrix("0, 0, 1, 0.5, -1, 0, 0, 0, 0, -1, 0, 0.2, 0, 0, 0, 1");
        for (const QByteArray& text :
             QByteArrayList{"T_BS:" + toBody, "T_imu_cam:" + toBody, "Tbc:" + toBody, "IMU.T_b_c1:" + toBody,
                            "body_T_cam0:" + toBody,
                            "T_cam_imu:\n- [0, -1, 0, 0]\n- [0, 0, -1, 0.2]\n- [1, 0, 0, -0.5]\n- [0, 0, 0, 1]",
                            "extrinsicRotation:" + matrix("0, 0, 1, -1, 0, 0, 0, -1, 0") +
                                "extrinsicTranslation:" + matrix("0.5, 0, 0.2")}) {
            const Calibration calibration = read(pinhole() + text);
            COMPARE_NEAR(calibration.mounting.value().rotation, models::forwardCamera(), 1e-12);
            COMPARE_NEAR(calibration.mounting->position, Eigen::Vector3d(0.5, 0, 0.2), 1e-12);
            QCOMPARE(calibration.notes, QStringList());
        }
        VERIFY_CONTAINS(read(pinhole() + "rig_pose:" + toBody).notes.join(' '), "Left out rig_pose");
        VERIFY_CONTAINS(errorOf([&] { read("Tbc:" + toBody + "T_cam_imu:" + toBody); }), "different mountings");
    }

    void inertialNoiseIsReadBesideTheLens()
    {
        const auto noise =
            read(pinhole() + "IMU.NoiseGyro: 2\nIMU.NoiseAcc: 1\nIMU.GyroWalk: 4\nIMU.AccWalk: 3").noise.value();
        QVERIFY(noise.accelerometer == 1 && noise.gyroscope == 2 && noise.accelerometerBiasWalk == 3 &&
                noise.gyroscopeBiasWalk == 4);
    }

    void whatCannotBeUsedIsRefusedByName()
    {
        for (const auto& [text, cause] : std::vector<std::pair<QByteArray, QString>>{
                 {"camera_model: omni\nintrinsics: [1, 2, 3, 4, 5]", "line 1: camera_model is \"omni\""},
                 {"model_type: MEI\nprojection_parameters: {gamma1: 1}", "\"MEI\""},
                 {pinhole() + "distortion_coeffs: [0.1, 0, 0, 0, 0, 0.2, 0, 0]", "rational_polynomial"},
                 {"K: [300, 0, 0, 0, 310, 0, 240, 180, 1]", "by rows"},
                 {pinhole() + pinhole(), "again on line 2"},
                 {"a: &a [*a, *a]", "nested too deeply"}})
            VERIFY_CONTAINS(errorOf([&yaml = text] { read(yaml); }), cause);
    }
};

RHOSCOPE_TEST(CalibrationTest)

} // namespace rhoscope::test

#include "calibration_test.moc"
