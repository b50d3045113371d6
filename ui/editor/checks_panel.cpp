#include "checks_panel.h"

#include <QListWidget>
#include <QVBoxLayout>

namespace rhoscope::ui {

ChecksPanel::ChecksPanel(Editor& editor) : editor_(editor), summary_(new Note), list_(new QListWidget)
{
    summary_->setObjectName("scene summary");
    summary_->setContentsMargins(6, 4, 4, 0);
    list_->setObjectName("oddities");
    list_->setWordWrap(true);
    list_->setTextElideMode(Qt::ElideNone);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setResizeMode(QListView::Adjust);
    list_->setAlternatingRowColors(true);
    list_->setFrameShape(QFrame::NoFrame);
    list_->setMinimumHeight(30);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(summary_);
    column->addWidget(list_, 1);

    connect(list_, &QListWidget::itemClicked, this, [this](QListWidgetItem* item) { visit(list_->row(item)); });
    connect(list_, &QListWidget::itemActivated, this, [this](QListWidgetItem* item) { visit(list_->row(item)); });
    connect(&editor_.checker(), &SceneChecker::changed, this, &Panel::invalidate);
}

void ChecksPanel::rebuild()
{
    const SceneReport& report = editor_.checker().report();
    list_->clear();
    for (const Oddity& oddity : report.oddities)
        list_->addItem(oddity.text);
    if (!editor_.canvas().session().scene())
        summary_->setText("A scene is checked here as it is drawn.");
    else
        summary_->setText(report.summary() + (report.oddities.empty() && report.steps > 0 ? " Nothing is odd." : ""));
}

void ChecksPanel::visit(int row)
{
    Session& session = editor_.canvas().session();
    const std::vector<Oddity>& oddities = editor_.checker().report().oddities;
    if (!session.scene() || row < 0 || row >= std::ssize(oddities))
        return;
    const Oddity& oddity = oddities[static_cast<std::size_t>(row)];
    if (std::ranges::all_of(oddity.items, [&](const Item& item) { return exists(*session.scene(), item); }))
        session.setSelection(oddity.items);
    if (oddity.step)
        session.goTo(Position{*oddity.step});
    if (oddity.place)
        editor_.canvas().map().reveal(*oddity.place);
}

} // namespace rhoscope::ui

#include "moc_checks_panel.cpp"
