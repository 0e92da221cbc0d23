// Haskell's keywords, which are ordinary names in Miranda, and what Miranda has in their place.
#pragma once

#include <optional>
#include <string_view>

#include "frontend/source/diagnostics.h"

namespace m2c::syntax {

inline constexpr std::string_view kGuardAdvice =
    "choose between values with guards:\n"
    "sign n = \"minus\", if n < 0\n"
    "       = \"plus\", otherwise";

// The error for `word`, if it is one with which Haskell starts an expression, or a declaration.
[[nodiscard]] std::optional<Diagnostic> haskell_expression(std::string_view word, Span span);
[[nodiscard]] std::optional<Diagnostic> haskell_declaration(std::string_view word, Span span);

// How Miranda writes a type that Haskell names, such as `Int`. Empty if it has no such type.
[[nodiscard]] std::string_view miranda_type_for(std::string_view name);
// The same for a function, such as `head`.
[[nodiscard]] std::string_view miranda_value_for(std::string_view name);

}  // namespace m2c::syntax
