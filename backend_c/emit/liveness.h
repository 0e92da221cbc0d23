// Finds which locals and which CAFs the rest of a routine needs, at each place where that matters.
#pragma once

#include "backend_c/emit/routine.h"

namespace m2c::emit {

// Fills in every `Live`, marks the statements that nothing needs, and drops the cells likewise.
void analyse_liveness(Routine& routine);

}  // namespace m2c::emit
