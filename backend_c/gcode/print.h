// G-code as text, for `m2c emit`.
#pragma once

#include <string>

#include "backend_c/gcode/gcode.h"

namespace m2c::gcode {

[[nodiscard]] std::string print(const Program& program);
[[nodiscard]] std::string print(const Program& program, FunctionId function);
// One line, without the code that the instruction holds.
[[nodiscard]] std::string print(const Program& program, const Instruction& instruction);

}  // namespace m2c::gcode
