#include "cli/output_file.h"

#include <sys/stat.h>

#include <algorithm>

#include "backend_c/package/depfile.h"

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

std::string script_stem(const std::string& script) {
  std::string name = script.substr(script.rfind('/') + 1);
  for (const std::string_view suffix : {".m", ".lit"}) {
    if (name.size() > suffix.size() && name.ends_with(suffix)) {
      name.resize(name.size() - suffix.size());
    }
  }
  return name;
}

std::optional<std::string> depfile_text(const Options& options, const std::string& output,
                                        const toolchain::Inputs& inputs) {
  if (options.depfile.empty()) return std::nullopt;
  refuse_to_overwrite_source(options.depfile, inputs);
  if (options.depfile == output) throw WrongCall("--depfile and -o name the same file");
  std::vector<std::string> sources;
  for (const auto& input : inputs) {
    struct stat status {};
    if (stat(input.first.c_str(), &status) == 0 && S_ISREG(status.st_mode)) {
      sources.push_back(input.first);
    }
  }
  return package::dependency_rule(output, sources);
}

}  // namespace m2c::cli
