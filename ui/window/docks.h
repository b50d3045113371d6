#pragma once

#include "rhoscope/ui/editor/editor.h"
#include "rhoscope/ui/export/figure_source.h"
#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/study/study_control.h"

#include <QDockWidget>
#include <QMainWindow>

namespace rhoscope::ui {

/// The panels around the map, and where they are.
class Docks {
public:
    Docks(QMainWindow& window, Editor& editor, StudyControl& study, FigureSource& figures, QAction& exactPosterior);

    /// For the View menu.
    QList<QAction*> toggles() const;

    void arrangeAsNew();

    /// With the window's size. Falls back to the first arrangement.
    void restore();
    void save() const;

private:
    QDockWidget* add(const QString& title, const QString& help, QWidget* content);

    QMainWindow& window_;
    QDockWidget* objects_;
    QDockWidget* setup_;
    QDockWidget* depth_;
    QDockWidget* update_;
    QDockWidget* plots_;
};

} // namespace rhoscope::ui
