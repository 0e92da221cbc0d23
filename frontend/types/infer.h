// Type inference: Hindley-Milner, one dependency group at a time.
//
//   dependencies   orders the definitions
//   declarations   translates the types that the program writes
//   checker        walks definitions, patterns and expressions, using unify and substitute
//   mismatch       words a clash of two types, and explain the other errors
//   advice         proposes repairs, which repairs tries out
#pragma once

#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"
#include "frontend/types/typing.h"

namespace m2c::types {

struct Inference {
  Typing typing;
  // Each Help that has a Fix is only a proposal, for the caller to try out (repairs.h).
  std::vector<Diagnostic> diagnostics;
};

// Accepts a program that has errors of syntax or scope, and adds none that follow from them.
[[nodiscard]] Inference infer_types(const resolved::Program& program, const Sources& sources);

}  // namespace m2c::types
