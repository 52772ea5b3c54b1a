// The run of a sorted vector's items that have one key.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

namespace lastbit {

// As std::ranges::equal_range, whose result Clang before 16 cannot compile with libstdc++.
template <class Item, class Key, class KeyOf = std::identity>
std::span<const Item> run_of(const std::vector<Item>& sorted, const Key& key, KeyOf key_of = {}) {
  return {std::ranges::lower_bound(sorted, key, {}, key_of), std::ranges::upper_bound(sorted, key, {}, key_of)};
}

}  // namespace lastbit
