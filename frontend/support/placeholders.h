// Filling in templates.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace m2c {

using Placeholders = std::vector<std::pair<std::string_view, std::string>>;

// Replaces each placeholder by its value, in one pass: a value is never looked into.
[[nodiscard]] inline std::string fill_in(std::string_view text, const Placeholders& values) {
  std::string result;
  while (!text.empty()) {
    const auto found = std::find_if(values.begin(), values.end(), [&](const auto& value) {
      return text.starts_with(value.first);
    });
    result += found == values.end() ? text.substr(0, 1) : found->second;
    text.remove_prefix(found == values.end() ? 1 : found->first.size());
  }
  return result;
}

}  // namespace m2c
