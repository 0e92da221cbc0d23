// Copying a type with other types in place of its quantified variables.
#pragma once

#include <cstddef>
#include <span>

#include "frontend/types/marks.h"
#include "frontend/types/type.h"

namespace m2c::types {

// Thrown when one copy has more parts than limits::kTypeParts, or the graph outgrows its room.
struct TypeTooLarge {
  bool in_total = false;
};

// Shares every node that does not lead to a quantified variable, and copies each other node once.
class Substituter {
 public:
  Substituter(TypeGraph& graph, std::size_t most_nodes) : graph_(graph), most_nodes_(most_nodes) {}

  // Starts a substitution, which `apply` may then make in any number of types.
  void start(std::span<const Type> variables, std::span<const Type> values);
  Type apply(Type type);

 private:
  TypeGraph& graph_;
  std::size_t most_nodes_;
  Marks copies_;
  std::size_t parts_ = 0;
};

}  // namespace m2c::types
