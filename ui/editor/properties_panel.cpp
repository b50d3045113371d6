#include "properties_panel.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/ui/theme/theme.h"
#include "rhoscope/ui/widgets/parameter_form.h"

#include <QVBoxLayout>

namespace rhoscope::ui {

namespace {

/// Of the one beacon or obstacle that is selected.
std::optional<QString> selectedName(const Scene& scene, const Selection& selection)
{
    const Item& first = *selection.begin();
    const Item& last = *selection.rbegin();
    if (first.kind != last.kind || first.index != last.index || first.kind == ItemKind::Waypoint)
        return std::nullopt;
    return first.kind == ItemKind::Beacon ? scene.beacons[first.index].name : scene.obstacles[first.index].name;
}

ParameterSpec coordinateSpec(const QString& axis)
{
    return {axis,
            axis,
            ParameterSpec::Type::Number,
            0.0,
            -limits::coordinate,
            limits::coordinate,
            "m",
            {},
            {},
            "Of the selected point, or of the middle of several."};
}

} // namespace

PropertiesPanel::PropertiesPanel(Canvas& canvas)
    : canvas_(canvas), title_(new Note(figure::Ink::Muted)), form_(new ParameterForm)
{
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 6, 6, 6);
    column->addWidget(title_);
    column->addWidget(form_);
    column->addStretch();

    connect(form_, &ParameterForm::edited, this, &PropertiesPanel::apply);
    connect(&canvas_.session(), &Session::selectionChanged, this, &Panel::invalidate);
}

void PropertiesPanel::rebuild()
{
    const Scene* scene = canvas_.session().scene();
    shown_ = canvas_.session().selection();
    if (!scene || shown_.empty()) {
        title_->setText(scene ? "Select something to see its name and place." : "A log has no objects to edit.");
        form_->setParameters({}, {});
        return;
    }

    const Eigen::Vector2d centre = centreOf(*scene, shown_);
    const Eigen::Vector2d place = shown_.size() > 1 ? roundTo(centre, 1e-6) : centre;
    std::vector<ParameterSpec> specs{coordinateSpec("x"), coordinateSpec("y")};
    Assignments values{{"x", exactText(place.x())}, {"y", exactText(place.y())}};
    if (const Item& first = *shown_.begin(); first.kind != ItemKind::Corner) {
        specs.push_back(coordinateSpec("z"));
        specs.back().help = "The height, which only a camera sees. It is given to every selected beacon and waypoint.";
        values["z"] = exactText(first.kind == ItemKind::Beacon ? scene->beacons[first.index].height
                                                               : scene->waypoints[first.index].height);
    }
    if (const std::optional<QString> name = selectedName(*scene, shown_)) {
        specs.insert(specs.begin(), {.key = "name",
                                     .label = "Name",
                                     .type = ParameterSpec::Type::Text,
                                     .defaultValue = QString(),
                                     .help = "A beacon keeps its noise under a new name."});
        values["name"] = *name;
    }
    if (shown_.begin()->kind == ItemKind::Waypoint && scene->waypoints.size() > 2) {
        specs.push_back({"laps",
                         "Laps",
                         ParameterSpec::Type::Integer,
                         0.0,
                         0,
                         limits::sceneObjects,
                         "",
                         {},
                         {},
                         "How often the path is driven as a loop. With 0 it is open."});
        values["laps"] = QString::number(scene->laps);
    }
    title_->setText(nounFor(*scene, shown_) + (shown_.size() > 1 ? ", " + countOf(shown_.size(), "point") : QString()));
    form_->setParameters(specs, values);
}

void PropertiesPanel::apply(const QString& key, const QString& value)
{
    // A field that loses the focus to a click in the map reports before that click selects anything else.
    if (shown_ != canvas_.session().selection() || shown_.empty())
        return;
    Draft draft = canvas_.draft();
    QString what = "Move " + nounFor(draft.scene, draft.selection);
    if (key == "name") {
        draft.rename(value);
        what = "Rename";
    } else if (key == "z") {
        draft.setHeight(value.toDouble());
        what = "Change Height";
    } else if (key == "laps") {
        draft.scene.laps = value.toULong();
        what = "Change Laps";
    } else {
        const Eigen::Vector2d centre = centreOf(draft.scene, draft.selection);
        Eigen::Vector2d target = centre;
        target[key == "x" ? 0 : 1] = value.toDouble();
        if (draft.selection.size() == 1)
            draft.moveTo(*draft.selection.begin(), target);
        else
            draft.move(target - centre);
    }
    try {
        draft.scene.validate();
        canvas_.commit(std::move(draft), what);
    } catch (const InputError& error) {
        form_->refuse(key, error.message());
    }
}

} // namespace rhoscope::ui

#include "moc_properties_panel.cpp"
