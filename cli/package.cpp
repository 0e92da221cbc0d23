// m2c package [options] FILE -o OUT
#include "backend_c/package/package.h"

#include <fmt/core.h>

#include <utility>

#include "backend_c/package/names.h"
#include "backend_c/package/write.h"
#include "cli/commands.h"
#include "cli/compilation.h"
#include "cli/console.h"
#include "cli/output_file.h"

namespace m2c::cli {
namespace {

std::string package_name(const Options& options) {
  if (options.package_name.empty()) {
    return package::usable_name(script_stem(*options.script), options.library);
  }
  if (!package::is_usable_name(options.package_name, options.library)) {
    throw WrongCall(fmt::format(
        "--name needs a C identifier that the system and the build tools leave free, not `{}`\n"
        "help: `{}` would do",
        options.package_name, package::usable_name(options.package_name, options.library)));
  }
  return options.package_name;
}

void refuse_unsuitable_options(const Options& options) {
  if (!options.library) return;
  const toolchain::BuildOptions& build = options.build;
  if (build.collector == toolchain::Collector::Boehm || build.heap_limit != 0 ||
      build.stack_limit != 0) {
    throw WrongCall(
        "a library lives in its caller's memory, so it takes no --gc=boehm, --heap or --stack");
  }
  if (options.single_file && !options.output.ends_with(".c")) {
    throw WrongCall("-o must end in .c, so that the library's header can stand beside it");
  }
}

// Where each file goes.
std::vector<std::string> destinations(const std::vector<toolchain::TextFile>& files,
                                      const Options& options) {
  const std::string& output = options.output;
  std::vector<std::string> paths;
  for (const toolchain::TextFile& file : files) {
    if (!options.single_file) {
      paths.push_back(output + (output.ends_with('/') ? "" : "/") + file.name);
    } else {
      paths.push_back(paths.empty() ? output : output.substr(0, output.size() - 1) + 'h');
    }
  }
  return paths;
}

}  // namespace

int package_command(const Options& options) {
  refuse_unsuitable_options(options);
  package::Request request{package_name(options), {}, options.single_file, options.build};
  Compilation compilation(options);
  core::Program program = compilation.lower();
  if (options.library) {
    request.library = {exported_values(compilation.checked()), compilation.uses_services()};
  }
  optimise(program, options.optimise);
  const std::vector<toolchain::TextFile> files =
      package::make_package(compilation.g_code(std::move(program)), request);
  if (options.single_file && options.output == "-") {
    print_output(files.front().text);
    return kSuccess;
  }

  const std::vector<std::string> paths = destinations(files, options);
  for (const std::string& path : paths) {
    refuse_to_overwrite_source(path, compilation.inputs());
    if (path != options.output && package::is_foreign_file(path)) {
      throw WrongCall("the package would overwrite " + path +
                      ", which m2c did not generate\nhelp: name another place with -o");
    }
  }
  const std::optional<std::string> rule =
      depfile_text(options, paths.front(), compilation.inputs());
  if (options.single_file) {
    for (std::size_t i = 0; i < files.size(); ++i) toolchain::write_file(paths[i], files[i].text);
  } else {
    package::write_folder(options.output, files);
  }
  if (rule) toolchain::write_file(options.depfile, *rule);
  return kSuccess;
}

}  // namespace m2c::cli
