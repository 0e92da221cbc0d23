// The parser: tokens become a syntax tree, by recursive descent.
//
// The rule of the grammar that a function parses stands above it, with [optional] and {repeated}
// parts. `x(;)` means that x obeys the offside rule, and ends at a `;` or at the first token left
// of its own first token.
//
//   cursor.h               the offside rule
//   parse_script.cpp       declarations and directives, and going on after an error
//   parse_definition.cpp   equations, guards and `where`
//   parse_expression.cpp   operators, sections and lists
//   parse_type.cpp         types and their declarations
//   advice.h               what a syntax error most likely means
#pragma once

#include <span>

#include "frontend/source/diagnostics.h"
#include "frontend/syntax/token.h"
#include "frontend/syntax/tree.h"

namespace m2c::syntax {

// `tokens` end with End, and hold no %insert. Reports the first error in each declaration.
[[nodiscard]] Script parse_script(std::span<const Token> tokens, Diagnostics& diagnostics);

// An expression, with an optional `where`. Unless it has an error, the result has one declaration:
// a Definition with no left hand side, whose span is that of the whole text.
[[nodiscard]] Script parse_command(std::span<const Token> tokens, Diagnostics& diagnostics);

// The file that a token names, if it is a string or a <name>.
[[nodiscard]] std::optional<Path> path_of(const Token& token);

}  // namespace m2c::syntax
