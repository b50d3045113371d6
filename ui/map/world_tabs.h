#pragma once

#include "figure_view.h"
#include "map_view.h"

#include <QTabWidget>

namespace rhoscope::ui {

/// A camera's run in space. A drag orbits it, and pans with Shift or the middle button.
class SpaceView : public FigureView {
    Q_OBJECT

public:
    /// It has the layers of the map, which hold its viewpoint too.
    SpaceView(Session& session, MapView& map);

    void look(const figure::Viewpoint& viewpoint);

protected:
    void drag(QPointF pixels, const QMouseEvent& event) override;

private:
    void turn(const figure::Viewpoint& viewpoint);

    MapView& map_;
};

/// The middle of the window: the map, and for a camera a second tab with its image beside the view in space.
class WorldTabs : public QTabWidget {
    Q_OBJECT

public:
    WorldTabs(Session& session, MapView& map);

    FigureView& image() const { return *image_; }
    SpaceView& space() const { return *space_; }
    void showMap() { setCurrentIndex(0); }

private:
    QWidget* withPresets();

    FigureView* image_;
    SpaceView* space_;
};

} // namespace rhoscope::ui
