// The Core checker: the rules at the top of core.h, and the promises about evaluated values.
#pragma once

#include <optional>
#include <string>

#include "frontend/core/core.h"

namespace m2c::core {

// Describes the first broken rule, naming its definition. Nothing if the program is well formed.
[[nodiscard]] std::optional<std::string> check(const Program& program);

}  // namespace m2c::core
