// What one walk over a TypeGraph has seen.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/types/type.h"

namespace m2c::types {

// A map from nodes to types that is emptied in constant time.
class Marks {
 public:
  void clear() { ++walk_; }
  // Not valid if `node` has no mark.
  [[nodiscard]] Type find(Type node) const {
    const bool marked = node.index() < marks_.size() && marks_[node.index()].walk == walk_;
    return marked ? marks_[node.index()].value : Type();
  }
  void set(Type node, Type value) {
    if (node.index() >= marks_.size()) marks_.resize(2 * (std::size_t{node.index()} + 1));
    marks_[node.index()] = {walk_, value};
  }
  // Marks `node`, and says whether it had no mark.
  bool first_visit(Type node) {
    if (find(node).valid()) return false;
    set(node, node);
    return true;
  }

 private:
  struct Mark {
    std::uint32_t walk = 0;
    Type value;
  };
  std::vector<Mark> marks_;
  std::uint32_t walk_ = 1;
};

}  // namespace m2c::types
