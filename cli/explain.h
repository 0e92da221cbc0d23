// m2c emit --explain NAME FILE: one definition through each stage of the compiler.
#pragma once

#include <string>

#include "cli/options.h"
#include "frontend/pipeline.h"

namespace m2c::cli {

// Throws WrongCall if the script has no such definition.
[[nodiscard]] std::string explain(const CheckedProgram& checked, const Options& options);

}  // namespace m2c::cli
