// What a syntax error most likely means: a slip of layout, a bracket, or a habit from Haskell.
// Private to this folder.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "frontend/source/diagnostics.h"
#include "frontend/syntax/cursor.h"
#include "frontend/syntax/tree.h"

namespace m2c::syntax {

[[nodiscard]] TokenKind closing_bracket(const Token& opening);

// Whether a declaration can begin with this token.
[[nodiscard]] bool can_start_declaration(const Token& token);
// Whether the line that `tokens` begin has the shape of one, and not of the rest of an expression.
[[nodiscard]] bool looks_like_declaration(std::span<const Token> tokens);

// The next token is not `wanted`, which is empty if nothing more was wanted.
[[nodiscard]] Diagnostic explain_unexpected(const Cursor& in, std::string_view wanted);

// `token` should have continued the block that starts at `block`, but is left of it.
[[nodiscard]] Diagnostic explain_offside(const Token& token, const Token& block);

// `tokens` begin a line that looks like a declaration, but is within that block.
[[nodiscard]] AbsorbedLine explain_absorbed(std::span<const Token> tokens, const Token& block);

// For a left hand side that does not parse, and that `tokens` begin.
[[nodiscard]] std::optional<Diagnostic> explain_reserved_word(std::span<const Token> tokens);

// A better error for a declaration that does not parse, if it is written in another notation.
[[nodiscard]] std::optional<Diagnostic> recognise_haskell(std::span<const Token> declaration);

}  // namespace m2c::syntax
