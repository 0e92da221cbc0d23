// From generated C to an executable. Every object and executable is cached by its content, its
// compiler and its flags, so a build runs only the commands whose results are not known.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "backend_c/toolchain/cache.h"
#include "backend_c/toolchain/process.h"

namespace m2c::toolchain {

struct TextFile {
  std::string name;  // Without a folder.
  std::string text;
};

// A compiler with its flags: a command that lacks only the files.
struct Tool {
  Words command;
  Words flags;

  // Covers the flags, the compiler's own files, and any file that a flag names.
  void describe_in(Key& key) const;
};

// How to build for one kind of machine. In a flag, "{folder}" stands for the folder that holds the
// runtime and the support files during the build.
struct Recipe {
  Tool program_compiler;
  Tool runtime_compiler;
  Tool linker;
  // The user's own C, for the linker's command. What that includes is not known, so an executable
  // that has any is linked afresh each time.
  Words linked;
  Words libraries;  // Follow the objects in the linker's command.
  // Added to the runtime's own: start-up code, say, or a linker script.
  std::vector<TextFile> support_files;

  void describe_in(Key& key) const;
};

// Compiles the `.c` files of the program and the runtime in parallel, and links them. Returns the
// path of the executable in the cache. Throws Error, with the tool's own words, if a tool fails.
[[nodiscard]] std::string build_executable(std::span<const TextFile> program, const Recipe& recipe,
                                           Cache& cache, const Progress& progress = {});

// The message for a command that did not succeed, such as "cc failed to link the program".
[[nodiscard]] std::string describe_failure(const Words& command, std::string_view task,
                                           const Outcome& outcome);

}  // namespace m2c::toolchain
