#include "commands.h"
#include "options.h"
#include "rhoscope/core/error.h"
#include "rhoscope/document/comparison.h"
#include "rhoscope/figure/kinds.h"
#include "rhoscope/text/file.h"
#include "studies.h"

namespace rhoscope::cli {

namespace {

figure::Range rangeOf(const std::vector<double>& ends, const char* option)
{
    if (ends.empty())
        return {};
    if (!(ends[0] < ends[1]) || !(std::max(-ends[0], ends[1]) < 1e100))
        throw InputError(QString("%1 needs two finite numbers, the lower first").arg(option));
    return {ends[0], ends[1]};
}

class FigureJob {
public:
    FigureJob(const FigureRequest& request, const Renderer& render)
        : request_(request), render_(render), kinds_(QString::fromStdString(request.kinds).split(',')),
          output_(QString::fromStdString(request.output)), format_(figure::formatOf(output_)),
          x_(rangeOf(request.xRange, "--x-range")), y_(rangeOf(request.yRange, "--y-range"))
    {
        refuseOverwritingInput(output_, request.input);
        checkWritable(output_);
    }

    void execute()
    {
        const auto isOf = [](const std::vector<figure::FigureKind>& kinds, const QString& name) {
            return std::ranges::count(kinds, name, &figure::FigureKind::name) > 0;
        };
        const bool needsStudy = std::ranges::any_of(kinds_, [&](const QString& kind) {
            return isOf(figure::studyKinds(), kind) && !isOf(figure::runKinds(), kind);
        });
        const bool saved = Study::isStudyFile(QString::fromStdString(request_.input.path));
        if (saved || needsStudy || request_.study.isGiven())
            drawStudy(saved);
        else
            drawRun();
    }

private:
    void write(const QString& path, const std::function<std::vector<figure::Plot>(const QString&)>& plotsOf) const
    {
        figure::Figure figure{.columns = request_.columns};
        for (const QString& kind : kinds_) {
            for (figure::Plot& plot : plotsOf(kind)) {
                if (const auto* chart = std::get_if<figure::Chart>(&plot); chart && !chart->emptyText.isEmpty())
                    printMessage(QString("the figure %1 of %2 is empty: %3").arg(kind, path, chart->emptyText));
                figure::zoomTo(plot, x_, y_);
                figure.panels.push_back(std::move(plot));
            }
        }
        writeFile(path, render_(figure, request_.page, format_));
    }

    void drawStudy(bool saved)
    {
        for (const QString& kind : kinds_)
            figure::checkKind(kind, figure::studyKinds(), "a study");
        if (request_.step || request_.frames || request_.beacon)
            throw InputError("--step, --frames and --beacon are for one run, and this is a figure of a study");
        const InputOptions& input = request_.input;
        const bool asSaved = saved && !request_.study.isGiven() && input.filters.empty() && input.settings.empty() &&
                             !input.seed && !input.calibration;
        const auto ran = [&] {
            StudyPlan plan = planOf(input, request_.study);
            plan.stateNees = plan.stateNees || kinds_.contains("state-nees");
            return runWithProgress(plan, PluginHost::discover(request_.input.plugins), request_.study.jobs);
        };
        const Study study = asSaved ? Study::open(QString::fromStdString(input.path)) : ran();
        write(output_, [&](const QString& kind) { return figure::studyPlots(kind, study); });
        printMessage("wrote " + output_);
    }

    /// The step that was asked for, or the document's. Otherwise the telling one for a view of one update, or the last.
    Position positionIn(const Run& run, const Document& document, const std::optional<Event>& telling) const
    {
        const bool ofUpdate = kinds_.contains("depth") || kinds_.contains("sightings") || kinds_.contains("iterations");
        Position position =
            document.position.value_or(ofUpdate && telling ? Position{telling->step} : Position{run.steps.size()});
        position.step = std::min(position.step, run.steps.size() - 1);
        if (request_.step)
            position = {checkedStep(run, *request_.step)};
        return request_.stage ? Position::named(position.step, QString::fromStdString(*request_.stage)) : position;
    }

    static std::size_t checkedStep(const Run& run, std::size_t step)
    {
        if (step >= run.steps.size())
            throw InputError(
                QString("there is no step %1; this run has steps 0 to %2").arg(step).arg(run.steps.size() - 1));
        return step;
    }

    std::optional<LandmarkId> subjectOf(const Run& run, const Document& document, std::size_t step) const
    {
        if (request_.beacon) {
            const QString name = QString::fromStdString(*request_.beacon);
            if (const std::optional<LandmarkId> id = run.log->findLandmark(name))
                return id;
            throw InputError(QString("there is no beacon %1; the first are %2")
                                 .arg(quoted(name), listOf(run.log->landmarkNames.mid(0, 8), "and")));
        }
        if (const std::optional<LandmarkId> id = run.log->findLandmark(document.landmark))
            return id;
        if (!kinds_.contains("depth") && !kinds_.contains("depth-history"))
            return std::nullopt;
        if (const std::span<const Event> events = run.eventsAt(step); !events.empty() && events.front().landmark)
            return events.front().landmark;
        const std::vector<LandmarkId> sighted = run.log->sighted(step);
        return sighted.empty() ? tellingEvent(run).value_or(Event()).landmark : sighted.front();
    }

    void drawRun()
    {
        for (const QString& kind : kinds_)
            figure::checkKind(kind, figure::runKinds(), "a run");
        const Document document = openDocument(request_.input);
        const Run run = runSetup(document.setup, PluginHost::discover(request_.input.plugins));
        if (!run.rivalProblems.empty())
            throw InputError(run.rivalProblems.begin()->second);
        const Position position = positionIn(run, document, tellingEvent(run));
        const std::optional<LandmarkId> subject = subjectOf(run, document, position.step);

        const auto draw = [&](const QString& path, const Position& at) {
            const StepDetail detail = replayStep(run, at.step,
                                                 {kinds_.contains("covariance") || kinds_.contains("sparsity"),
                                                  request_.exact ? subject : std::nullopt});
            const figure::Moment moment{run, detail, at.stageIndexIn(detail), subject};
            write(path, [&](const QString& kind) {
                return figure::runPlots(kind, moment, document.setup.input,
                                        {.ellipses = request_.ellipses,
                                         .viewpoint = figure::Viewpoint::parse(QString::fromStdString(request_.view))});
            });
        };
        if (!request_.frames) {
            draw(output_, position);
            printMessage("wrote " + output_);
            return;
        }
        const auto [first, last, every] = *request_.frames;
        for (std::size_t step = first; step <= checkedStep(run, last); step += every)
            draw(figure::framePath(output_, step, last), {step});
        printMessage(QString("wrote %1 from %2")
                         .arg(countOf((last - first) / every + 1, "frame"), figure::framePath(output_, first, last)));
    }

    const FigureRequest& request_;
    const Renderer& render_;
    QStringList kinds_;
    QString output_;
    figure::Format format_;
    figure::Range x_;
    figure::Range y_;
};

} // namespace

void execute(const FigureRequest& request, const Renderer& render)
{
    FigureJob(request, render).execute();
}

} // namespace rhoscope::cli
