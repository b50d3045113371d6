#include "rhoscope/run/filter_spec.h"

#include "rhoscope/core/error.h"

namespace rhoscope {

FilterSpec FilterSpec::parse(const QString& text)
{
    FilterSpec spec{text.section(':', 0, 0).trimmed()};
    try {
        if (spec.name.isEmpty())
            throw InputError("it has no name");
        for (const QString& assignment : text.section(':', 1).split(',', Qt::SkipEmptyParts))
            addAssignment(spec.parameters, assignment);
    } catch (const InputError& error) {
        throw InputError(QString("filter %1: %2; a filter is written as name:key=value,key=value")
                             .arg(quoted(text), error.message()));
    }
    return spec;
}

QString FilterSpec::toString() const
{
    QStringList assignments;
    for (const auto& [key, value] : parameters)
        assignments << key + '=' + value;
    return assignments.isEmpty() ? name : name + ':' + assignments.join(',');
}

FilterSpec FilterSpec::defaultForScenes()
{
    return parse("inverse-depth:guard=translate");
}

FilterSpec FilterSpec::defaultForLogs()
{
    return parse("inverse-depth:guard=translate,update=second-order");
}

} // namespace rhoscope
