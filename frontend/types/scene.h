// What the wording of every type error draws on.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"
#include "frontend/types/typing.h"

namespace m2c::types {

// What gave a variable of a pattern its type: a parameter of `defined`, or a field.
struct Binder {
  resolved::VarId defined;
  resolved::ConId constructor;
  std::size_t position = 0;
};

// The state of the checker when it finds an error.
struct Scene {
  const resolved::Program& program;
  const Sources& sources;
  const Typing& typing;
  const std::vector<Binder>& binders;  // By variable.
  Type first_local;                    // Older nodes belong to other top-level definitions.
};

// The variable that `expr` is, or applies. Not valid if there is none.
[[nodiscard]] resolved::VarId head_variable(const resolved::Expr* expr);

// Says where the type of `var` comes from: from `part` of its specification, if that is known.
void note_type_of(const Scene& scene, resolved::VarId var, const resolved::Type* part,
                  std::string_view verb, Diagnostic& diagnostic);

}  // namespace m2c::types
