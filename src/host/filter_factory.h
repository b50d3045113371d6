#pragma once

#include "rhoscope/core/error.h"
#include "rhoscope/host/filter_handle.h"
#include "rhoscope/host/filter_spec.h"
#include "rhoscope/host/plugin_host.h"
#include "rhoscope/log/log.h"

namespace rhoscope {

/// A plugin with checked parameters: all that is needed to start a filter on a log.
class FilterFactory {
public:
    /// Throws InputError for an unknown filter, an unknown parameter or a value that is not allowed.
    FilterFactory(const PluginHost& host, FilterSpec spec);

    const FilterSpec& spec() const { return spec_; }

    /// Throws InputError if the filter does not take this log, or refuses its parameters.
    FilterHandle create(const Log& log) const;

    /// A copy of `running`, a filter of the plugin `name`, that goes on under these parameters. Throws InputError.
    FilterHandle branch(const FilterHandle& running, const QString& name, const Log& log) const;

private:
    FilterHandle make(const Log& log, const QString& silentRefusal,
                      const std::function<api::Filter*(const api::Setup&, api::Host&)>& maker) const;
    InputError error(const QString& cause) const;

    FilterSpec spec_;
    std::shared_ptr<const Plugin> plugin_;
    std::map<QString, Value> values_;
};

} // namespace rhoscope
