// From words to a subcommand and its options. Only command_line.cpp includes CLI11.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/commands.h"
#include "cli/options.h"

namespace m2c::cli {

struct Call {
  Command command = nullptr;
  Options options;
};

// `words` follow the command's own name. Nothing if they asked for help or the version, which has
// then been printed. Throws WrongCall.
[[nodiscard]] std::optional<Call> parse_command_line(std::vector<std::string> words);

}  // namespace m2c::cli
