#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/estimation/camera_map.h"
#include "rhoscope/estimation/dense_filter.h"
#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/options.h"
#include "rhoscope/estimation/patch.h"
#include "rhoscope/estimation/workspace.h"

#include <Eigen/Core>

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace rhoscope::kit {

/// Monocular SLAM (Montiel et al.). Given tracks alone, it measures their pixels. Given images, it takes only its
/// new landmarks from the tracks, and searches each frame for its own, which finds one again after it was hidden.
class CameraFilter : public DenseFilter {
public:
    /// It reads the kit's parameter group "camera". `heading` is the unit direction, in the camera's frame, in which
    /// it is taken to be moving at first, or zero.
    CameraFilter(const api::Setup& setup, Configure configure,
                 const Eigen::Vector3d& heading = Eigen::Vector3d::Zero());

    /// The log of how much likelier the matches so far are under this filter than by chance.
    double evidence() const { return evidence_; }

protected:
    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<CameraFilter>(*this); }
    const CameraMap& map() const override { return map_; }
    CameraMap& mutableMap() override { return map_; }
    void reconfigure(const Parameters& parameters) override;
    void gather(const api::Step& step) override;
    void innovate() override;
    void add(const api::Step& step) override;

private:
    struct Settings {
        explicit Settings(const Parameters& parameters);

        CameraMotion motion;
        std::size_t landmarks;
        std::size_t measured;
        double correlation;
        bool consensus;
    };
    struct Feature {
        std::shared_ptr<const Patch> patch; ///< null without images
        Eigen::Matrix3d firstRotation;

        double variance = 0;
        std::size_t lastSeen = 0;
        int searches = 0;
        int finds = 0;
        int missesInARow = 0;
    };

    /// How the patch of a landmark looks now, if it is flat and faced its first camera.
    std::optional<Eigen::Matrix2d> warpOf(const MapEntry& entry) const;
    void search(const api::Image& image);
    void dropFailing(std::size_t step);
    /// Leaves the new sightings that lie in empty parts of the frame, as many as are lacking.
    void chooseCorners(const api::Image& image);
    void makeRoom(std::size_t step);
    void forget(api::LandmarkId id);

    Settings settings_;
    CameraMap map_;
    double evidence_ = 0;
    std::map<api::LandmarkId, Feature> features_;
    std::vector<bool> begun_; ///< by id

    Scratch<std::vector<api::LandmarkId>> searched_;
    Scratch<std::vector<Eigen::Vector2d>> occupied_;
};

} // namespace rhoscope::kit
