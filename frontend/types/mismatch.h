// The wording of the commonest type error: two types that must agree do not.
#pragma once

#include <cstddef>
#include <cstdint>

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"
#include "frontend/types/scene.h"
#include "frontend/types/unify.h"

namespace m2c::types {

// Why a place must have a certain type.
struct Reason {
  enum class Role : std::uint8_t {
    Argument,    // Number `position` of `function`, in the call `whole`.
    Operand,     // Of `op`, in `whole`.
    Infix,       // The `f` of `($f b)`.
    Element,     // Of a list.
    Bound,       // Of a range.
    Guard,       // Of an alternative.
    Filter,      // Of a comprehension.
    Source,      // What a generator draws from.
    Drawn,       // The pattern of a generator.
    Step,        // The next value of a recurrence.
    Matched,     // The right hand side of a pattern definition.
    Parameter,   // Number `position` of the function `defined`.
    Result,      // Of `defined`, after `position` parameters.
    Field,       // Number `position` in a pattern of `constructor`.
    Predecessor  // The `n` of `n+k`.
  };

  Role role{};
  const resolved::Expr* whole = nullptr;
  const resolved::Expr* function = nullptr;
  Operator op{};
  resolved::VarId defined{};
  resolved::ConId constructor{};
  std::size_t position = 0;
  // Earlier text that the place must agree with, if there is any.
  Span other{};
  Type other_type{};
};

struct Mismatch {
  Span span;
  const resolved::Expr* expr = nullptr;  // Null for a pattern.
  Type expected;
  Type found;
  Reason reason;
  Clash clash;
};

[[nodiscard]] Diagnostic explain_mismatch(const Scene& scene, const Mismatch& mismatch);

}  // namespace m2c::types
