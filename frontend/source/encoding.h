// From the bytes that editors save to the one form of text that the compiler reads.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace m2c {

inline constexpr char32_t kLastCharacter = 0x10FFFF;

// Returns valid UTF-8 with '\n' for every line end (CRLF, CR or LF) and no byte order mark.
// Recognises UTF-8, UTF-16 and UTF-32; a byte that is part of none of them is read as Latin-1, with
// the additions of Windows.
[[nodiscard]] std::string decode_source(std::string_view bytes);

void append_utf8(std::string& text, char32_t character);
[[nodiscard]] std::string to_utf8(std::u32string_view characters);

// The character at `offset`, which is moved past it. A malformed byte is read as Latin-1.
char32_t next_character(std::string_view text, std::size_t& offset);

}  // namespace m2c
