// Trying out proposed repairs, so that an error offers only one that works.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "frontend/modules/load.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/sources.h"

namespace m2c::types {

// Loads and checks the program again with each Fix made, and keeps for each diagnostic the first
// that leaves fewer type errors, none on its line, and adds nothing to the `load_errors`. The work
// is bounded, and a Fix that is not tried is dropped. `files` are those that `request` read:
// none is read again.
void keep_working_repairs(const LoadRequest& request, std::span<const FileRead> files,
                          const Sources& sources, std::size_t load_errors,
                          std::vector<Diagnostic>& diagnostics);

}  // namespace m2c::types
