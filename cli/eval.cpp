// m2c eval [options] [FILE] -e EXPR
#include "cli/commands.h"
#include "cli/executable.h"

namespace m2c::cli {

int eval_command(const Options& options) {
  if (options.expression->find_first_not_of(" \t\r\n") == std::string::npos) {
    throw WrongCall("-e needs an expression");
  }
  return run_executable(options);
}

}  // namespace m2c::cli
