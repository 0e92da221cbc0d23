// %foreign: a pure C function, for a script to call.
//
//   %foreign "hypot" hypot :: num->num->num
//   %foreign "int abs(int)" magnitude :: num->num
//
// With only a name, a num is a double, a bool a _Bool, a char an int, and a [char] a const char *.
#pragma once

#include "frontend/lower/context.h"
#include "frontend/source/diagnostics.h"

namespace m2c {

// Reports each directive whose string is no C name, or no prototype that fits the Miranda type.
// The program has no type errors.
void check_foreign_functions(const resolved::Program& program, const types::Typing& typing,
                             Diagnostics& diagnostics);

namespace lowering {

// The C function of `var` applied to `args`, which may be fewer than it takes.
[[nodiscard]] core::Expr* call_foreign(Context& context, resolved::VarId var, core::Exprs args,
                                       core::SiteId site);

}  // namespace lowering
}  // namespace m2c
