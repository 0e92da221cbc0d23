// The parts of the lexer that read one token each. Private to this folder.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <variant>

#include "frontend/source/diagnostics.h"
#include "frontend/syntax/literal.h"

namespace m2c::syntax {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_letter(char c) { return is_lower(c) || is_upper(c); }
constexpr bool is_in_name(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '\''; }

// A place in the text of a file.
struct Scanner {
  FileId file;
  std::string_view text;
  std::size_t offset = 0;
  bool literate = false;

  [[nodiscard]] bool at_end() const { return offset >= text.size(); }
  // Past the end there are only line ends, so a loop that stops at one stops there too.
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return offset + ahead < text.size() ? text[offset + ahead] : '\n';
  }
  [[nodiscard]] bool at(std::string_view prefix) const {
    return text.substr(offset).starts_with(prefix);
  }
  [[nodiscard]] Span span_from(std::size_t start) const {
    return {file, static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(offset)};
  }
  [[nodiscard]] std::string_view text_from(std::size_t start) const {
    return text.substr(start, offset - start);
  }

  bool accept(std::string_view prefix) {
    if (!at(prefix)) return false;
    offset += prefix.size();
    return true;
  }
  template <typename Predicate>
  std::string_view take_while(Predicate wanted) {
    const std::size_t start = offset;
    while (!at_end() && wanted(text[offset])) ++offset;
    return text_from(start);
  }
  std::string_view take_line() {
    return take_while([](char c) { return c != '\n'; });
  }
};

// Each of these starts at the first character of its token, and moves past at least that.
using ScannedLiteral = std::variant<LiteralValue, Diagnostic>;
[[nodiscard]] ScannedLiteral scan_number(Scanner& in);
[[nodiscard]] ScannedLiteral scan_character(Scanner& in);
[[nodiscard]] ScannedLiteral scan_string(Scanner& in);

// Whether an operator of another language starts here, which Miranda would read as two of its own.
[[nodiscard]] bool at_foreign_operator(const Scanner& in);
// Says what the text is that starts no token, and what was probably meant.
[[nodiscard]] Diagnostic scan_stray_text(Scanner& in);

}  // namespace m2c::syntax
