#include "backend_c/package/package.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend_c/emit/emit.h"
#include "backend_c/package/amalgamate.h"
#include "backend_c/package/interface.h"
#include "backend_c/package/names.h"
#include "frontend/support/embedded_file.h"
#include "frontend/support/placeholders.h"

namespace m2c {

// The licence, and every file of templates/.
[[nodiscard]] std::span<const EmbeddedFile> package_templates();

namespace package {
namespace {

using toolchain::TextFile;

constexpr std::string_view kIncludeRuntime = "#include \"m2.h\"\n";

// These must precede every header of the system.
constexpr std::string_view kFeatureMacros =
    "#ifndef _DEFAULT_SOURCE\n#define _DEFAULT_SOURCE 1\n#endif\n"
    "#ifndef _FILE_OFFSET_BITS\n#define _FILE_OFFSET_BITS 64\n#endif\n";

std::string_view template_named(const std::string& name) {
  const auto is_wanted = [&](const EmbeddedFile& file) { return file.name.ends_with(name); };
  return std::find_if(package_templates().begin(), package_templates().end(), is_wanted)->text;
}

std::string heading(std::string_view contents) {
  return fmt::format("/* {}: {}. */\n", kSignature, contents);
}

std::string licence_comment() {
  return fmt::format("/* The m2c runtime is under this licence:\n\n{}*/\n",
                     template_named("LICENSE"));
}

std::string default_setting(std::string_view macro, std::uint64_t value) {
  return value == 0 ? "" : fmt::format("#ifndef {0}\n#define {0} {1}u\n#endif\n", macro, value);
}

std::string settings(const Request& request) {
  if (request.library) {
    return request.library->needs_system ? "#define M2_LIBRARY 1\n"
                                         : "#define M2_LIBRARY 1\n#define M2_PORT_BARE 1\n";
  }
  return default_setting("M2_BOEHM", request.build.collector == toolchain::Collector::Boehm) +
         default_setting("M2_HEAP_LIMIT", request.build.heap_limit) +
         default_setting("M2_STACK_LIMIT", request.build.stack_limit);
}

RuntimeUse runtime_use(const Request& request) {
  if (!request.library) return RuntimeUse::Program;
  return request.library->needs_system ? RuntimeUse::HostedLibrary : RuntimeUse::Library;
}

// What a package's C is made of, without any #include of one part by another.
struct Parts {
  std::string interface;  // Empty for a program.
  std::string headers;
  std::string program;
  std::string runtime;
};

Parts make_parts(const gcode::Program& program, const Request& request) {
  const std::string code = emit_c(program, {.prefix = request.library ? request.name : "miranda",
                                            .define_main = !request.library,
                                            .split = false,
                                            .line_directives = request.build.debug_information})
                               .front()
                               .text;
  const Amalgam amalgam = amalgamate_runtime(runtime_use(request));
  Parts parts{"", amalgam.headers, code.substr(code.find(kIncludeRuntime) + kIncludeRuntime.size()),
              amalgam.sources};
  // In one file, a C function that the script calls must not meet a namesake in the runtime.
  for (const std::string& name : amalgam.private_names) {
    if (request.single_file && parts.program.find(" (" + name + ")(") != std::string::npos) {
      parts.runtime.insert(0, fmt::format("#define {0} m2_own_{0}\n", name));
    }
  }
  std::string renamings;
  if (request.library) {
    Interface interface = make_interface(request.name, request.library->exports,
                                         {parts.headers, parts.program, parts.runtime});
    parts.interface = heading("the interface of " + request.name) + interface.header;
    parts.program += interface.definitions;
    parts.headers = with_prefix(parts.headers, request.name);
    parts.runtime = with_prefix(parts.runtime, request.name);
    renamings = "\n/* Each library has a runtime of its own. */\n";
    for (const std::string& symbol : amalgam.symbols) {
      renamings += fmt::format("#define {0} {1}_{0}\n", symbol, request.name);
    }
  }
  parts.headers = licence_comment() + settings(request) + renamings + parts.headers;
  return parts;
}

// The program precedes the runtime's sources, and so the macros of the system's headers.
std::string as_one_file(const Parts& parts, const Request& request) {
  std::string text = heading(request.name + ", with its runtime") + std::string(kFeatureMacros) +
                     parts.interface + parts.headers + "\n/* ======== The script ======== */\n" +
                     parts.program;
  if (request.build.debug_information) {
    text += fmt::format("#line {} \"{}.c\"\n", std::count(text.begin(), text.end(), '\n') + 2,
                        request.name);
  }
  return text + parts.runtime;
}

std::vector<TextFile> as_folder(const Parts& parts, const Request& request) {
  const std::string include_interface =
      request.library ? fmt::format("#include \"{}.h\"\n", request.name) : "";
  const std::string include(kIncludeRuntime);
  std::vector<TextFile> files{
      {request.name + ".c", heading("the script") + include + parts.program},
      {"m2.h", heading("the runtime's headers") + include_interface + parts.headers},
      {"m2_runtime.c",
       heading("the runtime") + std::string(kFeatureMacros) + include + parts.runtime}};
  const bool has_boehm = request.build.collector == toolchain::Collector::Boehm;
  const Placeholders values{{"@NAME@", request.name},
                            {"@LIBRARIES@", has_boehm ? "-lgc -lm" : "-lm"},
                            {"@MESON_GC@", has_boehm ? ", cc.find_library('gc')" : ""}};
  const std::string kind = request.library ? "library." : "program.";
  for (const char* name : {"Makefile", "meson.build", "CMakeLists.txt", "README.md"}) {
    files.push_back({name, fill_in(template_named(kind + name), values)});
  }
  return files;
}

}  // namespace

std::vector<TextFile> make_package(const gcode::Program& program, const Request& request) {
  const Parts parts = make_parts(program, request);
  std::vector<TextFile> files =
      request.single_file
          ? std::vector<TextFile>{{request.name + ".c", as_one_file(parts, request)}}
          : as_folder(parts, request);
  if (request.library) files.push_back({request.name + ".h", parts.interface});
  return files;
}

}  // namespace package
}  // namespace m2c
