// m2c check [options] FILE...
#include <algorithm>
#include <set>

#include "cli/commands.h"
#include "cli/compilation.h"
#include "cli/console.h"
#include "cli/faults.h"
#include "cli/values.h"

namespace m2c::cli {
namespace {

void list_exports(const CheckedProgram& checked, const Options& options) {
  std::string text = options.scripts_to_check.size() > 1 ? "|| " + *options.script + '\n' : "";
  for (const NameDescription& name : exported_names(checked)) text += name.declaration + '\n';
  print_output(text);
}

void list_new_sources(const CheckedProgram& checked, std::set<std::string>& listed) {
  for (const FileRead& file : checked.loaded.files) {
    if (listed.insert(file.path).second) print_output(file.path + '\n');
  }
}

}  // namespace

int check_command(const Options& options) {
  int status = kSuccess;
  std::set<std::string> listed_sources;
  Options each = options;
  for (const std::string& name : options.scripts_to_check) {
    const auto check_script = [&] {
      each.script = find_script(name);
      Compilation compilation(each);
      const CheckedProgram& checked = compilation.check();
      if (options.list_exports) list_exports(checked, each);
      if (options.list_sources) list_new_sources(checked, listed_sources);
      return kSuccess;
    };
    status = std::max(status, reporting_faults(check_script));
  }
  return status;
}

}  // namespace m2c::cli
