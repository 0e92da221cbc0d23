// Tokens and syntax trees as text, for `m2c emit` and for tests.
#pragma once

#include <span>
#include <string>

#include "frontend/source/sources.h"
#include "frontend/syntax/token.h"
#include "frontend/syntax/tree.h"

namespace m2c::syntax {

// A line a token: `LINE:COLUMN kind text`.
[[nodiscard]] std::string print(std::span<const Token> tokens, const Sources& sources);

// Miranda that parses to the same tree, and leaves nothing to precedence or layout: every compound
// part is in parentheses, and every right hand side ends with `;`.
[[nodiscard]] std::string print(const Script& script);

}  // namespace m2c::syntax
