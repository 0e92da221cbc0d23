#include "frontend/source/sources.h"

#include <algorithm>
#include <utility>

#include "frontend/source/encoding.h"

namespace m2c {

std::uint32_t next_column(std::uint32_t column, char32_t character) {
  constexpr std::uint32_t kTabStop = 8;
  if (character == '\n') return 1;
  if (character == '\t') return column + kTabStop - (column - 1) % kTabStop;
  if (character == '\b') return std::max(column, 2U) - 1;
  return character == '\f' ? column : column + 1;
}

FileId Sources::add(std::string path, std::string portable_name, std::string_view bytes) {
  SourceFile file{std::move(path), std::move(portable_name), decode_source(bytes), {0}};
  for (std::uint32_t offset = 1; offset < file.text.size(); ++offset) {
    if (file.text[offset - 1] == '\n') file.line_starts.push_back(offset);
  }
  files_.push_back(std::move(file));
  return FileId(files_.size() - 1);
}

std::string_view Sources::text(Span span) const {
  return std::string_view((*this)[span.file].text).substr(span.begin, span.end - span.begin);
}

std::uint32_t Sources::line(Span span) const {
  const std::vector<std::uint32_t>& starts = (*this)[span.file].line_starts;
  const auto next = std::upper_bound(starts.begin(), starts.end(), span.begin);
  return static_cast<std::uint32_t>(next - starts.begin());
}

Position Sources::position(Span span) const {
  Position position{line(span), 1};
  const Span whole = line_span(span.file, position.line);
  const std::string_view before = text({span.file, whole.begin, std::min(span.begin, whole.end)});
  for (std::size_t offset = 0; offset < before.size();) {
    position.column = next_column(position.column, next_character(before, offset));
  }
  return position;
}

Span Sources::line_span(FileId file, std::uint32_t line) const {
  const SourceFile& source = (*this)[file];
  if (source.text.empty()) return {file, 0, 0};
  const std::size_t next =
      line < source.line_starts.size() ? source.line_starts[line] : source.text.size();
  return {file, source.line_starts[line - 1], static_cast<std::uint32_t>(next - 1)};
}

}  // namespace m2c
