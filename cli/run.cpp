// m2c run [options] FILE [ARG...]
#include "cli/commands.h"
#include "cli/executable.h"

namespace m2c::cli {

int run_command(const Options& options) { return run_executable(options); }

}  // namespace m2c::cli
