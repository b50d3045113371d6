#include "scene_checker.h"

namespace rhoscope::ui {

SceneChecker::SceneChecker(Session& session)
{
    connect(&session, &Session::setupChanged, this, [this, &session] { check(session.setup().input); });
    connect(&session, &Session::opened, this, [this] {
        worker_.cancel();
        checked_ = {};
        report_ = {};
        emit changed();
    });
}

void SceneChecker::check(const Input& input)
{
    if (!input.scene || input == checked_)
        return;
    checked_ = input;
    worker_.submit([this, input](const Progress& progress) {
        return [this, report = checkScene(*input.scene, SceneSettings::from(input.settings), progress)] {
            report_ = report;
            emit changed();
        };
    });
}

} // namespace rhoscope::ui

#include "moc_scene_checker.cpp"
