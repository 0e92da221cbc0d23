// Miranda's built-in operators, which the syntax tree and the resolved program share.
#pragma once

#include <cstdint>
#include <string_view>

namespace m2c {

enum class Operator : std::uint8_t {
  // Infix.
  Cons,
  Append,
  ListDifference,
  Or,
  And,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  LessEqual,
  Less,
  Add,
  Subtract,
  Multiply,
  Divide,
  Div,
  Mod,
  Power,
  Compose,
  Subscript,
  // Prefix.
  Not,
  Negate,
  Length,
};

constexpr bool is_prefix(Operator op) { return op >= Operator::Not; }
constexpr bool is_relation(Operator op) { return op >= Operator::Greater && op <= Operator::Less; }

// As a script writes it.
[[nodiscard]] std::string_view spelling(Operator op);

// Words and symbols whose meaning depends on their type, or on the world outside.
enum class Special : std::uint8_t {
  Show,         // show
  ReadVals,     // readvals
  StdinText,    // $-
  StdinBytes,   // $:-
  StdinValues,  // $+
  Arguments,    // $*
};

[[nodiscard]] std::string_view spelling(Special special);

}  // namespace m2c
