// Building for a target, and running the result in its emulator.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "backend_c/targets/target.h"
#include "backend_c/toolchain/host.h"

namespace m2c::targets {

// What a target file may write in its flags, and in the emulator's command.
inline constexpr std::string_view kBuildPlaceholders[] = {"{folder}", "{flash}",    "{flash-size}",
                                                          "{ram}",    "{ram-size}", "{stack}"};
inline constexpr std::string_view kRunPlaceholders[] = {"{folder}", "{image}", "{arguments}",
                                                        "{command-line}"};

// Throws toolchain::Error if the compiler is missing.
[[nodiscard]] toolchain::Recipe cross_recipe(const Target& target,
                                             const toolchain::BuildOptions& options);

// A line of help that names the packages to install, or nothing if none is missing.
[[nodiscard]] std::string installation_advice(std::span<const Need> needs);

// Throws toolchain::Error if `emulate` could not even start.
void require_emulator(const Target& target);

// Runs an image on this process's streams. `arguments` begin with the program's name.
toolchain::Outcome emulate(const Target& target, const std::string& image,
                           const toolchain::Words& arguments, const toolchain::Cache& cache);

}  // namespace m2c::targets
