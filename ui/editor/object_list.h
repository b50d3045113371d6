#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

namespace rhoscope::ui {

class TableView;

/// The path, beacons and obstacles of a scene, or the landmarks of a log, with each depth at this moment.
class ObjectList : public Panel {
    Q_OBJECT

public:
    explicit ObjectList(Session& session);

protected:
    void rebuild() override;

private:
    void choose(const std::vector<std::size_t>& keys);

    Session& session_;
    TableView* table_;
};

} // namespace rhoscope::ui
