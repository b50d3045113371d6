#pragma once

#include "inertial_graph.h"

namespace rhoscope::kit {

/// That of the setup, or with no inertial sensor the noise that stands for smooth motion.
api::InertialNoise statedNoise(const api::Setup& setup);

/// The noise over one link. Unless it is stated, samples that only fill a gap in the recording count for less.
api::InertialNoise noiseOver(const Preintegration& samples, api::InertialNoise noise);

/// From how the mean force and rate vary between keyframes. Motion adds to that, so it errs on the large side.
api::InertialNoise noiseFromRoughness(const InertialGraph& graph);

/// Solves the graph, and sets its noise to what the residuals show, a few times over.
void fitNoise(InertialGraph& graph);

} // namespace rhoscope::kit
