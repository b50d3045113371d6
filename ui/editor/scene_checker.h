#pragma once

#include "rhoscope/scene/checks.h"
#include "rhoscope/ui/session/session.h"

namespace rhoscope::ui {

/// Keeps a report on the session's scene up to date, in the background.
class SceneChecker : public QObject {
    Q_OBJECT

public:
    explicit SceneChecker(Session& session);

    const SceneReport& report() const { return report_; }
    bool isBusy() const { return worker_.isBusy(); }

signals:
    void changed();

private:
    void check(const Input& input);

    Input checked_;
    SceneReport report_;
    Worker worker_;
};

} // namespace rhoscope::ui
