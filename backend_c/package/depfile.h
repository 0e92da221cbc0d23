// What a file was made from, as a rule that make, ninja and CMake all read.
#pragma once

#include <string>
#include <vector>

namespace m2c::package {

// Each source also gets an empty rule, so that make carries on when one has been removed. Throws
// toolchain::Error for a path with a line break, which no rule can hold.
[[nodiscard]] std::string dependency_rule(const std::string& output,
                                          const std::vector<std::string>& sources);

}  // namespace m2c::package
