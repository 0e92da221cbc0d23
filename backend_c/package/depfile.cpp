#include "backend_c/package/depfile.h"

#include "backend_c/toolchain/error.h"
#include "frontend/support/placeholders.h"

namespace m2c::package {
namespace {

std::string escaped_path(const std::string& path) {
  if (path.find_first_of("\r\n") != std::string::npos) {
    throw toolchain::Error("--depfile cannot name a path with a line break: " + path);
  }
  return fill_in(path, {{" ", "\\ "}, {"\t", "\\\t"}, {"#", "\\#"}, {":", "\\:"}, {"$", "$$"}});
}

}  // namespace

std::string dependency_rule(const std::string& output, const std::vector<std::string>& sources) {
  std::string rule = escaped_path(output) + ':';
  std::string empty_rules;
  for (const std::string& source : sources) {
    rule += ' ' + escaped_path(source);
    empty_rules += escaped_path(source) + ":\n";
  }
  return rule + '\n' + empty_rules;
}

}  // namespace m2c::package
