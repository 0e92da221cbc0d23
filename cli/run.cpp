// m2c run [options] FILE [ARG...]
#include "cli/profile/run.h"
#include "cli/commands.h"
#include "cli/executable.h"

namespace m2c::cli {

int run_command(const Options& options) {
  if (options.build.profile) return run_with_profile(options);
  return run_executable(options);
}

}  // namespace m2c::cli
