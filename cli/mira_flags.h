// The calls of mira that m2c also answers, so that a `#!` line or a makefile changes only a path.
#pragma once

#include <string>
#include <vector>

namespace m2c::cli {

// Rewrites a call such as `-heap 100000 -exec FILE ARG...` with a subcommand, and returns any other
// call as it is. Throws WrongCall.
[[nodiscard]] std::vector<std::string> translate_mira_flags(std::vector<std::string> words);

}  // namespace m2c::cli
