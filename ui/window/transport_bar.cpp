#include "rhoscope/ui/window/transport_bar.h"

#include "rhoscope/ui/inspector/timeline.h"

#include <QComboBox>
#include <QSpinBox>

namespace rhoscope::ui {
namespace {

QSpinBox* makeStepBox(Session& session)
{
    auto* box = new QSpinBox;
    box->setObjectName("step");
    box->setToolTip("The current step. Type one to go there.");
    box->setPrefix("step ");
    box->setKeyboardTracking(false);
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box->setAlignment(Qt::AlignCenter);
    QObject::connect(box, &QSpinBox::editingFinished, box, &QWidget::clearFocus);
    QObject::connect(box, &QSpinBox::valueChanged, &session,
                     [&session](int step) { session.goTo(Position{static_cast<std::size_t>(step)}); });
    QObject::connect(&session, &Session::stepChanged, box, [box, &session] {
        const QSignalBlocker blocker(box);
        if (box->maximum() != static_cast<int>(session.lastStep()) || box->suffix().isEmpty()) {
            box->setMaximum(static_cast<int>(session.lastStep()));
            box->setSuffix(QString(" of %1").arg(session.lastStep()));
        }
        box->setValue(static_cast<int>(session.step()));
        box->setEnabled(session.run() != nullptr);
    });
    return box;
}

QComboBox* makeSpeedBox(Player& player)
{
    auto* box = new QComboBox;
    box->setObjectName("speed");
    box->setToolTip("How fast Play moves.");
    box->setFocusPolicy(Qt::TabFocus);
    for (const double rate : {2, 5, 20, 50, 200, 1000})
        box->addItem(QString("%1 steps/s").arg(rate), rate);
    box->setCurrentIndex(box->findData(player.stepsPerSecond()));
    QObject::connect(box, &QComboBox::currentIndexChanged, &player,
                     [box, &player] { player.setStepsPerSecond(box->currentData().toDouble()); });
    return box;
}

} // namespace

TransportBar::TransportBar(Session& session, Player& player, const RunMenu& menu) : QToolBar("Timeline")
{
    setObjectName("transport bar");
    setMovable(false);
    setIconSize({20, 20});
    toggleViewAction()->setVisible(false);
    addActions(menu.transport());
    addSeparator();
    addActions(menu.jumps());
    addWidget(new Timeline(session));
    addWidget(makeStepBox(session));
    addWidget(makeSpeedBox(player));
}

} // namespace rhoscope::ui

#include "moc_transport_bar.cpp"
