// Where a session's lines come from: a terminal with editing, or anything else without.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace m2c::cli {

class LineReader {
 public:
  virtual ~LineReader() = default;
  // Without its line end, or nothing once the input has ended. Throws toolchain::Interrupted.
  [[nodiscard]] virtual std::optional<std::string> next_line() = 0;
};

// The names that begin with some text, in alphabetical order.
using Completer = std::function<std::vector<std::string>(std::string_view start)>;

// Prompts, edits, completes on Tab, and keeps its history under XDG_STATE_HOME.
[[nodiscard]] std::unique_ptr<LineReader> edit_lines(Completer completer);

// Never reads past a line's end, so what follows is left for an expression that reads `$-`.
[[nodiscard]] std::unique_ptr<LineReader> read_plain_lines();

// Whether a Miranda name may have this character after its first.
[[nodiscard]] bool continues_name(char c);

// Lays `words` out in lines that fit a terminal.
[[nodiscard]] std::string fill_lines(const std::vector<std::string>& words);

}  // namespace m2c::cli
