// Checks a script that is given as text.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "frontend/pipeline.h"
#include "frontend/source/render.h"

namespace m2c::test {

using Scripts = std::map<std::string, std::string>;

// The script is main.m, and may include the `others`.
inline CheckedProgram check_text(const std::string& script, Scripts others = {},
                                 CheckRequest request = {}) {
  others.emplace("main.m", script);
  const MemoryFiles files(std::move(others));
  request.script = "main.m";
  request.files = &files;
  return check_program(request);
}

inline std::string messages(const CheckedProgram& checked) {
  return render_text(checked.diagnostics, checked.sources);
}

// "3 type-mismatch, 5 infinite-type": the line and the kind of each error.
inline std::string errors(const CheckedProgram& checked) {
  std::string text;
  for (const Diagnostic* diagnostic : checked.diagnostics.sorted()) {
    if (!diagnostic->is_error()) continue;
    text += text.empty() ? "" : ", ";
    text += std::to_string(checked.sources.line(diagnostic->span)) + ' ';
    text += info(diagnostic->kind).name;
  }
  return text;
}

}  // namespace m2c::test
