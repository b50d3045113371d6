#include "sighting_checks.h"

#include "rhoscope/core/error.h"
#include "rhoscope/models/angle.h"

#include <unordered_map>

namespace rhoscope {

bool areUnwrappedRadians(std::span<const HeadedBearing> sightings)
{
    std::unordered_map<std::int64_t, HeadedBearing> last;
    double pairs = 0;
    double asRadians = 0;
    double asDegrees = 0;
    for (const HeadedBearing& sighting : sightings) {
        const auto [before, isFirst] = last.try_emplace(sighting.landmark, sighting);
        if (isFirst)
            continue;
        const double turn = sighting.heading - before->second.heading;
        const double change = sighting.bearing - before->second.bearing;
        asRadians += std::abs(models::wrapAngle(turn + change));
        asDegrees += std::abs(models::wrapAngle(turn + models::toRadians(change)));
        before->second = sighting;
        ++pairs;
    }
    // Degrees that are read as radians change at random, by 1.57 in the mean, or else 57 times too fast.
    return pairs >= 5 && asRadians < 0.5 * pairs && asRadians < 10 * asDegrees;
}

QStringList SightingTally::notes() const
{
    QStringList said;
    if (unidentified > 0)
        said << QString("Left out %1 with the id -1, which means not identified.")
                    .arg(countOf(unidentified, "sighting"));
    if (copies > 0)
        said << QString("Left out %1.").arg(countOf(copies, "repeated sighting"));
    if (kept <= landmarks)
        said << "No landmark is sighted twice, so nothing corrects the odometry.";
    return said;
}

} // namespace rhoscope
