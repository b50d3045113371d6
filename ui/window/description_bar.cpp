#include "description_bar.h"

#include "rhoscope/ui/theme/theme.h"
#include "rhoscope/ui/widgets/panel.h"

#include <QHBoxLayout>
#include <QToolButton>

namespace rhoscope::ui {

QWidget* makeDescriptionBar(Session& session)
{
    auto* text = new Note;
    text->setObjectName("description");
    auto* close = new QToolButton;
    close->setText("✕");
    close->setToolTip("Hide this description.");
    close->setAutoRaise(true);

    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(14, 4, 2, 4);
    row->addWidget(text, 1);
    row->addWidget(close, 0, Qt::AlignTop);
    bar->hide();

    QObject::connect(close, &QToolButton::clicked, bar, &QWidget::hide);
    QObject::connect(&session, &Session::opened, bar, [&session, bar, text] {
        text->setText(session.description());
        bar->setVisible(!session.description().isEmpty());
    });
    return bar;
}

} // namespace rhoscope::ui
