#include "frontend/syntax/cursor.h"

#include <algorithm>
#include <utility>

#include "frontend/syntax/advice.h"

namespace m2c::syntax {

Cursor::Cursor(std::span<const Token> tokens) : tokens_(tokens) {
  offside_.kind = TokenKind::Offside;
}

const Token& Cursor::unhidden(std::size_t ahead) const {
  return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
}

const Token& Cursor::peek(std::size_t ahead) const {
  const Token& token = unhidden(ahead);
  // What follows a string of several lines is exempt, as it cannot be indented on its own.
  if (blocks_.empty() || !token.starts_line || token.is(TokenKind::End)) return token;
  return token.column < blocks_.back()->column ? offside_ : token;
}

const Token& Cursor::take() {
  const Token& token = tokens_[position_++];
  if (token.opens_bracket()) brackets_.push_back(&token);
  ended_block_ = nullptr;
  return token;
}

const Token& Cursor::expect(TokenKind kind, std::string_view wanted) {
  if (!at(kind)) fail(wanted);
  return take();
}

void Cursor::close_bracket() {
  const TokenKind closing = closing_bracket(*brackets_.back());
  expect(closing, '`' + std::string(spelling(closing)) + '`');
  brackets_.pop_back();
}

void Cursor::open_block() {
  // A block cannot reach left of the one around it.
  blocks_.push_back(at(TokenKind::Offside) ? blocks_.back() : &unhidden());
}

bool Cursor::at_block_end() const {
  const bool closes_braces = at(TokenKind::CloseBrace) && !brackets_.empty();
  return at(TokenKind::Offside) || at(TokenKind::End) || at(TokenKind::Semicolon) || closes_braces;
}

void Cursor::close_block() {
  if (!at_block_end()) fail("");
  // Of several blocks that end at once, a `where` belongs to the outermost, and anything else would
  // have continued the innermost.
  if (at(TokenKind::Offside) && (ended_block_ == nullptr || unhidden().is(TokenKind::Where))) {
    ended_block_ = blocks_.back();
  }
  accept(TokenKind::Semicolon);
  blocks_.pop_back();
}

void Cursor::restart(std::size_t position) {
  position_ = position;
  blocks_.clear();
  brackets_.clear();
  ended_block_ = nullptr;
}

const Token* Cursor::block_start() const { return blocks_.empty() ? nullptr : blocks_.back(); }
const Token* Cursor::block_just_ended() const { return ended_block_; }
const Token* Cursor::open_bracket() const { return brackets_.empty() ? nullptr : brackets_.back(); }

void Cursor::fail(std::string_view wanted) const { refuse(explain_unexpected(*this, wanted)); }

void refuse(Diagnostic diagnostic) { throw SyntaxError{std::move(diagnostic)}; }

void refuse(DiagnosticKind kind, Span span, std::string message) {
  refuse(fault_at(kind, span, std::move(message)));
}

}  // namespace m2c::syntax
