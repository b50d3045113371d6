#pragma once

#include "study_window.h"

namespace rhoscope::ui {

/// Studies and comparisons.
class StudyMenu : public QMenu {
    Q_OBJECT

public:
    StudyMenu(StudyControl& control, FigureSource& figures, MapView& map, QWidget* window);

    QAction* newStudyAction() const { return new_; }
    void showResults();

private:
    void addComparing();
    void newStudy();
    void newDangerMap();
    void save();
    void follow();

    StudyControl& control_;
    FigureSource& figures_;
    MapView& map_;
    StudyWindow* results_;
    QAction* new_;
    QAction* danger_;
    QAction* dangerShown_;
    QAction* cancel_;
    QList<QAction*> needingStudy_;
};

} // namespace rhoscope::ui
