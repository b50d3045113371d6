#include "rhoscope/ui/plugins/plugin_dialog.h"

#include "rhoscope/core/error.h"
#include "rhoscope/ui/widgets/panel.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QHeaderView>
#include <QPushButton>
#include <QStyle>
#include <QTextBrowser>
#include <QTreeWidget>

namespace rhoscope::ui {

namespace {

QString pageOf(const PluginInfo& info)
{
    QString page = QString("<h3>%1 %2</h3><p>%3</p><p>Takes %4 logs.<br>%5</p>")
                       .arg(info.name, info.version.toHtmlEscaped(), info.description.toHtmlEscaped(),
                            listOf(info.logKinds, "and").toHtmlEscaped(), info.path.toHtmlEscaped());
    if (info.parameters.empty())
        return page + "<p>It has no parameters.</p>";
    page += "<table cellpadding=4><tr><th align=left>Parameter<th align=left>Default<th align=left>Meaning";
    for (const ParameterSpec& spec : info.parameters)
        page += QString("<tr><td style='white-space:pre'>%1<td style='white-space:pre'>%2<td>%3<br><i>%4</i>")
                    .arg(spec.key.toHtmlEscaped(), toText(spec.defaultValue).toHtmlEscaped(), spec.help.toHtmlEscaped(),
                         spec.allowed().toHtmlEscaped());
    return page + "</table>";
}

QString pageOf(const PluginRefusal& refusal)
{
    return QString("<h3>Refused</h3><p>%1</p><p>%2</p>")
        .arg(asSentence(refusal.reason).toHtmlEscaped(), refusal.path.toHtmlEscaped());
}

} // namespace

PluginDialog::PluginDialog(Session& session, const std::function<void()>& askToLoad, QWidget* window)
    : QDialog(window), files_(new QTreeWidget), details_(new QTextBrowser)
{
    setWindowTitle("Plugins");
    resize(900, 540);
    files_->setHeaderLabels({"Plugin", "Version"});
    files_->setRootIsDecorated(false);
    files_->setFixedWidth(260);
    files_->header()->setStretchLastSection(false);
    files_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    files_->header()->resizeSection(1, 80);
    details_->document()->setDocumentMargin(10);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons->addButton("&Load Plugin…", QDialogButtonBox::ActionRole), &QPushButton::clicked, this, askToLoad);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* row = new QHBoxLayout;
    row->addWidget(files_);
    row->addWidget(details_);
    auto* column = new QVBoxLayout(this);
    column->addLayout(row, 1);
    column->addWidget(new Note(figure::Ink::Muted, "Plugins in " + PluginHost::userFolder() + " load at each start."));
    column->addWidget(buttons);
    buttons->button(QDialogButtonBox::Close)->setDefault(true);

    connect(files_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        details_->setHtml(item ? item->data(0, Qt::UserRole).toString() : QString());
    });
    connect(&session, &Session::pluginsChanged, this, [this, &session] { list(session.plugins()); });
    list(session.plugins());
    if (const auto running = files_->findItems(session.setup().filter.name, Qt::MatchExactly); !running.isEmpty())
        files_->setCurrentItem(running.first());
}

void PluginDialog::list(const PluginHost& host)
{
    const int current = files_->currentIndex().row();
    files_->clear();
    for (const auto& plugin : host.plugins()) {
        auto* item = new QTreeWidgetItem(files_, {plugin->info.name, plugin->info.version});
        item->setData(0, Qt::UserRole, pageOf(plugin->info));
    }
    for (const PluginRefusal& refusal : host.refusals()) {
        auto* item = new QTreeWidgetItem(files_, {QFileInfo(refusal.path).fileName(), "refused"});
        item->setIcon(1, style()->standardIcon(QStyle::SP_MessageBoxWarning));
        item->setData(0, Qt::UserRole, pageOf(refusal));
    }
    if (const int count = files_->topLevelItemCount(); count > 0)
        files_->setCurrentItem(files_->topLevelItem(std::clamp(current, 0, count - 1)));
    else
        details_->setPlainText("No plugins were found. Load Plugin adds one.");
}

} // namespace rhoscope::ui
