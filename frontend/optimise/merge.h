// Keeps one of each set of functions that differ only in their names. Specialisation makes many.
#pragma once

#include "frontend/core/core.h"

namespace m2c::opt {

void merge_equal_functions(core::Program& program);

}  // namespace m2c::opt
