#include "failed_run_list.h"

#include "rhoscope/ui/widgets/table_view.h"

#include <QVBoxLayout>

namespace rhoscope::ui {

FailedRunList::FailedRunList(StudyControl& control) : control_(control), table_(new TableView)
{
    table_->setObjectName("failed runs");
    table_->favourFirstColumn();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(table_);

    connect(table_, &TableView::chosen, &control_, &StudyControl::openFailure);
    connect(&control_, &StudyControl::changed, this, &Panel::invalidate);
}

void FailedRunList::rebuild()
{
    table_->setTable(
        control_.study()
            ? figure::failedRunTable(*control_.study(), control_.only())
            : figure::TextTable{.emptyText = "Study > New Study runs filters many times. "
                                             "The runs that fail or diverge are listed here, to open with a click."},
        control_.openedKey());
}

} // namespace rhoscope::ui

#include "moc_failed_run_list.cpp"
