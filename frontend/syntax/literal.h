// The values of literals.
#pragma once

#include <string>
#include <variant>

namespace m2c {

// Of any size, without leading zeros. Only in a pattern can it start with '-'.
struct IntegerLiteral {
  std::string decimal;
};
struct FloatLiteral {
  double value = 0;  // Finite.
};
struct CharLiteral {
  char32_t code = 0;
};
struct StringLiteral {
  std::u32string characters;
};
using LiteralValue = std::variant<IntegerLiteral, FloatLiteral, CharLiteral, StringLiteral>;

// As a script could write it.
[[nodiscard]] std::string spelling(const LiteralValue& value);

}  // namespace m2c
