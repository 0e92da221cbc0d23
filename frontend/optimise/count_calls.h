// For a profile: each function of the script begins by counting its call.
//
// The count is part of the function's body, so it stays exact whatever the later passes make of the
// function. It is a primitive that may fail, not an effect, and so hides no strictness.
#pragma once

#include "frontend/core/core.h"

namespace m2c::opt {

void count_calls(core::Program& program);

}  // namespace m2c::opt
