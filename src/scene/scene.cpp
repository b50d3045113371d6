#include "rhoscope/scene/scene.h"

#include <QSet>

namespace rhoscope {

std::size_t Scene::objectCount() const
{
    std::size_t count = beacons.size() + waypoints.size();
    for (const Obstacle& obstacle : obstacles)
        count += obstacle.corners.size();
    return count;
}

std::vector<Segment> Scene::walls() const
{
    std::vector<Segment> result;
    for (const Obstacle& obstacle : obstacles) {
        const auto& corners = obstacle.corners;
        for (std::size_t i = 1; i < corners.size(); ++i)
            result.push_back({corners[i - 1], corners[i]});
        if (obstacle.closed && corners.size() > 2)
            result.push_back({corners.back(), corners.front()});
    }
    return result;
}

void Scene::nameBeacons()
{
    QSet<QString> taken;
    for (const Beacon& beacon : beacons)
        taken.insert(beacon.name);
    int number = 0;
    for (Beacon& beacon : beacons) {
        while (beacon.name.isEmpty()) {
            const QString name = QString("b%1").arg(++number);
            if (!taken.contains(name))
                beacon.name = name;
        }
    }
}

} // namespace rhoscope
