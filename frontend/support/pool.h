// Holds items that never move, side by side in the order of their making.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace m2c {

// Not a std::deque, whose small blocks end up all over the heap: a walk over a large program would
// then miss the cache at nearly every node.
template <typename Item>
class Pool {
 public:
  Item* add(Item item) {
    if (blocks_.empty() || blocks_.back().size() == blocks_.back().capacity()) {
      const std::size_t doublings = std::min(blocks_.size(), kMostDoublings);
      blocks_.emplace_back().reserve(kFirstBlock << doublings);
    }
    return &blocks_.back().emplace_back(std::move(item));
  }

 private:
  static constexpr std::size_t kFirstBlock = 64;
  static constexpr std::size_t kMostDoublings = 6;

  std::vector<std::vector<Item>> blocks_;
};

}  // namespace m2c
