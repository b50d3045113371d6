#include "rhoscope/ui/inspector/timeline.h"

#include "rhoscope/figure/axis.h"
#include "rhoscope/figure/verdict_text.h"
#include "rhoscope/ui/theme/theme.h"

#include <QMouseEvent>
#include <QToolTip>
#include <QtMath>

#include <map>

namespace rhoscope::ui {
namespace {

constexpr double endMargin = 16;
constexpr double trackY = 25;

QString describeEvent(const Event& event, const Log& log)
{
    const QString name = event.landmark ? log.name(*event.landmark) : QString();
    const QString lead = QString("Step %1: ").arg(event.step);
    switch (event.kind) {
    case EventKind::NegativeDepth:
        return lead + name + "'s depth goes negative";
    case EventKind::Conversion:
        return lead + name + " is converted to a point";
    case EventKind::Skip:
        return lead + "the update is thrown away";
    case EventKind::Outlier:
        return lead + "the sighting of " + name + " is an outlier, which the filter survives";
    case EventKind::Closure:
        return lead + "a loop is closed";
    case EventKind::Failure:
        break;
    }
    return lead + "the update fails the paper's test";
}

void drawMark(QPainter& painter, const Theme& theme, EventKind kind, QPointF at)
{
    painter.setPen(Qt::NoPen);
    switch (kind) {
    case EventKind::NegativeDepth:
        painter.setBrush(theme.colour(figure::Ink::Danger));
        painter.drawPolygon(QPolygonF({at + QPointF(-4, -4), at + QPointF(4, -4), at + QPointF(0, 4)}));
        break;
    case EventKind::Conversion:
        painter.fillRect(QRectF(at - QPointF(2.5, 2.5), QSizeF(5, 5)), theme.colour(figure::Ink::Conversion));
        break;
    case EventKind::Skip:
        painter.fillRect(QRectF(at - QPointF(1.5, 3), QSizeF(3, 6)), theme.colour(figure::Ink::Sensor));
        break;
    case EventKind::Outlier:
        painter.setPen(QPen(theme.colour(figure::Ink::Text), 1.3));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(at, 3, 3);
        break;
    case EventKind::Closure:
        painter.setBrush(theme.colour(figure::Ink::Estimate));
        painter.drawPolygon(
            QPolygonF({at + QPointF(-4.5, 0), at + QPointF(0, -4.5), at + QPointF(4.5, 0), at + QPointF(0, 4.5)}));
        break;
    case EventKind::Failure:
        painter.setPen(QPen(theme.colour(figure::Ink::Text), 1.8));
        painter.drawLine(at - QPointF(3.5, 3.5), at + QPointF(3.5, 3.5));
        painter.drawLine(at - QPointF(3.5, -3.5), at + QPointF(3.5, -3.5));
        break;
    }
}

} // namespace

Timeline::Timeline(Session& session) : session_(session)
{
    setObjectName("timeline");
    setMinimumWidth(200);
    setFixedHeight(qRound(trackY) + 6 + QFontMetrics(smallFont(font())).height());
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setFocusPolicy(Qt::ClickFocus);
    setStatusTip("Drag to scrub, or click a mark: ⚑ the verdict, ▼ a negative depth, ■ a conversion, ○ an outlier, ✕ a "
                 "failure, ◆ a closed loop.");
    connect(&session_, &Session::stepChanged, this, qOverload<>(&QWidget::update));
}

double Timeline::pixelOf(std::size_t step) const
{
    const std::size_t last = session_.run() ? std::max<std::size_t>(session_.run()->log->size() - 1, 1) : 1;
    return endMargin + (width() - 2 * endMargin) * static_cast<double>(step) / static_cast<double>(last);
}

std::size_t Timeline::stepAt(double pixel) const
{
    const double step = (pixel - endMargin) / (pixelOf(1) - endMargin);
    return static_cast<std::size_t>(std::lround(std::clamp(step, 0.0, static_cast<double>(session_.lastStep()))));
}

QPointF Timeline::placeOf(const Event& event) const
{
    if (event.kind == EventKind::Skip)
        return {pixelOf(event.step), trackY};
    if (event.kind == EventKind::Failure || event.kind == EventKind::Outlier || event.kind == EventKind::Closure)
        return {pixelOf(event.step), 5};
    return {pixelOf(event.step), event.kind == EventKind::Conversion ? 17.5 : 14.0};
}

QRectF Timeline::verdictFlag() const
{
    const std::optional<std::size_t> step = session_.run() ? session_.run()->verdict.step : std::nullopt;
    return step ? QRectF(pixelOf(*step), 0, 13, 10) : QRectF();
}

const Event* Timeline::eventAt(QPointF pixel) const
{
    const Event* nearest = nullptr;
    double least = 5;
    for (const Event& event : session_.run() ? std::span(session_.run()->events) : std::span<const Event>()) {
        if (const double distance = QLineF(pixel, placeOf(event)).length(); distance < least) {
            nearest = &event;
            least = distance;
        }
    }
    return nearest;
}

void Timeline::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    paintTrack(painter);
    if (!session_.run())
        return;
    paintMarks(painter);
    paintVerdict(painter);

    const Theme theme = Theme::of(palette());
    painter.setPen(QPen(theme.paper(), 1.5));
    painter.setBrush(theme.colour(figure::Ink::Estimate));
    painter.drawEllipse(QPointF(pixelOf(session_.step()), trackY), 6, 6);
}

void Timeline::paintTrack(QPainter& painter) const
{
    const Theme theme = Theme::of(palette());
    const auto stretch = [&](double from, double to, const QColor& colour) {
        painter.setPen(QPen(colour, 4, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(QLineF(from, trackY, to, trackY));
    };
    stretch(endMargin, width() - endMargin, theme.colour(figure::Ink::Muted, 0.15));
    if (!session_.run())
        return;
    stretch(endMargin, pixelOf(session_.lastStep()), theme.colour(figure::Ink::Muted, 0.3));
    stretch(endMargin, pixelOf(session_.step()), theme.colour(figure::Ink::Estimate));

    for (std::size_t step = 0; step <= session_.lastStep(); ++step)
        if (isFailure(session_.run()->steps[step].result) && session_.run()->outliersAt(step).empty())
            painter.fillRect(QRect(qFloor(pixelOf(step)), 4, qCeil(pixelOf(1) - endMargin) + 1, 2),
                             theme.colour(figure::Ink::Muted));

    painter.setFont(smallFont(font()));
    painter.setPen(theme.colour(figure::Ink::Muted));
    const figure::Axis steps{{}, {0, static_cast<double>(session_.run()->log->size() - 1)}, figure::AxisScale::Whole};
    for (const figure::Tick& tick : steps.ticks(std::max(2, width() / 80)))
        painter.drawText(QRectF(pixelOf(static_cast<std::size_t>(tick.value)) - 40, trackY + 6, 80, 20),
                         Qt::AlignHCenter | Qt::AlignTop, tick.label);
}

void Timeline::paintMarks(QPainter& painter) const
{
    const Theme theme = Theme::of(palette());
    std::map<EventKind, double> lastDrawn;
    for (const Event& event : session_.run()->events) {
        const QPointF at = placeOf(event);
        const double spacing = at.y() < 10 ? 5 : 1.5;
        if (const auto [last, isFirst] = lastDrawn.emplace(event.kind, at.x());
            isFirst || at.x() - last->second >= spacing) {
            last->second = at.x();
            drawMark(painter, theme, event.kind, at);
        }
    }
}

void Timeline::paintVerdict(QPainter& painter) const
{
    const QRectF flag = verdictFlag();
    if (flag.isNull())
        return;
    const Theme theme = Theme::of(palette());
    const QColor colour = theme.colour(figure::verdictInk(session_.run()->verdict.word));
    painter.setPen(QPen(colour, 1.5));
    painter.drawLine(QLineF(flag.left(), trackY + 4, pixelOf(session_.lastStep()), trackY + 4));
    painter.drawLine(QLineF(flag.left(), 0, flag.left(), trackY + 4));
    painter.setPen(QPen(theme.paper(), 1));
    painter.setBrush(colour);
    painter.drawPolygon(QPolygonF({flag.topLeft(), {flag.right(), flag.center().y()}, flag.bottomLeft()}));
}

bool Timeline::event(QEvent* event)
{
    if (event->type() != QEvent::ToolTip || !session_.run())
        return QWidget::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    const Event* marked = eventAt(help->pos());
    QString text =
        marked ? describeEvent(*marked, *session_.run()->log) : QString("Step %1").arg(stepAt(help->pos().x()));
    if (verdictFlag().contains(help->pos()))
        text = session_.run()->verdict.message;
    QToolTip::showText(help->globalPos(), plainToolTip(text), this);
    return true;
}

void Timeline::mousePressEvent(QMouseEvent* event)
{
    const Event* marked = event->button() == Qt::LeftButton ? eventAt(event->position()) : nullptr;
    if (event->button() == Qt::LeftButton && verdictFlag().contains(event->position()))
        session_.goToVerdict();
    else if (marked)
        session_.goTo(*marked);
    else
        mouseMoveEvent(event);
}

void Timeline::mouseMoveEvent(QMouseEvent* event)
{
    if (session_.run() && event->buttons().testFlag(Qt::LeftButton))
        session_.goTo(Position{stepAt(event->position().x())});
}

void Timeline::wheelEvent(QWheelEvent* event)
{
    wheelRemainder_ -= event->angleDelta().y();
    session_.moveSteps(wheelRemainder_ / QWheelEvent::DefaultDeltasPerStep);
    wheelRemainder_ %= QWheelEvent::DefaultDeltasPerStep;
}

} // namespace rhoscope::ui

#include "moc_timeline.cpp"
