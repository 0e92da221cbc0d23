// The wording of the type errors that are not a Mismatch.
#pragma once

#include <cstddef>

#include "frontend/types/scene.h"

namespace m2c::types {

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
