#pragma once

#include "rhoscope/support/test.h"

namespace rhoscope::test {

/// The dead-reckoning plugin with some of its bytes exchanged for as many others, which stands for another build.
inline QByteArray alteredPlugin(std::initializer_list<std::pair<QByteArray, QByteArray>> exchanges)
{
    QByteArray library = contentOf(buildPath("test-plugins/dead-reckoning.so"));
    for (const auto& [from, to] : exchanges)
        library.replace(from, to);
    return library;
}

} // namespace rhoscope::test
