// The parser's place among the tokens, and the offside rule. Private to this folder.
//
// A right hand side sets a margin at the column of its first token. While the margin stands, a
// token left of it is seen as Offside, which no rule accepts, so the right hand side ends there.
// The token is seen again when the margin is lifted.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.h"
#include "frontend/syntax/token.h"

namespace m2c::syntax {

// Thrown to abandon a declaration.
struct SyntaxError {
  Diagnostic diagnostic;
};

class Cursor {
 public:
  explicit Cursor(std::span<const Token> tokens);

  // Offside if that token is left of the margin.
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  template <typename Kind>
  [[nodiscard]] bool at(Kind kind) const {
    return peek().is(kind);
  }
  const Token& take();
  template <typename Kind>
  bool accept(Kind kind) {
    if (!at(kind)) return false;
    take();
    return true;
  }
  // `wanted` completes "expected ...".
  const Token& expect(TokenKind kind, std::string_view wanted);
  // Takes the bracket that matches the innermost open one.
  void close_bracket();

  // Sets the margin at the next token.
  void open_block();
  [[nodiscard]] bool at_block_end() const;
  // Takes the block's `;`, if it has one, and lifts the margin.
  void close_block();

  // These ignore the margin.
  [[nodiscard]] std::span<const Token> tokens() const { return tokens_; }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] const Token& unhidden(std::size_t ahead = 0) const;
  [[nodiscard]] const Token& previous() const { return tokens_[position_ - 1]; }
  // From `first` to the last token taken.
  [[nodiscard]] Span span_from(Span first) const { return join(first, previous().span); }

  // Goes on from `position` with no margin and no bracket open.
  void restart(std::size_t position);

  // The first token of the innermost block, and of the one that the next token ended by being left
  // of it; the innermost open bracket. Each is null if there is none.
  [[nodiscard]] const Token* block_start() const;
  [[nodiscard]] const Token* block_just_ended() const;
  [[nodiscard]] const Token* open_bracket() const;

  // The next token is not what the grammar wants.
  [[noreturn]] void fail(std::string_view wanted) const;

 private:
  std::span<const Token> tokens_;
  std::size_t position_ = 0;
  Token offside_;
  std::vector<const Token*> blocks_;
  std::vector<const Token*> brackets_;
  const Token* ended_block_ = nullptr;
};

[[noreturn]] void refuse(Diagnostic diagnostic);
[[noreturn]] void refuse(DiagnosticKind kind, Span span, std::string message);

}  // namespace m2c::syntax
