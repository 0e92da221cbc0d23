// The one place where diagnostics become text. docs/diagnostics.md describes both forms.
#pragma once

#include <cstdint>
#include <string>

#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"

namespace m2c {

enum class Colour : std::uint8_t { Off, On };

// For people: `FILE:LINE:COLUMN: error: message [name]`, then excerpts. Empty if there are none.
[[nodiscard]] std::string render_text(const Diagnostics& diagnostics, const Sources& sources,
                                      Colour colour = Colour::Off);

// For editors: one JSON object a line, one line a diagnostic.
[[nodiscard]] std::string render_json(const Diagnostics& diagnostics, const Sources& sources);

}  // namespace m2c
