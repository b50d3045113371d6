#pragma once

#include "rhoscope/support/runs.h"
#include "rhoscope/ui/charts/chart_view.h"
#include "rhoscope/ui/map/map_view.h"
#include "rhoscope/ui/window/main_window.h"

#include <QComboBox>
#include <QLineEdit>
#include <QMenuBar>
#include <QSettings>
#include <QTabWidget>
#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>

namespace rhoscope::test {

/// A window of 1280 by 720 under the hands of a user. Each gesture waits for the views to follow.
class Driver {
public:
    enum class Memory { Fresh, Kept };

    explicit Driver(const ui::Launch& launch = {}, Memory memory = Memory::Fresh) : window(pluginsWith(memory))
    {
        if (memory == Memory::Fresh) {
            window.setWindowState(Qt::WindowNoState);
            window.resize(1280, 720);
        }
        window.launch(launch);
        window.show();
        if (!QTest::qWaitForWindowActive(&window))
            qFatal("the window did not become active");
        if (memory == Memory::Fresh)
            find<QAction>("Reset Layout").trigger();
        settle();
    }

    ui::MainWindow window;

    ui::Session& session() { return window.session(); }
    figure::Moment moment() { return session().moment().value(); }
    ui::MapView& map() { return find<ui::MapView>("map"); }
    QString sentence() { return find<QLabel>("sentence").text(); }
    QString selectedName() { return session().selected() ? moment().log().name(*session().selected()) : QString(); }

    template <typename T>
    T& find(const QString& name = {})
    {
        T* found = window.findChild<T*>(name);
        if (!found)
            qFatal("there is no %s", qPrintable(name));
        return *found;
    }

    void settle()
    {
        QCoreApplication::processEvents();
        if (!QTest::qWaitFor([this] { return window.isSettled(); }, 120'000))
            qFatal("the window did not settle");
        QTest::qWait(1);
    }

    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {}, int times = 1)
    {
        for (int i = 0; i < times; ++i)
            QTest::keyClick(window.windowHandle(), key, modifiers);
        settle();
    }

    void click(QWidget& widget, QPointF at, Qt::KeyboardModifiers modifiers = {},
               Qt::MouseButton button = Qt::LeftButton)
    {
        QTest::mouseClick(window.windowHandle(), button, modifiers, inWindow(widget, at));
        settle();
    }

    void doubleClick(QWidget& widget, QPointF at)
    {
        QTest::mouseDClick(window.windowHandle(), Qt::LeftButton, {}, inWindow(widget, at));
        settle();
    }

    void press(QWidget& widget, QPointF at, Qt::KeyboardModifiers modifiers = {})
    {
        QTest::mousePress(window.windowHandle(), Qt::LeftButton, modifiers, inWindow(widget, at));
    }
    void move(QWidget& widget, QPointF to) { QTest::mouseMove(window.windowHandle(), inWindow(widget, to)); }

    void release(QWidget& widget, QPointF at, Qt::KeyboardModifiers modifiers = {})
    {
        QTest::mouseRelease(window.windowHandle(), Qt::LeftButton, modifiers, inWindow(widget, at));
        settle();
    }

    void drag(QWidget& widget, QPointF from, QPointF to, Qt::KeyboardModifiers modifiers = {})
    {
        press(widget, from, modifiers);
        for (const double share : {0.3, 0.6, 1.0})
            move(widget, from + share * (to - from));
        release(widget, to, modifiers);
    }

    void wheel(QWidget& widget, QPointF at, int notches)
    {
        QWheelEvent event(at, widget.mapToGlobal(at), {}, {0, 120 * notches}, Qt::NoButton, {}, Qt::NoScrollPhase,
                          false);
        QCoreApplication::sendEvent(&widget, &event);
        settle();
    }

    /// Replaces what a field holds, and presses Enter.
    void type(const QString& field, const QString& text)
    {
        auto& widget = find<QWidget>(field);
        widget.setFocus();
        QTest::keyClick(&widget, Qt::Key_A, Qt::ControlModifier);
        for (const QChar character : text)
            QTest::sendKeyEvent(QTest::Click, &widget, Qt::Key_unknown, character, {});
        QTest::keyClick(&widget, Qt::Key_Return);
        settle();
    }

    void choose(const QString& box, const QString& text)
    {
        auto& combo = find<QComboBox>(box);
        const int rows = combo.findText(text) - combo.currentIndex();
        for (int row = 0; row < std::abs(rows); ++row)
            QTest::keyClick(&combo, rows > 0 ? Qt::Key_Down : Qt::Key_Up);
        settle();
    }

    void openTab(const QString& tabs, const QString& title)
    {
        QTabBar& bar = *find<QTabWidget>(tabs).tabBar();
        for (int index = 0; index < bar.count(); ++index)
            if (bar.tabText(index) == title)
                click(bar, bar.tabRect(index).center());
    }

    QPointF pixelOf(const Eigen::Vector2d& point) { return map().viewport().toPixel(point); }

private:
    static PluginHost pluginsWith(Memory memory)
    {
        if (memory == Memory::Fresh)
            QSettings().clear();
        return plugins();
    }

    QPoint inWindow(const QWidget& widget, QPointF at) const { return widget.mapTo(&window, at.toPoint()); }
};

} // namespace rhoscope::test
