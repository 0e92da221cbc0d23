// m2c run --profile
#pragma once

#include "cli/options.h"

namespace m2c::cli {

// Runs the program, prints its table on standard error, writes its page, and returns its status.
int run_with_profile(const Options& options);

}  // namespace m2c::cli
