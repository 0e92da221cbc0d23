// m2c build [options] FILE [-o OUT]
#include "cli/commands.h"
#include "cli/executable.h"
#include "cli/output_file.h"

namespace m2c::cli {
namespace {

// In the current folder, as C compilers do.
std::string default_executable_name(const std::string& script) {
  std::string name = script.substr(script.rfind('/') + 1);
  for (const std::string_view suffix : {".m", ".lit"}) {
    if (name.size() > suffix.size() && name.ends_with(suffix)) {
      name.resize(name.size() - suffix.size());
    }
  }
  return name;
}

}  // namespace

int build_command(const Options& options) {
  const std::string output =
      options.output.empty() ? default_executable_name(*options.script) : options.output;
  toolchain::Cache cache = open_cache();
  const toolchain::Manifest manifest = make_executable(options, cache);
  refuse_to_overwrite_source(output, manifest.inputs);
  const std::optional<std::string> image = toolchain::read_file(manifest.executable);
  if (!image) toolchain::fail_on_file("read", manifest.executable);
  toolchain::write_file(output, *image, toolchain::FileKind::kExecutable);
  return kSuccess;
}

}  // namespace m2c::cli
