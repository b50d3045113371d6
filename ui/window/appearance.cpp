#include "rhoscope/ui/window/appearance.h"

#include "rhoscope/ui/theme/theme.h"

#include <QApplication>
#include <QSettings>
#include <QStyle>
#include <QToolTip>

namespace rhoscope::ui {
namespace {

const char* const appearanceKey = "view/appearance";

/// In the order of Appearance.
QStringList appearanceNames()
{
    return {"system", "light", "dark"};
}

} // namespace

Appearance savedAppearance()
{
    return static_cast<Appearance>(
        std::max<qsizetype>(0, appearanceNames().indexOf(QSettings().value(appearanceKey).toString())));
}

void applyAppearance(Appearance appearance)
{
    // The palette that the application had before ours is the desktop's.
    static const Theme desktop = Theme::of(QApplication::palette());

    const Theme chosen(appearance == Appearance::Dark ? ThemeKind::Dark : ThemeKind::Light);
    const QPalette palette = (appearance == Appearance::System ? desktop : chosen).palette();
    if (QApplication::style()->name() != "fusion")
        QApplication::setStyle("fusion");
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
    QSettings().setValue(appearanceKey, appearanceNames()[static_cast<int>(appearance)]);
}

} // namespace rhoscope::ui
