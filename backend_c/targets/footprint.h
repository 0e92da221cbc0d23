// The memory that a firmware image takes.
#pragma once

#include <string>
#include <string_view>

#include "backend_c/targets/target.h"
#include "backend_c/toolchain/host.h"

namespace m2c::targets {

// Both throw toolchain::Error if the heap and the stack do not fit in the target's RAM.

void require_room(std::string_view image, const Target& target,
                  const toolchain::BuildOptions& options);

// A line for flash and one for RAM, if the image is ELF and the target states its RAM. Otherwise
// the size of the file.
[[nodiscard]] std::string memory_report(std::string_view image, const Target& target,
                                        const toolchain::BuildOptions& options);

}  // namespace m2c::targets
