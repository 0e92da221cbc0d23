// Writes a routine as C, adding the heap checks, the stack checks and the use of the G-stack.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "backend_c/emit/emit.h"
#include "backend_c/emit/routine.h"
#include "backend_c/emit/symbols.h"

namespace m2c::emit {

struct WrittenRoutine {
  std::string signature;  // Without `static`.
  Fragment body;          // With its braces.
  std::size_t frame = 0;  // The most slots that it writes.
  std::size_t allocation = 0;
  std::multimap<RowId, std::string> rows;  // Its lines, if the simulator kept a trace.
};

// The routine has been through analyse_liveness.
[[nodiscard]] WrittenRoutine write_routine(const Routine& routine, const std::string& name,
                                           Symbols& symbols, const EmitOptions& options);

}  // namespace m2c::emit
