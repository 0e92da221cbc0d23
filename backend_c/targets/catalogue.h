// Finding targets. NAME.target is looked for in the folders of M2C_TARGETS, then in
// XDG_CONFIG_HOME/m2c/targets, then among those built into m2c.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "backend_c/targets/target.h"

namespace m2c::targets {

// `name` is a path if it has a slash or ends in ".target". Throws toolchain::Error for a bad file.
[[nodiscard]] std::optional<Target> find_target(const std::string& name);

// In alphabetical order.
[[nodiscard]] std::vector<std::string> target_names();

[[nodiscard]] std::vector<std::string> missing_packages(std::span<const Need> needs);

}  // namespace m2c::targets
