#pragma once

#include "rhoscope/figure/kinds.h"
#include "rhoscope/figure/page.h"
#include "rhoscope/ui/map/map_view.h"

#include <QMenu>

namespace rhoscope::ui {

/// One view of the window, as something to export.
struct View {
    bool ofStudy = false;
    QString kind;

    bool operator==(const View&) const = default;
};

/// Turns the views of a window into figures, as they are shown and zoomed now.
class FigureSource : public QObject {
    Q_OBJECT

public:
    FigureSource(Session& session, MapView& map, QWidget& window);

    Session& session() const { return session_; }
    void setStudy(std::shared_ptr<const Study> study, std::optional<std::size_t> only);

    /// Those that have something to show, with their titles.
    std::vector<std::pair<View, QString>> views() const;
    /// At the current moment or, with a step, at its end.
    figure::Figure figureOf(const std::vector<View>& views, std::optional<std::size_t> step = {}) const;

    /// Gives a widget the context menu of that view.
    void attach(QWidget& widget, const View& view);
    void addActions(QMenu& menu, const View& view);
    void showDialog(const View& view);

    std::function<QString()> fileStem;

signals:
    void notice(const QString& text);

private:
    std::vector<figure::Plot> plotsOf(const View& view, const figure::Moment* moment) const;

    Session& session_;
    MapView& map_;
    QWidget& window_;
    std::shared_ptr<const Study> study_;
    std::optional<std::size_t> only_;
    std::vector<std::pair<View, QWidget*>> attached_;
};

} // namespace rhoscope::ui
