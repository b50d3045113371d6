#include "export_dialog.h"

#include "page_painter.h"
#include "render.h"
#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/file.h"
#include "rhoscope/ui/widgets/dialogs.h"
#include "rhoscope/ui/widgets/form_dialog.h"
#include "rhoscope/ui/widgets/parameter_form.h"

#include <QApplication>
#include <QClipboard>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QListWidget>
#include <QProgressDialog>
#include <QPushButton>
#include <QSettings>

namespace rhoscope::ui {

namespace {

const std::vector<ParameterSpec>& pageSpecs()
{
    using enum ParameterSpec::Type;
    // clang-format off
    static const std::vector<ParameterSpec> specs{
        {"size", "Size", Choice, QString("one column"), 0, 0, "", {"one column", "two columns", "other"}, {},
         "A column of a journal is 88.9 mm wide, and two are 181.9 mm."},
        {"width", "Width", Number, 120.0, 20, 2000, "mm", {}, {{"size", "other"}}, "Of the whole figure."},
        {"height", "Height", Number, {}, 20, 2000, "mm", {}, {}, "Of the whole figure. With auto it suits the panels."},
        {"columns", "Panels across", Integer, {}, 1, 12, "", {}, {}, "How many panels stand side by side."},
        {"font-size", "Font size", Number, 8.0, 4, 48, "pt", {}, {}, "Lines and marks keep in proportion to it."},
        {"dpi", "Resolution", Integer, 300.0, 20, 2400, "dpi", {}, {}, "Of a PNG file, and of a copy."},
        {"grey", "Grey", Flag, false, 0, 0, "", {}, {}, "For print without colour."}};
    // clang-format on
    return specs;
}

Assignments savedOptions()
{
    Assignments options;
    for (const ParameterSpec& spec : pageSpecs()) {
        try {
            options[spec.key] =
                toText(spec.parse(QSettings().value("figure/" + spec.key, toText(spec.defaultValue)).toString()));
        } catch (const InputError&) {
            // A setting that was spoilt by hand falls back to its default.
        }
    }
    return options;
}

figure::Page pageOf(const Assignments& options)
{
    const ParameterValues values(pageSpecs(), options, "option");
    const QString& size = values.choice("size");
    const double preset = size == "one column" ? figure::Page::oneColumn : figure::Page::twoColumns;
    return {size == "other" ? values.number("width") : preset, values.optionalNumber("height").value_or(0),
            values.number("font-size"), static_cast<int>(values.number("dpi")), values.flag("grey")};
}

} // namespace

figure::Page ExportDialog::lastPage()
{
    return pageOf(savedOptions());
}

ExportDialog::ExportDialog(FigureSource& source, const View& first, QWidget* parent)
    : QDialog(parent), source_(source), chosen_{first}, options_(savedOptions()), form_(new ParameterForm),
      preview_(new QLabel), caption_(new Note(figure::Ink::Muted))
{
    setWindowTitle("Export Figure");
    auto* list = new QListWidget;
    list->setObjectName("panels");
    list->setToolTip("Tick several to make one figure of them, in the order of ticking.");
    const auto views = source_.views();
    for (const auto& [view, title] : views)
        (new QListWidgetItem(title, list))->setCheckState(view == first ? Qt::Checked : Qt::Unchecked);
    connect(list, &QListWidget::itemChanged, this, [this, list, views](const QListWidgetItem* item) {
        const View& view = views[static_cast<std::size_t>(list->row(item))].first;
        std::erase(chosen_, view);
        if (item->checkState() == Qt::Checked)
            chosen_.push_back(view);
        soon_.start();
    });
    form_->setParameters(pageSpecs(), options_);
    connect(form_, &ParameterForm::edited, this, &ExportDialog::change);

    preview_->setObjectName("preview");
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setBackgroundRole(QPalette::Mid);
    preview_->setAutoFillBackground(true);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    caption_->setObjectName("caption");

    auto* grid = new QGridLayout(this);
    grid->addWidget(list, 0, 0);
    grid->addWidget(form_, 1, 0);
    grid->addWidget(preview_, 0, 1, 2, 1);
    grid->addWidget(caption_, 2, 0, 1, 2);
    grid->addWidget(makeButtons(), 3, 0, 1, 2);
    grid->setColumnStretch(1, 1);
    grid->setRowStretch(0, 1);
    resize(960, 620);

    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, &ExportDialog::showPreview);
}

QWidget* ExportDialog::makeButtons()
{
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    const auto add = [&](const QString& text, const QString& help, const std::function<void()>& action) {
        QPushButton* button = needingPanels_.emplace_back(buttons->addButton(text, QDialogButtonBox::ActionRole));
        button->setToolTip(help);
        connect(button, &QPushButton::clicked, this, action);
    };
    add("Cop&y", "Copy the figure as a picture.", [this] {
        if (attempt([this] { copyFigure(figureAt(), pageOf(options_)); }))
            caption_->setText("The figure is on the clipboard.");
    });
    add("Copy &Data", "Copy its numbers as CSV.", [this] {
        QApplication::clipboard()->setText(QString::fromUtf8(figure::toCsv(figureAt())));
        caption_->setText("The data is on the clipboard.");
    });
    if (source_.session().run())
        add("Save &Frames…", "Write a numbered file for each of a range of steps.", [this] { saveFrames(); });
    add("&Save…", "Write SVG, PDF or PNG, or the data as CSV.", [this] { save(); });
    return buttons;
}

void ExportDialog::change(const QString& key, const QString& value)
{
    options_[key] = value;
    QSettings().setValue("figure/" + key, value);
    form_->setParameters(pageSpecs(), options_);
    soon_.start();
}

figure::Figure ExportDialog::figureAt(std::optional<std::size_t> step) const
{
    figure::Figure figure = source_.figureOf(chosen_, step);
    figure.columns = static_cast<std::size_t>(
        ParameterValues(pageSpecs(), options_, "option").optionalNumber("columns").value_or(0));
    return figure;
}

void ExportDialog::resizeEvent(QResizeEvent* /*event*/)
{
    soon_.start();
}

void ExportDialog::showPreview()
{
    const figure::Figure figure = figureAt();
    for (QPushButton* button : std::as_const(needingPanels_))
        button->setEnabled(!figure.panels.empty());
    if (figure.panels.empty()) {
        preview_->setText("Tick a view on the left.");
        caption_->clear();
        return;
    }
    const figure::Page page = pageOf(options_);
    const QSizeF paper = PagePainter(figure, page).millimetres();
    const double dotsPerMillimetre =
        std::max(0.01, std::min((preview_->width() - 24) / paper.width(), (preview_->height() - 24) / paper.height()));
    QPixmap picture = QPixmap::fromImage(renderImage(figure, page, 25.4 * dotsPerMillimetre * devicePixelRatioF()));
    picture.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(picture);
    const QSize dots = (paper * page.resolution / 25.4).toSize();
    caption_->setText(QString("%1 by %2 mm; as PNG, %3 by %4 dots.")
                          .arg(roundedText(paper.width(), 4), roundedText(paper.height(), 4))
                          .arg(dots.width())
                          .arg(dots.height()));
}

bool ExportDialog::attempt(const std::function<void()>& action)
{
    try {
        action();
        return true;
    } catch (const InputError& error) {
        showError(this, "Cannot Export", error.message());
        return false;
    }
}

QString ExportDialog::askForPath(const QString& ending)
{
    return askToSave(this, "Save Figure", source_.fileStem() + '-' + chosen_.front().kind + ending,
                     "PDF (*.pdf);;SVG (*.svg);;PNG (*.png);;Data as CSV (*.csv)");
}

void ExportDialog::save()
{
    const QString path = askForPath(".pdf");
    if (!path.isEmpty() &&
        attempt([&] { writeFile(path, ui::render(figureAt(), pageOf(options_), figure::formatOf(path))); })) {
        emit source_.notice("Wrote " + path + '.');
        accept();
    }
}

void ExportDialog::saveFrames()
{
    using enum ParameterSpec::Type;
    const auto last = static_cast<double>(source_.session().lastStep());
    const std::optional<ParameterValues> range =
        askForValues(this, "Frames", "Each file shows the end of one step, whose number is added to its name.",
                     {{"first", "First step", Integer, 0.0, 0, last},
                      {"last", "Last step", Integer, last, 0, last},
                      {"every", "Every", Integer, 1.0, 1, last + 1, "steps"}});
    const QString path = range ? askForPath(".png") : QString();
    if (path.isEmpty())
        return;
    const auto [from, to] =
        std::minmax({static_cast<int>(range->number("first")), static_cast<int>(range->number("last"))});
    QProgressDialog progress("Writing frames…", "Cancel", from, to + 1, this);
    progress.setWindowModality(Qt::WindowModal);
    progress.setMinimumDuration(300);
    std::size_t written = 0;
    attempt([&, first = from, end = to + 1] {
        const figure::Format format = figure::formatOf(path);
        for (int step = first; step < end && !progress.wasCanceled();
             step += static_cast<int>(range->number("every"))) {
            progress.setValue(step);
            writeFile(figure::framePath(path, step, end - 1), ui::render(figureAt(step), pageOf(options_), format));
            ++written;
        }
    });
    caption_->setText("Wrote " + countOf(written, "frame") + '.');
}

} // namespace rhoscope::ui

#include "moc_export_dialog.cpp"
