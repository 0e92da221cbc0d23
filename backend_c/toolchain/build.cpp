#include "backend_c/toolchain/build.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <optional>

#include "backend_c/toolchain/error.h"
#include "backend_c/toolchain/runtime_files.h"

namespace m2c::toolchain {
namespace {

// One C file on its way to an object.
struct Unit {
  EmbeddedFile source;
  const Tool* compiler = nullptr;
  Key key;
  std::optional<std::string> object;
};

bool is_c_file(const EmbeddedFile& file) { return file.name.ends_with(".c"); }

std::vector<EmbeddedFile> views_of(std::span<const TextFile> files) {
  std::vector<EmbeddedFile> views;
  for (const TextFile& file : files) views.push_back({file.name, file.text});
  return views;
}

void add_headers(std::span<const EmbeddedFile> files, Key& key) {
  for (const EmbeddedFile& file : files) {
    if (!is_c_file(file)) key.add(file.name).add(file.text);
  }
}

void add_units(std::span<const EmbeddedFile> files, const Tool& compiler, Key headers,
               std::vector<Unit>& units) {
  compiler.describe_in(headers);
  for (const EmbeddedFile& file : files) {
    if (!is_c_file(file)) continue;
    units.push_back({file, &compiler, Key(headers).add(file.name).add(file.text), std::nullopt});
  }
}

Words in_folder(Words flags, const ScratchFolder& scratch) {
  constexpr std::string_view kPlaceholder = "{folder}";
  for (std::string& flag : flags) {
    const std::size_t place = flag.find(kPlaceholder);
    if (place != std::string::npos) flag.replace(place, kPlaceholder.size(), scratch.path());
  }
  return flags;
}

void compile_missing(std::vector<Unit>& units, const ScratchFolder& scratch, Cache& cache,
                     const Progress& progress) {
  std::vector<Unit*> missing;
  for (Unit& unit : units) {
    unit.object = cache.find(unit.key);
    if (!unit.object) missing.push_back(&unit);
  }
  // The longest first, so that no processor is left to finish one alone.
  std::stable_sort(missing.begin(), missing.end(), [](const Unit* a, const Unit* b) {
    return a->source.text.size() > b->source.text.size();
  });

  std::vector<Words> commands;
  for (const Unit* unit : missing) {
    const std::string source = scratch.file(unit->source.name);
    write_file(source, unit->source.text);
    commands.push_back(unit->compiler->command + in_folder(unit->compiler->flags, scratch) +
                       Words{"-c", source, "-o", source + ".o"});
  }
  const std::vector<Outcome> outcomes = run_tools(commands, scratch.path(), progress);
  for (std::size_t i = 0; i < missing.size(); ++i) {
    if (!outcomes[i].succeeded()) {
      const std::string task = fmt::format("compile {}", missing[i]->source.name);
      throw Error(describe_failure(commands[i], task, outcomes[i]));
    }
    missing[i]->object = cache.store(missing[i]->key, commands[i].back());
  }
}

std::string link_units(std::span<const Unit> units, const Recipe& recipe,
                       const ScratchFolder& scratch) {
  // A linker for Windows would add this suffix to a name without one.
  std::string executable = scratch.file("program.exe");
  Words command = recipe.linker.command;
  for (const Unit& unit : units) {
    // Two files that compile to nothing have the same object, and some linkers refuse a repeat.
    if (std::find(command.begin(), command.end(), *unit.object) == command.end()) {
      command.push_back(*unit.object);
    }
  }
  command += in_folder(recipe.linked + recipe.linker.flags + recipe.libraries, scratch) +
             Words{"-o", executable};
  const Outcome outcome = run_tool(command, scratch.path());
  if (!outcome.succeeded()) throw Error(describe_failure(command, "link the program", outcome));
  return executable;
}

}  // namespace

void Tool::describe_in(Key& key) const {
  key.add(command).add(flags);
  for (const std::string& word : command) key.add_stamp(find_program(word).value_or(""));
  for (const std::string& flag : flags) {
    if (!flag.starts_with('-')) key.add(read_file(flag).value_or(""));
  }
  for (const char* name : {"CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH"}) {
    key.add(environment_variable(name));
  }
}

void Recipe::describe_in(Key& key) const {
  for (const Tool* tool : {&program_compiler, &runtime_compiler, &linker}) tool->describe_in(key);
  key.add(linked).add(libraries);
  for (const TextFile& file : support_files) key.add(file.name).add(file.text);
}

std::string build_executable(std::span<const TextFile> program, const Recipe& recipe, Cache& cache,
                             const Progress& progress) {
  const std::vector<EmbeddedFile> generated = views_of(program);
  std::vector<EmbeddedFile> runtime = views_of(recipe.support_files);
  runtime.insert(runtime.end(), runtime_files().begin(), runtime_files().end());

  Key runtime_headers("object");
  add_headers(runtime, runtime_headers);
  Key all_headers = runtime_headers;
  add_headers(generated, all_headers);
  std::vector<Unit> units;
  add_units(generated, recipe.program_compiler, all_headers, units);
  add_units(runtime, recipe.runtime_compiler, runtime_headers, units);

  Key key("executable");
  recipe.describe_in(key);
  for (const Unit& unit : units) key.add(unit.key.text());
  if (const auto known = cache.find(key); known && recipe.linked.empty()) return *known;

  const ScratchFolder scratch = cache.scratch();
  for (const auto& files : {runtime, generated}) {
    for (const EmbeddedFile& file : files) {
      if (!is_c_file(file)) write_file(scratch.file(file.name), file.text);
    }
  }
  compile_missing(units, scratch, cache, progress);
  return cache.store(key, link_units(units, recipe, scratch));
}

std::string describe_failure(const Words& command, std::string_view task, const Outcome& outcome) {
  constexpr std::size_t kMostQuoted = 4000;
  const std::string ending = outcome.signal != 0 ? std::string(strsignal(outcome.signal))
                                                 : fmt::format("status {}", outcome.status);
  std::string quoted = outcome.output.substr(0, kMostQuoted);
  if (quoted.size() < outcome.output.size()) quoted += " ...";
  while (quoted.ends_with('\n')) quoted.pop_back();
  return fmt::format("`{}` failed to {} ({}){}{}", command.front(), task, ending,
                     quoted.empty() ? "" : ":\n", quoted);
}

}  // namespace m2c::toolchain
