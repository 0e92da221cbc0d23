// Supercombinators as text, for `m2c emit`.
#pragma once

#include <string>

#include "frontend/lift/lifted.h"

namespace m2c::lifted {

[[nodiscard]] std::string print(const Program& program);
[[nodiscard]] std::string print(const Program& program, FunctionId function);
// A constructor with fields is abbreviated.
[[nodiscard]] std::string print(const Tables& tables, const Constant& constant);
[[nodiscard]] std::string print(const Tables& tables, const core::Pattern& pattern);

}  // namespace m2c::lifted
