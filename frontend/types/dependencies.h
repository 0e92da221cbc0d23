// Dependency analysis: which definitions must be treated together, and in what order.
#pragma once

#include <unordered_map>

#include "frontend/modules/resolved.h"
#include "frontend/types/typing.h"

namespace m2c::types {

struct Dependencies {
  Groups globals;
  // The same without the uses of specified names, whose types are known in advance.
  Groups inference_order;
  std::unordered_map<const resolved::RightHandSide*, Groups> locals;
};

// Takes one pass over the program, however deeply its `where` clauses nest.
[[nodiscard]] Dependencies analyse_dependencies(const resolved::Program& program);

}  // namespace m2c::types
