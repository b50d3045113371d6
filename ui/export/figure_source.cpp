#include "figure_source.h"

#include "export_dialog.h"
#include "render.h"
#include "rhoscope/core/error.h"
#include "rhoscope/ui/charts/chart_view.h"
#include "rhoscope/ui/map/figure_view.h"
#include "rhoscope/ui/widgets/actions.h"

#include <QApplication>
#include <QClipboard>
#include <QGuiApplication>

namespace rhoscope::ui {

FigureSource::FigureSource(Session& session, MapView& map, QWidget& window)
    : session_(session), map_(map), window_(window)
{
}

void FigureSource::setStudy(std::shared_ptr<const Study> study, std::optional<std::size_t> only)
{
    study_ = std::move(study);
    only_ = only;
}

std::vector<std::pair<View, QString>> FigureSource::views() const
{
    std::vector<std::pair<View, QString>> all;
    for (const figure::FigureKind& kind : figure::runKinds())
        if (session_.run() ? figure::hasKind(*session_.run(), kind.name) : kind.name == "map")
            all.push_back({{false, kind.name}, kind.title});
    if (study_)
        for (const figure::FigureKind& kind : figure::studyKinds())
            all.push_back({{true, kind.name}, "Study: " + kind.title});
    return all;
}

std::vector<figure::Plot> FigureSource::plotsOf(const View& view, const figure::Moment* moment) const
{
    const Input& input = session_.setup().input;
    if (view.ofStudy)
        return study_ ? figure::studyPlots(view.kind, *study_, only_) : std::vector<figure::Plot>();
    if (!moment && view.kind != "map")
        return {};
    std::vector<figure::Plot> plots =
        moment ? figure::runPlots(view.kind, *moment, input, map_.layers())
               : std::vector<figure::Plot>{figure::MapPlot{{}, figure::mapFigure({}, input, map_.layers())}};
    if (auto* map = std::get_if<figure::MapPlot>(&plots.front()); map && view.kind == "map") {
        map->content.layOver(map_.ground());
        map->bounds = map_.isVisible() || !moment ? map_.shownBounds() : map->bounds;
        if (map_.isFollowing() && moment && moment->belief().pose.isFinite()) {
            const Eigen::Vector2d shift = moment->place() - map->bounds.centre();
            map->bounds = {map->bounds.low + shift, map->bounds.high + shift};
        }
    }
    return plots;
}

figure::Figure FigureSource::figureOf(const std::vector<View>& views, std::optional<std::size_t> step) const
{
    std::optional<figure::Moment> moment = session_.moment();
    std::optional<StepDetail> detail;
    const bool correlated =
        std::ranges::count(views, View{false, "covariance"}) + std::ranges::count(views, View{false, "sparsity"}) > 0;
    if (moment && (step || correlated)) {
        const Extras extras{correlated, session_.wantsPosterior() ? moment->selected : std::nullopt};
        detail = replayStep(moment->run, step.value_or(moment->step()), extras);
        const figure::Moment other{moment->run, *detail, step ? detail->stages.size() - 1 : moment->stageIndex,
                                   moment->selected};
        moment.emplace(other);
    }

    figure::Figure figure;
    for (const View& view : views) {
        std::vector<figure::Plot> plots = plotsOf(view, moment ? &*moment : nullptr);
        const auto shown = std::ranges::find(attached_, view, &std::pair<View, QWidget*>::first);
        const QList<ChartView*> charts =
            shown == attached_.end() ? QList<ChartView*>() : shown->second->findChildren<ChartView*>();
        for (qsizetype i = 0; i < std::min<qsizetype>(charts.size(), std::ssize(plots)); ++i)
            if (charts[i]->shownRange() != charts[i]->chart().x.range)
                figure::zoomTo(plots[static_cast<std::size_t>(i)], charts[i]->shownRange(), {});
        const auto* drawing = shown == attached_.end() ? nullptr : qobject_cast<FigureView*>(shown->second);
        if (auto* map = plots.empty() ? nullptr : std::get_if<figure::MapPlot>(&plots.front());
            map && drawing && drawing->isVisible() && !drawing->shownBounds().isEmpty())
            map->bounds = drawing->shownBounds();
        std::ranges::move(plots, std::back_inserter(figure.panels));
    }
    return figure;
}

void FigureSource::attach(QWidget& widget, const View& view)
{
    attached_.emplace_back(view, &widget);
    widget.setContextMenuPolicy(Qt::CustomContextMenu);
    connect(&widget, &QWidget::customContextMenuRequested, this, [this, &widget, view] {
        auto* menu = new QMenu(&widget);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        addActions(*menu, view);
        menu->popup(QCursor::pos());
    });
}

void FigureSource::addActions(QMenu& menu, const View& view)
{
    addCommand(menu, {"Export Figure…", "Write this view as SVG, PDF or PNG, or its data as CSV."},
               [this, view] { showDialog(view); });
    addCommand(menu, {"Copy Figure", "Copy this view as a picture, at the size last chosen."}, [this, view] {
        try {
            copyFigure(figureOf({view}), ExportDialog::lastPage());
            emit notice("The figure is on the clipboard.");
        } catch (const InputError& error) {
            emit notice(asSentence(error.message()));
        }
    });
    addCommand(menu, {"Copy Data", "Copy the numbers of this view as CSV."}, [this, view] {
        QGuiApplication::clipboard()->setText(QString::fromUtf8(figure::toCsv(figureOf({view}))));
        emit notice("The data is on the clipboard.");
    });
}

void FigureSource::showDialog(const View& view)
{
    ExportDialog dialog(*this, view, QApplication::activeWindow() ? QApplication::activeWindow() : &window_);
    dialog.exec();
}

} // namespace rhoscope::ui

#include "moc_figure_source.cpp"
