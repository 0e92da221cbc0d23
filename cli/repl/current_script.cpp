#include "cli/repl/current_script.h"

#include <unistd.h>

#include <utility>

#include "backend_c/toolchain/files.h"
#include "cli/compilation.h"
#include "cli/console.h"
#include "cli/faults.h"

namespace m2c::cli {

CurrentScript::CurrentScript(const std::string& name)
    : path_(name.ends_with(".m") || toolchain::read_file(name) ? name : name + ".m") {}

bool CurrentScript::needs_loading() const {
  return inputs_.empty() || !toolchain::are_unchanged(inputs_, disk_files());
}

void CurrentScript::load(Options options) {
  // Noted even if it is absent, so that its arrival counts as a change.
  const toolchain::RecordingReader recorder(disk_files());
  const bool exists = recorder.read(path_).error.empty() || access(path_.c_str(), F_OK) == 0;
  inputs_ = recorder.inputs();
  usable_ = false;
  if (exists) {
    try {
      options.script = path_;
      learn_names(options);
      usable_ = true;
      return;
    } catch (const ScriptRefused&) {
      print_message("Until " + path_ + " is mended, only the standard environment is in scope.\n");
    }
  }
  options.script.reset();
  learn_names(options);
}

std::optional<std::string> CurrentScript::scope() const {
  return usable_ ? std::optional(path_) : std::nullopt;
}

void CurrentScript::learn_names(const Options& options) {
  Compilation compilation(options);
  const CheckedProgram* checked = nullptr;
  const int status = reporting_faults([&] {
    checked = &compilation.check();
    return kSuccess;
  });
  inputs_.insert(compilation.inputs().begin(), compilation.inputs().end());
  if (status != kSuccess) throw ScriptRefused();

  names_.clear();
  for (NameDescription& found : names_in_scope(*checked)) {
    NameInScope name{std::move(found.name), std::move(found.declaration), "", 0};
    if (!found.standard && found.span.valid()) {
      name.file = checked->sources[found.span.file].path;
      name.line = checked->sources.line(found.span);
    }
    names_.push_back(std::move(name));
  }
}

}  // namespace m2c::cli
