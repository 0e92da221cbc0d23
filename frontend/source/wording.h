// Phrases that the diagnostics of several stages use.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "frontend/source/sources.h"

namespace m2c {

// The text at `span` in backquotes, or `otherwise` if it is too long for a sentence.
[[nodiscard]] std::string quote(const Sources& sources, Span span, std::string_view otherwise);
// "1 field", "2 fields" or "no fields".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

}  // namespace m2c
