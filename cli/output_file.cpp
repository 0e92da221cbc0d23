#include "cli/output_file.h"

#include <sys/stat.h>

#include <algorithm>

#include "cli/options.h"

namespace m2c::cli {

void refuse_to_overwrite_source(const std::string& path, const toolchain::Inputs& inputs) {
  struct stat output {};
  if (stat(path.c_str(), &output) != 0 || !S_ISREG(output.st_mode)) return;
  const auto is_output = [&](const auto& input) {
    struct stat source {};
    return stat(input.first.c_str(), &source) == 0 && source.st_dev == output.st_dev &&
           source.st_ino == output.st_ino;
  };
  if (path.ends_with(".m") || std::any_of(inputs.begin(), inputs.end(), is_output)) {
    throw WrongCall("the output would overwrite the source " + path +
                    "\nhelp: name another file with -o");
  }
}

}  // namespace m2c::cli
