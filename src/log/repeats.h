#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace rhoscope {

/// Erases each element whose key is that of the one before, and gives how many went. Clang 14 cannot compile the
/// subrange that std::ranges::unique returns.
template <typename T, typename Key>
std::size_t eraseRepeats(std::vector<T>& values, const Key& key)
{
    const std::size_t before = values.size();
    const auto same = [&](const T& a, const T& b) { return std::invoke(key, a) == std::invoke(key, b); };
    values.erase(std::unique(values.begin(), values.end(), same), values.end());
    return before - values.size();
}

} // namespace rhoscope
