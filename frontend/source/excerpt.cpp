#include "frontend/source/excerpt.h"

#include <algorithm>

#include "frontend/source/encoding.h"
#include "frontend/source/sources.h"

namespace m2c {
namespace {

constexpr std::size_t kLongestExcerpt = 140;
constexpr std::size_t kShownBeforeFocus = 60;

bool is_control(char32_t c) {
  const bool reorders_text = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || reorders_text;
}

char32_t visible_form(char32_t c) {
  constexpr char32_t kControlPictures = 0x2400;
  if (!is_control(c)) return c;
  return c < 0x20 ? kControlPictures + c : U'\uFFFD';
}

// Good enough to keep carets under accents, Chinese and emoji, and the same in every locale.
std::size_t cells_taken(char32_t c) {
  const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (within(0x300, 0x36F) || within(0x200B, 0x200F) || within(0xFE00, 0xFE0F)) return 0;
  const bool wide = within(0x1100, 0x115F) || within(0x2E80, 0xA4CF) || within(0xAC00, 0xD7A3) ||
                    within(0xF900, 0xFAFF) || within(0xFF00, 0xFF60) || within(0x1F300, 0x1FAFF) ||
                    within(0x20000, 0x3FFFD);
  return wide ? 2 : 1;
}

std::size_t character_start(std::string_view line, std::size_t offset) {
  while (offset > 0 && offset < line.size() && (line[offset] & 0xC0) == 0x80) --offset;
  return std::min(offset, line.size());
}

}  // namespace

Excerpt::Excerpt(std::string_view line, std::size_t focus) {
  focus = std::min(focus, line.size());
  if (line.size() > kLongestExcerpt && focus > kShownBeforeFocus) {
    first_ = character_start(line, focus - kShownBeforeFocus);
    text_ = "...";
  }
  const std::size_t end = character_start(line, first_ + kLongestExcerpt);
  std::size_t cell = text_.size();
  for (std::size_t offset = first_; offset < end;) {
    const char32_t character = next_character(line, offset);
    cells_.resize(offset - first_, cell);
    if (character == '\t') {
      const std::size_t stop = next_column(static_cast<std::uint32_t>(cell + 1), '\t') - 1;
      text_.append(stop - cell, ' ');
      cell = stop;
    } else {
      append_utf8(text_, visible_form(character));
      cell += cells_taken(character);
    }
  }
  cells_.push_back(cell);
  if (end < line.size()) text_ += "...";
}

std::size_t Excerpt::cell(std::size_t offset) const {
  return cells_[std::min(std::max(offset, first_) - first_, cells_.size() - 1)];
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t character = next_character(text, offset);
    append_utf8(result, character == '\n' ? character : visible_form(character));
  }
  return result;
}

}  // namespace m2c
