// One script on its way through the compiler, as a set of options directs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backend_c/gcode/gcode.h"
#include "backend_c/toolchain/build.h"
#include "backend_c/toolchain/manifest.h"
#include "cli/options.h"
#include "frontend/pipeline.h"

namespace m2c::cli {

// Call one of `check`, `lower` and `describe`, once. Each prints the script's diagnostics, and
// throws ScriptRefused if there are errors among them.
class Compilation {
 public:
  explicit Compilation(const Options& options) : options_(options), files_(disk_files()) {}

  const CheckedProgram& check();
  // Core whose entry is the options' expression or library if they ask for one, and otherwise
  // `main`.
  [[nodiscard]] core::Program lower();
  // The script as text, in its form after `stage`.
  [[nodiscard]] std::string describe(Stage stage);

  [[nodiscard]] gcode::Program g_code(core::Program program) const;
  // The C for optimised Core, in as many files as suit its size.
  [[nodiscard]] std::vector<toolchain::TextFile> c_files(core::Program program) const;

  [[nodiscard]] const CheckedProgram& checked() const { return checked_; }
  [[nodiscard]] bool uses_services() const;
  [[nodiscard]] const toolchain::Inputs& inputs() const { return files_.inputs(); }
  [[nodiscard]] const std::string& warnings() const { return warnings_; }

 private:
  [[nodiscard]] CheckRequest request() const;
  [[nodiscard]] Entry entry() const;
  [[nodiscard]] std::string describe_alone(Stage stage);
  void report();

  const Options& options_;
  toolchain::RecordingReader files_;
  CheckedProgram checked_;
  std::string warnings_;
};

}  // namespace m2c::cli
