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
        const Input& input = session.setup().input;
        QStringList sentences = input.notes.mid(0, 4);
        if (input.recorded)
            sentences.prepend(input.recorded->summary());
        if (input.notes.size() > 4)
            sentences << "The rest is under Settings.";
        text->setText(session.description().isEmpty() ? sentences.join(' ') : session.description());
        bar->setVisible(!text->text().isEmpty());
    });
    return bar;
}

} // namespace rhoscope::ui
