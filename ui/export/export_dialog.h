#pragma once

#include "figure_source.h"

#include <QDialog>
#include <QTimer>

class QListWidget;
class QLabel;
class QPushButton;

namespace rhoscope::ui {

class ParameterForm;

/// Chooses the panels of a figure and its page, under a preview.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    ExportDialog(FigureSource& source, const View& first, QWidget* parent);

    static figure::Page lastPage();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* makeButtons();
    void change(const QString& key, const QString& value);
    figure::Figure figureAt(std::optional<std::size_t> step = {}) const;
    void showPreview();
    void save();
    void saveFrames();
    QString askForPath(const QString& ending);
    /// Shows what it throws, and then is false.
    bool attempt(const std::function<void()>& action);

    FigureSource& source_;
    std::vector<View> chosen_; ///< in the order in which they were ticked
    Assignments options_;
    ParameterForm* form_;
    QLabel* preview_;
    Note* caption_;
    QList<QPushButton*> needingPanels_;
    QTimer soon_;
};

} // namespace rhoscope::ui
