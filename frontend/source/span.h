// A stretch of a source file.
#pragma once

#include <algorithm>
#include <cstdint>

#include "frontend/support/id.h"

namespace m2c {

using FileId = Id<struct FileTag>;

// Byte offsets into a file's decoded text. The default span is nowhere.
struct Span {
  FileId file;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] bool valid() const { return file.valid(); }
  friend auto operator<=>(const Span&, const Span&) = default;
};

// The least span that holds both, or `first` if %insert has put them in different files.
inline Span join(Span first, Span last) {
  if (first.file != last.file) return first;
  return {first.file, std::min(first.begin, last.begin), std::max(first.end, last.end)};
}

}  // namespace m2c
