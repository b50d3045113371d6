#include "rhoscope/ui/inspector/landmark_list.h"

#include "rhoscope/ui/widgets/table_view.h"

#include <QBoxLayout>

namespace rhoscope::ui {

LandmarkList::LandmarkList(Session& session) : session_(session), table_(new TableView)
{
    table_->setObjectName("landmarks");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(table_);
    connect(table_, &TableView::chosen, this,
            [this](std::size_t key) { session_.select(static_cast<LandmarkId>(key)); });
    connect(&session_, &Session::momentChanged, this, &Panel::invalidate);
}

void LandmarkList::rebuild()
{
    const std::optional<figure::Moment> moment = session_.moment();
    table_->setTable(moment ? figure::landmarkTable(*moment)
                            : figure::TextTable{.emptyText = "The landmarks of a run are listed here."},
                     session_.selected());
}

} // namespace rhoscope::ui
