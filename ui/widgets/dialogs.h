#pragma once

#include <QString>
#include <QStringList>
#include <QWidget>

namespace rhoscope::ui {

/// A warning with a message from the engine, never read as HTML. It returns at once.
void showError(QWidget* parent, const QString& title, const QString& message);

/// The index of the button that was pressed. The first is the default, and Escape is the last.
int ask(QWidget* parent, const QString& title, const QString& question, const QStringList& buttons);

// Each starts in the folder that was used last, and gives an empty path for Cancel.

QString askToOpen(QWidget* parent, const QString& title, const QString& patterns);
QString askForFolder(QWidget* parent, const QString& title);

/// `name` is offered, and its ending is added to a name without one.
QString askToSave(QWidget* parent, const QString& title, const QString& name, const QString& patterns);

} // namespace rhoscope::ui
