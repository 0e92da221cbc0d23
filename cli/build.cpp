// m2c build [options] FILE [-o OUT]
#include "backend_c/targets/footprint.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/executable.h"
#include "cli/output_file.h"

namespace m2c::cli {

int build_command(const Options& options) {
  // In the current folder, as C compilers do.
  const std::string output =
      options.output.empty()
          ? script_stem(*options.script) + (options.target ? options.target->suffix : "")
          : options.output;
  toolchain::Cache cache = open_cache();
  toolchain::Manifest manifest = make_executable(options, cache);
  for (const std::string& file : options.build.linked) manifest.inputs.try_emplace(file);
  refuse_to_overwrite_source(output, manifest.inputs);
  const std::optional<std::string> rule = depfile_text(options, output, manifest.inputs);
  const std::string image = read_executable(manifest);
  const std::string report =
      options.target ? memory_report(image, *options.target, options.build) : "";
  toolchain::write_file(output, image, toolchain::FileKind::kExecutable);
  if (rule) toolchain::write_file(options.depfile, *rule);
  print_output(report);
  return kSuccess;
}

}  // namespace m2c::cli
