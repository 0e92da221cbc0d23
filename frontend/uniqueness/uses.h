// Which uses of a variable may overlap with another.
//
// Two uses overlap unless they are in different alternatives or equations, or the first is over
// before the second begins. That is so of a guard, a filter and the first argument of `seq`, which
// leave nothing behind: there the earlier use may not overwrite, but the later one may.
//
// In `c@(x:xs)`, an update of `c` uses the one cell, while `c` as a value uses `x` and `xs` too.
#pragma once

#include <unordered_map>

#include "frontend/modules/resolved.h"
#include "frontend/types/typing.h"

namespace m2c::uniqueness {

struct Overlap {
  resolved::VarId var;
  Span other;
  bool rematched = false;  // `other` is a later equation, which matches the same arguments.
};

// By Variable or Update.
using Overlaps = std::unordered_map<resolved::ExprId, Overlap>;

[[nodiscard]] Overlaps find_overlaps(const resolved::Program& program, const types::Typing& typing);

}  // namespace m2c::uniqueness
