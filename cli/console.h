// What m2c itself writes on standard output and standard error.
#pragma once

#include <chrono>
#include <string_view>

#include "frontend/source/render.h"

namespace m2c::cli {

// Throws toolchain::Error if the text cannot all be written.
void print_output(std::string_view text);

// To standard error.
void print_message(std::string_view text);
// "m2c: error: MESSAGE", or a warning likewise.
void print_error(std::string_view message);
void print_warning(std::string_view message);

// On if standard error is a terminal that has colours, and NO_COLOR is not set.
[[nodiscard]] Colour message_colour();

// One line on a terminal that says what a build is doing, once it has taken a while. Any message
// erases it, and so does the end of its life.
class ProgressLine {
 public:
  ProgressLine() = default;
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(std::string_view activity) const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace m2c::cli
