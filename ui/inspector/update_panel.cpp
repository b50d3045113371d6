#include "rhoscope/ui/inspector/update_panel.h"

#include "rhoscope/ui/inspector/stage_strip.h"
#include "rhoscope/ui/widgets/table_view.h"

#include <QBoxLayout>
#include <QTabWidget>

namespace rhoscope::ui {

UpdatePanel::UpdatePanel(Session& session)
    : session_(session), stages_(new StageStrip), summary_(new Note), tabs_(new QTabWidget), sightings_(new TableView),
      iterations_(new TableView)
{
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    summary_->setObjectName("update summary");
    sightings_->setObjectName("sightings");
    iterations_->setObjectName("iterations");
    tabs_->setDocumentMode(true);
    tabs_->setTabBarAutoHide(true);
    tabs_->addTab(sightings_, "Sightings");
    iterations_->setParent(this);
    iterations_->hide();

    auto* heading = new QVBoxLayout;
    heading->setContentsMargins(8, 6, 6, 0);
    heading->addWidget(stages_);
    heading->addWidget(summary_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(heading);
    column->addWidget(tabs_, 1);

    connect(stages_, &StageStrip::chosen, &session_, &Session::goToStage);
    connect(iterations_, &TableView::chosen, &session_, &Session::goToStage);
    connect(sightings_, &TableView::chosen, this,
            [this](std::size_t key) { session_.select(static_cast<LandmarkId>(key)); });
    connect(&session_, &Session::momentChanged, this, &Panel::invalidate);
}

void UpdatePanel::rebuild()
{
    const std::optional<figure::Moment> moment = session_.moment();
    const bool iterated = moment && moment->detail.find(api::Stage::Iterate);
    if (iterated && tabs_->count() == 1)
        tabs_->addTab(iterations_, "Iterations");
    else if (!iterated && tabs_->count() == 2)
        tabs_->removeTab(1);

    if (!moment) {
        stages_->setStages({}, 0);
        summary_->clear();
        sightings_->setTable({.emptyText = "Once there is a run, this shows each update in numbers."}, {});
        return;
    }
    stages_->setStages(moment->detail.stages, moment->stageIndex);
    summary_->setText(figure::updateSummary(*moment));
    summary_->setInk(isFailure(moment->detail.result) ? figure::Ink::Danger : figure::Ink::Text);
    sightings_->setTable(figure::sightingTable(*moment), moment->selected);
    iterations_->setTable(figure::iterationTable(*moment), moment->stageIndex);
    if (moment->stage().kind == api::Stage::Iterate)
        tabs_->setCurrentWidget(iterations_);
}

} // namespace rhoscope::ui

#include "moc_update_panel.cpp"
