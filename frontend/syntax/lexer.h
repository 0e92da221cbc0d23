// The lexer: the text of one file becomes tokens.
//
// It drops layout, comments, a `#!` line, the prose of a literate script, %list and %nolist. It
// leaves %insert to the loader, which can read files, and the offside rule to the parser.
#pragma once

#include <deque>
#include <vector>

#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"
#include "frontend/syntax/token.h"

namespace m2c::syntax {

// Tokens, and the owner of what they point to, apart from their text.
struct Tokens {
  Tokens() = default;
  Tokens(Tokens&&) = default;
  Tokens& operator=(Tokens&&) = default;
  Tokens(const Tokens&) = delete;
  Tokens& operator=(const Tokens&) = delete;
  ~Tokens() = default;

  std::vector<Token> list;  // The last, and no other, is End.
  bool complete = true;     // False if the lexer gave up on a file that is mostly faults.
  std::deque<LiteralValue> literals;
  std::deque<Diagnostic> faults;
};

// A script may be literate. An expression is not, even if it is the operator `>`.
enum class TextKind : std::uint8_t { Script, Expression };

// Text that is no token becomes an Invalid one. Reports only prose that touches code, and giving
// up.
[[nodiscard]] Tokens tokenise(const Sources& sources, FileId file, TextKind kind,
                              Diagnostics& diagnostics);

}  // namespace m2c::syntax
