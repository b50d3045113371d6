#include "rhoscope/run/filter_factory.h"

#include "rhoscope/api/plugin.h"
#include "rhoscope/core/number.h"

#include <deque>

namespace rhoscope {
namespace {

class CreationHost final : public api::Host {
public:
    void refuse(std::string_view reason) override { refusal = fromUtf8(reason); }

    QString refusal;
};

api::Pose plainPose(const models::Pose3& pose)
{
    api::Pose result;
    Eigen::Vector3d::Map(result.position.data()) = pose.position;
    Eigen::Vector3d::Map(result.rotation.data()) = models::rotationVector(pose.rotation);
    return result;
}

/// The parameters in the plain form of the contract, with the texts that they point to.
class PlainParameters {
public:
    explicit PlainParameters(const std::map<QString, Value>& values)
    {
        for (const auto& [key, value] : values) {
            api::Parameter parameter{.key = keep(key), .set = !std::holds_alternative<std::monostate>(value)};
            if (const auto* number = std::get_if<double>(&value))
                parameter.number = *number;
            else if (const auto* flag = std::get_if<bool>(&value))
                parameter.number = *flag ? 1 : 0;
            else if (const auto* choice = std::get_if<QString>(&value))
                parameter.choice = keep(*choice);
            parameters_.push_back(parameter);
        }
    }

    std::span<const api::Parameter> all() const { return parameters_; }

private:
    std::string_view keep(const QString& text) { return texts_.emplace_back(text.toStdString()); }

    std::deque<std::string> texts_;
    std::vector<api::Parameter> parameters_;
};

} // namespace

FilterFactory::FilterFactory(const PluginHost& host, FilterSpec spec)
    : spec_(std::move(spec)), plugin_(host.find(spec_.name))
{
    if (!plugin_) {
        QStringList names;
        for (const auto& plugin : host.plugins())
            names << plugin->info.name;
        throw InputError(QString("there is no filter %1; %2")
                             .arg(quoted(spec_.name), names.isEmpty() ? "no plugins were found"
                                                                      : "the filters are " + listOf(names, "and")));
    }
    try {
        values_ = ParameterValues(plugin_->info.parameters, spec_.parameters, "parameter").all();
    } catch (const InputError& cause) {
        throw error(cause.message());
    }
}

FilterHandle FilterFactory::create(const Log& log) const
{
    const PluginInfo& info = plugin_->info;
    if (!info.logKinds.contains(log.camera ? "camera" : "planar"))
        throw error("it takes " + listOf(info.logKinds) + " logs, and this one is " +
                    (log.camera ? "a camera's" : "planar"));
    if (log.camera && info.usesInertial && !log.camera->inertialFault.isEmpty())
        throw error("it needs the inertial data, which cannot be used: " + log.camera->inertialFault);
    if (const std::size_t count = log.sightedLandmarkCount(); count > info.maxLandmarks.value_or(count))
        throw error(QString("it holds at most %1, and this run sights %2")
                        .arg(countOf(*info.maxLandmarks, "landmark"), countOf(count, "landmark")));

    return make(log, "the plugin made no filter, and gave no reason",
                [this](const api::Setup& setup, api::Host& host) { return plugin_->factory->create(setup, host); });
}

FilterHandle FilterFactory::branch(const FilterHandle& running, const QString& name, const Log& log) const
{
    if (name != spec_.name)
        throw error("it cannot take over from " + name + " in the middle of a run");
    return make(log, "it cannot change its parameters in the middle of a run",
                [&](const api::Setup& setup, api::Host& host) { return running->branch(setup, host); });
}

FilterHandle FilterFactory::make(const Log& log, const QString& silentRefusal,
                                 const std::function<api::Filter*(const api::Setup&, api::Host&)>& maker) const
{
    const PlainParameters parameters(values_);
    api::Setup setup{.kind = api::LogKind::Planar,
                     .parameters = parameters.all(),
                     .start = {{log.start.position.x(), log.start.position.y(), 0}, {0, 0, log.start.heading}},
                     .sensor = {{log.sensorOffset, 0, 0}}};
    api::Camera camera;
    if (log.camera) {
        const models::Lens& lens = log.camera->lens;
        camera = {{static_cast<std::uint32_t>(lens.size.x()), static_cast<std::uint32_t>(lens.size.y())},
                  {lens.focalLength.x(), lens.focalLength.y()},
                  {lens.centre.x(), lens.centre.y()},
                  models::Lens::modelNames[static_cast<std::size_t>(lens.model)],
                  lens.coefficients};
        setup = {api::LogKind::Camera,
                 parameters.all(),
                 plainPose(log.camera->start),
                 plainPose(log.camera->mounting),
                 &camera,
                 log.camera->inertialNoise ? &*log.camera->inertialNoise : nullptr};
    }
    CreationHost host;
    host.refusal = silentRefusal;
    api::Filter* filter = nullptr;
    const std::optional<QString> fault = faultOf([&] { filter = maker(setup, host); });
    if (!filter)
        throw error(fault.value_or(host.refusal));
    return FilterHandle(filter);
}

InputError FilterFactory::error(const QString& cause) const
{
    return InputError("filter " + spec_.name + ": " + cause);
}

} // namespace rhoscope
