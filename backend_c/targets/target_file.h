// Reading a target file: lines of `key = value`, or `key += value` to add to a list.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "backend_c/targets/target.h"

namespace m2c::targets {

struct TargetFile {
  std::string path;
  std::string text;
  // What the keys `like` and `files` name, if it exists.
  std::function<std::optional<Target>(const std::string& name)> find_target;
  std::function<std::optional<std::string>(const std::string& name)> find_file;
};

// Throws toolchain::Error, naming the line.
[[nodiscard]] Target parse_target(const TargetFile& file);

}  // namespace m2c::targets
