// Supercombinators to G-code, by the compilation schemes of the book (ch. 18, 20, 21).
#pragma once

#include "backend_c/gcode/gcode.h"
#include "frontend/lift/lifted.h"
#include "frontend/optimise/optimise.h"

namespace m2c {

// Cycles of tail calls become loops at every level of optimisation.
[[nodiscard]] gcode::Program compile_gcode(const lifted::Program& program,
                                           const OptimiseOptions& options);

}  // namespace m2c
