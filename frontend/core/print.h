// Core as text, for `m2c emit`. A local is printed with its number, a `by_value` parameter with
// `!`.
#pragma once

#include <string>

#include "frontend/core/core.h"

namespace m2c::core {

[[nodiscard]] std::string print(const Program& program);
[[nodiscard]] std::string print(const Program& program, const Definition& definition);
[[nodiscard]] std::string print(const Program& program, const Expr& expr);
[[nodiscard]] std::string print(const Program& program, const Constant& constant);

}  // namespace m2c::core
