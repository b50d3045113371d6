#include "rhoscope/ui/widgets/table_view.h"

#include "rhoscope/ui/theme/theme.h"

#include <QApplication>
#include <QHeaderView>
#include <QScopedValueRollback>

namespace rhoscope::ui {

class TextTableModel final : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    const figure::TextTable& table() const { return table_; }

    void setTable(figure::TextTable table)
    {
        // The same shape keeps the scroll position.
        const bool reshaped =
            table.rows.size() != table_.rows.size() || table.headings.size() != table_.headings.size();
        if (reshaped)
            beginResetModel();
        table_ = std::move(table);
        if (reshaped)
            endResetModel();
        else if (!table_.rows.empty())
            emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
    }

    int rowCount(const QModelIndex& parent) const override
    {
        return parent.isValid() ? 0 : static_cast<int>(table_.rows.size());
    }
    int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(table_.headings.size()); }

    QVariant data(const QModelIndex& cell, int role) const override
    {
        const figure::TextTable::Row& row = table_.rows[static_cast<std::size_t>(cell.row())];
        switch (role) {
        case Qt::DisplayRole:
            return row.cells.value(cell.column());
        case Qt::ToolTipRole:
            return plainToolTip(row.remark.isEmpty() ? QString() : row.cells.first() + ": " + row.remark);
        case Qt::ForegroundRole:
            return Theme::of(QApplication::palette()).colour(row.ink);
        case Qt::TextAlignmentRole:
            return alignment(cell.column());
        default:
            return {};
        }
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override
    {
        if (orientation != Qt::Horizontal || section >= columnCount({}))
            return {};
        const figure::TextTable::Heading& heading = table_.headings[static_cast<std::size_t>(section)];
        if (role == Qt::TextAlignmentRole)
            return alignment(section);
        if (role == Qt::ToolTipRole)
            return plainToolTip(heading.help);
        return role == Qt::DisplayRole ? heading.title : QVariant();
    }

private:
    static QVariant alignment(int column)
    {
        return static_cast<int>(Qt::AlignVCenter | (column == 0 ? Qt::AlignLeft : Qt::AlignRight));
    }

    figure::TextTable table_;
};

TableView::TableView() : model_(new TextTableModel(this))
{
    QTableView::setModel(model_);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setAlternatingRowColors(true);
    setFrameShape(NoFrame);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(1);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    horizontalHeader()->setFont(smallFont(font()));
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSectionsClickable(false);
}

void TableView::setTable(figure::TextTable table, std::optional<std::size_t> current)
{
    const QScopedValueRollback guard(filling_, true);
    model_->setTable(std::move(table));
    const auto& rows = model_->table().rows;
    const auto found = std::ranges::find(rows, current, [](const auto& row) { return std::optional(row.key); });
    const auto row = static_cast<int>(found - rows.begin());
    if (found == rows.end()) {
        clearSelection();
    } else if (!selectionModel()->isRowSelected(row)) {
        selectionModel()->setCurrentIndex(model_->index(row, 0),
                                          QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
        scrollTo(model_->index(row, 0));
    }
}

void TableView::selectionChanged(const QItemSelection& selected, const QItemSelection& deselected)
{
    QTableView::selectionChanged(selected, deselected);
    if (!filling_ && !selected.isEmpty())
        emit chosen(model_->table().rows[static_cast<std::size_t>(selected.first().top())].key);
}

void TableView::paintEvent(QPaintEvent* event)
{
    QTableView::paintEvent(event);
    if (model_->table().rows.empty()) {
        QPainter painter(viewport());
        painter.setPen(Theme::of(palette()).colour(figure::Ink::Muted));
        painter.drawText(viewport()->rect().adjusted(8, 0, -8, 0), Qt::AlignCenter | Qt::TextWordWrap,
                         model_->table().emptyText);
    }
}

} // namespace rhoscope::ui
