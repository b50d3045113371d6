#include "examples.h"

#include "rhoscope/text/file.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace rhoscope {

std::vector<Example> Example::all()
{
    std::vector<Example> examples;
    for (const auto& entry : QJsonDocument::fromJson(readFile(":/scenes/examples.json", 1 << 20)).array()) {
        const QJsonObject json = entry.toObject();
        const QString name = json["scene"].toString();
        Document document = Document::open(":/scenes/" + name + ".csv");
        for (const auto& setting : json["settings"].toArray())
            addAssignment(document.setup.input.settings, setting.toString());
        document.setup.filter = FilterSpec::parse(json["filter"].toString());
        if (json.contains("seed"))
            document.setup.seed = {static_cast<std::uint64_t>(json["seed"].toInteger())};
        if (json.contains("step"))
            document.position =
                Position::named(static_cast<std::size_t>(json["step"].toInteger()), json["stage"].toString("end"));
        document.landmark = json["beacon"].toString();
        document.description = json["description"].toString();
        examples.push_back({name, json["title"].toString(), std::move(document)});
    }
    return examples;
}

} // namespace rhoscope
