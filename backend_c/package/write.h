// Putting a package on the disk.
#pragma once

#include <span>
#include <string>

#include "backend_c/toolchain/build.h"

namespace m2c::package {

// Whether writing a package's file at `path` would destroy something that m2c did not generate.
[[nodiscard]] bool is_foreign_file(const std::string& path);

// Makes `folder` if need be, and leaves its other files alone. No file is replaced until all have
// been written. Throws toolchain::Error.
void write_folder(const std::string& folder, std::span<const toolchain::TextFile> files);

}  // namespace m2c::package
