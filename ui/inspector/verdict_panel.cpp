#include "verdict_panel.h"

#include "rhoscope/core/error.h"
#include "rhoscope/figure/verdict_text.h"
#include "rhoscope/ui/widgets/table_view.h"

#include <QBoxLayout>
#include <QScrollArea>

namespace rhoscope::ui {

VerdictPanel::VerdictPanel(Session& session)
    : session_(session), verdict_(new Note), details_(new Note), outliers_(new TableView)
{
    QFont bold = font();
    bold.setBold(true);
    verdict_->setFont(bold);
    details_->setObjectName("verdict details");
    outliers_->setObjectName("outliers");

    auto* text = new QWidget;
    auto* column = new QVBoxLayout(text);
    for (Note* note : {verdict_, details_}) {
        note->setTextInteractionFlags(Qt::TextSelectableByMouse);
        column->addWidget(note);
    }
    column->addStretch();
    auto* scroll = new QScrollArea;
    scroll->setWidget(text);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setBackgroundRole(QPalette::Base);
    scroll->setFocusPolicy(Qt::NoFocus);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(scroll, 2);
    row->addWidget(outliers_, 1);

    connect(&session_, &Session::runChanged, this, &Panel::invalidate);
    connect(outliers_, &TableView::chosen, this, [this](std::size_t index) {
        if (const Run* run = session_.run(); run && index < run->outliers.size())
            session_.goTo(Event{run->outliers[index].step, EventKind::Outlier, run->outliers[index].landmark});
    });
}

void VerdictPanel::rebuild()
{
    const Run* run = session_.run();
    verdict_->setText(run ? run->verdict.message : "Once there is a run, it is judged here.");
    verdict_->setInk(run ? figure::verdictInk(run->verdict.word) : figure::Ink::Muted);
    outliers_->setTable(run ? figure::outlierTable(*run) : figure::TextTable(), std::nullopt);

    QStringList details;
    if (run) {
        const RunSummary& summary = run->summary;
        details << (run->fit ? "From the data alone: " + run->blindVerdict.message
                             : "There is no truth, so this rests on the data alone.");
        if (!summary.truthWarning.isEmpty())
            details << summary.truthWarning;
        else if (summary.stepsWithTruth > 0 && !run->truth.sharesFrame)
            details << QString("%1 of %2 have truth.")
                           .arg(groupedText(summary.stepsWithTruth), countOf(run->log->size(), "step"));
        details << run->log->truth.notes;
        if (run->failure && run->verdict.step != run->failure->step)
            details << figure::describeFailure(*run);
    }
    details_->setText(details.join('\n'));
}

} // namespace rhoscope::ui
