// Tokens. They carry their columns, because the parser applies the offside rule.
#pragma once

#include <cstdint>
#include <string_view>

#include "frontend/source/diagnostics.h"
#include "frontend/source/span.h"
#include "frontend/syntax/literal.h"
#include "frontend/syntax/operators.h"

namespace m2c::syntax {

// Those that have one spelling. Columns: enumerator, spelling.
// clang-format off
#define M2C_DELIMITERS(X) \
  X(Abstype, "abstype") X(If, "if") X(Otherwise, "otherwise") X(Type, "type") X(Where, "where") \
  X(With, "with") \
  X(Export, "%export") X(Foreign, "%foreign") X(Free, "%free") X(Include, "%include") \
  X(Insert, "%insert") \
  X(Equals, "=") X(DoubleEquals, "==") X(Comprises, "::=") X(HasType, "::") X(Bar, "|") \
  X(Diagonal, "//") X(Arrow, "->") X(From, "<-") X(DotDot, "..") X(Comma, ",") X(Semicolon, ";") \
  X(At, "@") X(LastValue, "$$") \
  X(OpenParen, "(") X(CloseParen, ")") X(OpenBracket, "[") X(CloseBracket, "]") \
  X(OpenBrace, "{") X(CloseBrace, "}")
// clang-format on

enum class TokenKind : std::uint8_t {
  End,
  Offside,  // Never made by the lexer: what the parser sees of a token left of the margin.
  Invalid,
  Name,
  Constructor,
  InfixName,         // $name
  InfixConstructor,  // $Name
  Literal,
  Stars,        // Two or more. One star is an Operator, which may also be a type variable.
  LibraryPath,  // <name>
  Operator,     // Other than `=`. A `-` is always Subtract.
  Special,
#define M2C_ENUMERATOR(id, text) id,
  M2C_DELIMITERS(M2C_ENUMERATOR)
#undef M2C_ENUMERATOR
};

struct Token {
  TokenKind kind = TokenKind::End;
  Operator op{};
  Special special{};
  bool starts_line = false;
  std::uint32_t column = 0;  // For layout, so it includes the indentation of an %insert.
  Span span;
  std::string_view text;  // As written, but a keyword is never underlined.
  const LiteralValue* literal = nullptr;
  // What is wrong with an Invalid token. It is reported only if the parser gets that far, since
  // what follows a first mistake is often not Miranda at all.
  const Diagnostic* fault = nullptr;

  [[nodiscard]] bool is(TokenKind wanted) const { return kind == wanted; }
  [[nodiscard]] bool is(Operator wanted) const {
    return kind == TokenKind::Operator && op == wanted;
  }
  [[nodiscard]] bool is_name(std::string_view name) const {
    return kind == TokenKind::Name && text == name;
  }
  [[nodiscard]] bool is_type_variable() const {
    return is(TokenKind::Stars) || is(Operator::Multiply);
  }
  [[nodiscard]] bool is_directive() const {
    return kind >= TokenKind::Export && kind <= TokenKind::Insert;
  }
  // One of `=`, `==`, `::=` and `::`.
  [[nodiscard]] bool declares() const {
    return kind >= TokenKind::Equals && kind <= TokenKind::HasType;
  }
  [[nodiscard]] bool opens_bracket() const {
    return is(TokenKind::OpenParen) || is(TokenKind::OpenBracket) || is(TokenKind::OpenBrace);
  }
  [[nodiscard]] bool closes_bracket() const {
    return is(TokenKind::CloseParen) || is(TokenKind::CloseBracket) || is(TokenKind::CloseBrace);
  }
  [[nodiscard]] bool is_string() const {
    return literal != nullptr && std::holds_alternative<StringLiteral>(*literal);
  }
};

// The text of a delimiter, or else what the kind is called.
[[nodiscard]] std::string_view spelling(TokenKind kind);

}  // namespace m2c::syntax
