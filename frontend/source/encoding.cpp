#include "frontend/source/encoding.h"

#include <array>
#include <cstdint>

namespace m2c {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kReplacement = 0xFFFD;

constexpr bool is_high_surrogate(char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
constexpr bool is_low_surrogate(char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }
constexpr bool is_encodable(char32_t code) {
  return code <= kLastCharacter && !is_high_surrogate(code) && !is_low_surrogate(code);
}

struct UnitFormat {
  std::size_t bytes = 1;
  bool big_endian = false;
};

char32_t unit_at(std::string_view bytes, std::size_t offset, UnitFormat format) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < format.bytes; ++i) {
    const std::size_t index = format.big_endian ? i : format.bytes - 1 - i;
    unit = unit << 8 | static_cast<std::uint8_t>(bytes[offset + index]);
  }
  return unit;
}

// A script starts with a byte order mark or an ASCII character, and no two formats agree on those.
UnitFormat detect_format(std::string_view bytes) {
  static constexpr std::array<UnitFormat, 4> kWide = {
      {{4, false}, {4, true}, {2, false}, {2, true}}};
  for (const UnitFormat format : kWide) {
    if (bytes.size() < format.bytes) continue;
    const char32_t first = unit_at(bytes, 0, format);
    if (first == kByteOrderMark) return format;
    if (first > 0 && first < 0x80 && bytes.size() % format.bytes == 0) return format;
  }
  return {};
}

char32_t next_wide_character(std::string_view bytes, std::size_t& offset, UnitFormat format) {
  if (bytes.size() - offset < format.bytes) {
    offset = bytes.size();
    return kReplacement;
  }
  const char32_t unit = unit_at(bytes, offset, format);
  offset += format.bytes;
  if (is_high_surrogate(unit) && bytes.size() - offset >= format.bytes) {
    if (const char32_t low = unit_at(bytes, offset, format); is_low_surrogate(low)) {
      offset += format.bytes;
      return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
    }
  }
  return is_encodable(unit) ? unit : kReplacement;
}

// Latin-1 has only control codes at 0x80 to 0x9F. A script that holds them was saved by Windows,
// whose code page 1252 puts these characters there.
char32_t from_legacy_byte(std::uint8_t byte) {
  static constexpr std::u16string_view kWindows =
      u"\x20AC\x0081\x201A\x0192\x201E\x2026\x2020\x2021\x02C6\x2030\x0160\x2039\x0152\x008D\x017D"
      u"\x008F\x0090\x2018\x2019\x201C\x201D\x2022\x2013\x2014\x02DC\x2122\x0161\x203A\x0153\x009D"
      u"\x017E\x0178"sv;
  return byte >= 0x80 && byte < 0xA0 ? kWindows[byte - 0x80] : byte;
}

char32_t next_narrow_character(std::string_view bytes, std::size_t& offset) {
  const std::size_t start = offset;
  const char32_t character = next_character(bytes, offset);
  return offset - start == 1 ? from_legacy_byte(static_cast<std::uint8_t>(character)) : character;
}

}  // namespace

std::string decode_source(std::string_view bytes) {
  constexpr char32_t kDosEndOfFile = 0x1A;
  const UnitFormat format = detect_format(bytes);
  std::string text;
  text.reserve(bytes.size() / format.bytes + 1);
  std::size_t returns = 0;  // Carriage returns, each a line end unless a line feed follows.
  for (std::size_t offset = 0; offset < bytes.size();) {
    const char32_t character = format.bytes == 1 ? next_narrow_character(bytes, offset)
                                                 : next_wide_character(bytes, offset, format);
    if (character == '\r') {
      ++returns;
      continue;
    }
    if (character != '\n') text.append(returns, '\n');
    returns = 0;
    // Joining files leaves a byte order mark at the start of a later line.
    if (character == kByteOrderMark && (text.empty() || text.back() == '\n')) continue;
    if (character == kDosEndOfFile && offset == bytes.size()) continue;
    append_utf8(text, character);
  }
  text.append(returns, '\n');
  if (!text.empty() && text.back() != '\n') text += '\n';
  return text;
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  int continuations = 1;
  if (character >= 0x800) ++continuations;
  if (character >= 0x10000) ++continuations;
  const char32_t lead_mark = 0xFF80U >> continuations;
  text += static_cast<char>(lead_mark | character >> (6 * continuations));
  for (int shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
    text += static_cast<char>(0x80 | (character >> shift & 0x3F));
  }
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t character : characters) append_utf8(text, character);
  return text;
}

char32_t next_character(std::string_view text, std::size_t& offset) {
  static constexpr std::array<char32_t, 4> kLeast = {0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<std::uint8_t>(text[offset++]);
  if (lead < 0xC2 || lead > 0xF4) return lead;
  std::size_t continuations = 1;
  if (lead >= 0xE0) ++continuations;
  if (lead >= 0xF0) ++continuations;
  if (text.size() - offset < continuations) return lead;

  char32_t character = lead & (0x3FU >> continuations);
  for (std::size_t i = 0; i < continuations; ++i) {
    const auto byte = static_cast<std::uint8_t>(text[offset + i]);
    if ((byte & 0xC0) != 0x80) return lead;
    character = character << 6 | (byte & 0x3FU);
  }
  if (character < kLeast.at(continuations) || !is_encodable(character)) return lead;
  offset += continuations;
  return character;
}

}  // namespace m2c
