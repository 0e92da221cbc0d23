// One function's G-code, simulated stack and C, side by side (as in the book's figure 19.4).
#pragma once

#include <string>
#include <vector>

#include "backend_c/gcode/gcode.h"

namespace m2c {

// A table for each function. The stack is shown after the instruction, with its top on the right.
[[nodiscard]] std::string explain_c(const gcode::Program& program,
                                    const std::vector<gcode::FunctionId>& functions);

}  // namespace m2c
