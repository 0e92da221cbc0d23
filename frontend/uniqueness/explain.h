// The wording of a refused marker.
#pragma once

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"
#include "frontend/uniqueness/graph.h"

namespace m2c::uniqueness {

// Reports it in the definition where the cause and the marker meet, and shows both uses.
void report_violation(const Violation& violation, const resolved::Program& program,
                      const Sources& sources, Diagnostics& diagnostics);

}  // namespace m2c::uniqueness
