// Reading the values on a command line. Each function throws WrongCall.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "backend_c/targets/target.h"

namespace m2c::cli {

// Bytes, from a number that may end in K, M or G. `option` is named in the error.
[[nodiscard]] std::uint64_t parse_size(std::string_view text, std::string_view option);

[[nodiscard]] std::size_t index_among(std::span<const std::string_view> choices,
                                      std::string_view word, std::string_view option);

// The path of the script that `name` stands for: as with mira, `.m` may be left off.
[[nodiscard]] std::string find_script(const std::string& name);

// By its name, or the path of its file.
[[nodiscard]] targets::Target find_target(const std::string& name);

// A file that can be read, or a flag such as -lz, for --link.
[[nodiscard]] std::string find_linked(const std::string& name);

}  // namespace m2c::cli
