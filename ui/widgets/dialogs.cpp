#include "dialogs.h"

#include "panel.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace rhoscope::ui {

namespace {

const char* const folderKey = "files/folder";

QString lastFolder()
{
    return QSettings().value(folderKey, QDir::currentPath()).toString();
}

QString remembered(const QString& path)
{
    if (!path.isEmpty())
        QSettings().setValue(folderKey, QFileInfo(path).absolutePath());
    return path;
}

} // namespace

void showError(QWidget* parent, const QString& title, const QString& message)
{
    auto* box = new QMessageBox(QMessageBox::Warning, title, asSentence(message), QMessageBox::Ok, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

int ask(QWidget* parent, const QString& title, const QString& question, const QStringList& buttons)
{
    QMessageBox box(QMessageBox::Question, title, question, QMessageBox::NoButton, parent);
    box.setTextFormat(Qt::PlainText);
    QList<QAbstractButton*> added;
    for (const QString& text : buttons) {
        const bool isLast = added.size() + 1 == buttons.size();
        added << box.addButton(text, isLast ? QMessageBox::RejectRole : QMessageBox::AcceptRole);
    }
    box.setDefaultButton(static_cast<QPushButton*>(added.first()));
    box.setEscapeButton(added.last());
    box.exec();
    return static_cast<int>(box.clickedButton() ? added.indexOf(box.clickedButton()) : added.size() - 1);
}

QString askToOpen(QWidget* parent, const QString& title, const QString& patterns)
{
    return remembered(QFileDialog::getOpenFileName(parent, title, lastFolder(), patterns + ";;All files (*)"));
}

QString askForFolder(QWidget* parent, const QString& title)
{
    return remembered(QFileDialog::getExistingDirectory(parent, title, lastFolder()));
}

QString askToSave(QWidget* parent, const QString& title, const QString& name, const QString& patterns)
{
    QFileDialog dialog(parent, title, QDir(lastFolder()).filePath(name), patterns);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(QFileInfo(name).suffix());
    const auto endingOf = [](const QString& filter) { return filter.section("*.", 1, 1).section(')', 0, 0).trimmed(); };
    for (const QString& filter : dialog.nameFilters())
        if (endingOf(filter) == dialog.defaultSuffix())
            dialog.selectNameFilter(filter);
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog,
                     [&](const QString& filter) { dialog.setDefaultSuffix(endingOf(filter)); });
    return dialog.exec() == QDialog::Accepted ? remembered(dialog.selectedFiles().value(0)) : QString();
}

} // namespace rhoscope::ui
