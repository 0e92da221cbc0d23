// One line of a script as a terminal shows it: tabs expanded, control characters made visible, and
// a long line cut down to the part that matters.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace m2c {

class Excerpt {
 public:
  // The byte of `line` at `focus` is always shown.
  Excerpt(std::string_view line, std::size_t focus);

  [[nodiscard]] const std::string& text() const { return text_; }
  // The terminal cell, from 0, at which a byte of the line is shown; an edge if it was cut off.
  [[nodiscard]] std::size_t cell(std::size_t offset) const;

 private:
  std::string text_;
  std::size_t first_ = 0;           // The offset of the first byte shown.
  std::vector<std::size_t> cells_;  // For each byte shown, and one for the end.
};

// `text` as valid UTF-8 that cannot steer a terminal. Keeps line ends.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace m2c
