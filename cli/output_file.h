// Writing what `-o` names.
#pragma once

#include <optional>
#include <string>

#include "backend_c/toolchain/manifest.h"
#include "cli/options.h"

namespace m2c::cli {

// Throws WrongCall if `path` is one of the inputs under any name, or is another Miranda script.
void refuse_to_overwrite_source(const std::string& path, const toolchain::Inputs& inputs);

// Without its folder and its suffix.
[[nodiscard]] std::string script_stem(const std::string& script);

// What --depfile is to hold, if it was given. Throws WrongCall if it would overwrite a source.
[[nodiscard]] std::optional<std::string> depfile_text(const Options& options,
                                                      const std::string& output,
                                                      const toolchain::Inputs& inputs);

}  // namespace m2c::cli
