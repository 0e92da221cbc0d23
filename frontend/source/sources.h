// The text of every file in a compilation, and the places that spans stand for.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/span.h"

namespace m2c {

struct SourceFile {
  std::string path;  // As diagnostics show it.
  // Free of absolute paths: relative to the main script's folder, or `<name>` for a library.
  std::string portable_name;
  std::string text;  // Valid UTF-8 whose lines end in '\n', whatever the file held (encoding.h).
  std::vector<std::uint32_t> line_starts;
};

// Both count from 1. Columns are those of the offside rule: characters, with tab stops.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

// The column after `character`, which stands at `column`.
[[nodiscard]] std::uint32_t next_column(std::uint32_t column, char32_t character);

class Sources {
 public:
  // Decodes `bytes`. References to files, and views of their text, stay valid as more are added.
  FileId add(std::string path, std::string portable_name, std::string_view bytes);

  [[nodiscard]] const SourceFile& operator[](FileId file) const { return files_[file.index()]; }
  [[nodiscard]] std::string_view text(Span span) const;
  // The line on which `span` begins, in logarithmic time.
  [[nodiscard]] std::uint32_t line(Span span) const;
  // Where `span` begins. Takes time in proportion to the column.
  [[nodiscard]] Position position(Span span) const;
  // A whole line, without its '\n'.
  [[nodiscard]] Span line_span(FileId file, std::uint32_t line) const;

 private:
  std::deque<SourceFile> files_;
};

}  // namespace m2c
