#pragma once

#include "document.h"

namespace rhoscope {

/// A scene that comes with the program, set up to show one thing.
struct Example {
    QString name; ///< of its table in resources/scenes
    QString title;
    Document document;

    /// The first is what the window opens when it is given nothing.
    static std::vector<Example> all();
};

} // namespace rhoscope
