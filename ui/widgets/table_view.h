#pragma once

#include "rhoscope/figure/update_tables.h"

#include <QTableView>

namespace rhoscope::ui {

class TextTableModel;

/// Shows a figure::TextTable, with one row that the user can choose.
class TableView : public QTableView {
    Q_OBJECT

public:
    TableView();

    /// Highlights the row with the key `current`, and emits nothing.
    void setTable(figure::TextTable table, std::optional<std::size_t> current);

signals:
    void chosen(std::size_t key);

protected:
    void paintEvent(QPaintEvent* event) override;
    void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;

private:
    TextTableModel* model_;
    bool filling_ = false;
};

} // namespace rhoscope::ui
