// The subcommands, each in the file of its name. Each returns the exit status.
#pragma once

#include "cli/options.h"

namespace m2c::cli {

using Command = int (*)(const Options&);

int build_command(const Options& options);
int check_command(const Options& options);
int emit_command(const Options& options);
int eval_command(const Options& options);
int package_command(const Options& options);
int repl_command(const Options& options);
int run_command(const Options& options);
int targets_command(const Options& options);

}  // namespace m2c::cli
