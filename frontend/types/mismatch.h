// The wording of type errors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"
#include "frontend/types/typing.h"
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

// What gave a variable of a pattern its type: a parameter of `defined`, or a field.
struct Binder {
  resolved::VarId defined;
  resolved::ConId constructor;
  std::size_t position = 0;
};

// What the wording draws on.
struct Scene {
  const resolved::Program& program;
  const Sources& sources;
  const Typing& typing;
  const std::vector<Binder>& binders;  // By variable.
  Type first_local;                    // Older nodes belong to other top-level definitions.
};

// The variable that `expr` is, or applies. Not valid if there is none.
[[nodiscard]] resolved::VarId head_variable(const resolved::Expr* expr);

[[nodiscard]] Diagnostic explain_mismatch(const Scene& scene, const Mismatch& mismatch);
// After `accepted` arguments the call has type `result`, which is not a function.
[[nodiscard]] Diagnostic explain_extra_argument(const Scene& scene, const resolved::Expr& function,
                                                const resolved::Exprs& arguments,
                                                std::size_t accepted, Type result);
// The type of `defined` allows only `accepted` parameters.
[[nodiscard]] Diagnostic explain_extra_parameter(const Scene& scene, resolved::VarId defined,
                                                 const resolved::Equation& equation,
                                                 std::size_t accepted, Type type);
// `use` is `show`, `readvals` or `$+`, of values of type `subject`.
[[nodiscard]] Diagnostic explain_ambiguity(const Scene& scene, const resolved::Expr& use,
                                           Type subject, resolved::VarId defined);
// A variable of a pattern definition has type `found`, which its specification does not allow.
[[nodiscard]] Diagnostic explain_broken_specification(const Scene& scene, resolved::VarId var,
                                                      Type found);
// The specification of a %foreign name has `part`, which cannot pass to or from C.
[[nodiscard]] Diagnostic explain_foreign_type(const Scene& scene, resolved::VarId var, Type part);
[[nodiscard]] Diagnostic explain_ignored_show(const Scene& scene, resolved::TypeId abstract,
                                              resolved::VarId show, Type wanted);

}  // namespace m2c::types
