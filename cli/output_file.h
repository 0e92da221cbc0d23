// Writing what `-o` names.
#pragma once

#include <string>

#include "backend_c/toolchain/manifest.h"

namespace m2c::cli {

// Throws WrongCall if `path` is one of the inputs under any name, or is another Miranda script.
void refuse_to_overwrite_source(const std::string& path, const toolchain::Inputs& inputs);

}  // namespace m2c::cli
