#include "footage.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/parameter.h"

namespace rhoscope {

Log Footage::toLog(const Tracks& given, double pixelSigma) const
{
    Log log;
    log.camera = rig;
    log.landmarkNames = given.names;
    auto sample = inertial.begin();
    for (std::size_t frame = 0; frame < times.size(); ++frame) {
        log.addStep(times[frame], {});
        for (; sample != inertial.end() && sample->time <= times[frame]; ++sample)
            log.addInertial(*sample);
        for (const api::Pixel& pixel : given.byFrame[frame])
            log.addPixel({pixel.landmark, pixel.position, pixelSigma * pixelSigma});
    }
    return log;
}

void requireSightings(const Footage::Tracks& tracks, const QString& source)
{
    std::size_t sightings = 0;
    for (const std::vector<api::Pixel>& frame : tracks.byFrame)
        sightings += frame.size();
    if (sightings <= static_cast<std::size_t>(tracks.names.size()))
        throw InputError({source}, "this log has no usable sighting: no point is seen in two frames");
}

ParameterSpec pixelSigmaSpec()
{
    return {"camera.sigma",
            "Pixel noise",
            ParameterSpec::Type::Number,
            1.0,
            0.001,
            100,
            "px",
            {},
            {},
            "The standard deviation of each coordinate of a measured pixel."};
}

} // namespace rhoscope
