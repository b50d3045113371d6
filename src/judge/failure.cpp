#include "failure.h"

#include "rhoscope/log/log.h"

namespace rhoscope {

double sigmasOf(const api::Innovation& innovation)
{
    const auto [u, v] = innovation.innovation;
    const auto& S = innovation.covariance;
    if (S[3] == 0)
        return std::abs(u) / std::sqrt(S[0]);
    return std::sqrt((u * u * S[3] - 2 * u * v * S[1] + v * v * S[0]) / (S[0] * S[3] - S[1] * S[1]));
}

QString causeName(Cause cause)
{
    switch (cause) {
    case Cause::PluginError:
        return "plugin-error";
    case Cause::Numerical:
        return "numerical";
    case Cause::NegativeDepth:
        return "negative-depth";
    case Cause::PullIn:
        return "pull-in";
    case Cause::Other:
        break;
    }
    return "other";
}

QString Failure::reason(const Log& log) const
{
    const QString name = landmark ? log.spokenName(*landmark) : QString();
    const QString since = QString::number(onset.value_or(0));
    switch (cause) {
    case Cause::PluginError:
        return " with an error in the plugin: " + detail;
    case Cause::Numerical:
        return " numerically: " + detail;
    case Cause::NegativeDepth:
        return QString(" from a negative depth: %1 has been behind its anchor since step %2").arg(name, since);
    case Cause::PullIn:
        return QString(" from pull-in: at step %2 it was sure that %1 was at under a third of its true range")
            .arg(name, since);
    case Cause::Other:
        break;
    }
    return ": its sightings had a likelihood under 1e-100" +
           (landmark ? ", and that of " + name + " was the furthest off" : QString());
}

} // namespace rhoscope
