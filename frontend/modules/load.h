// Loading: a script, and all that it includes, becomes one resolved program.
//
//   bytes -> text -> tokens -> syntax tree -> resolved program
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/modules/typenames.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/files.h"
#include "frontend/source/sources.h"

namespace m2c {

// Two Miranda texts that share one scope, which also holds the primitives. Scripts see only what
// the public one defines.
struct StandardEnvironment {
  std::string_view public_text;
  std::string_view private_text;
};

struct LoadRequest {
  StandardEnvironment standard;
  std::optional<std::string> script;  // A path.
  // Resolved in the script's scope, as Program::expression. It may have a `where`.
  std::optional<std::string> expression;
  // The earlier expressions of a session, oldest first. In each, `$$` is the one before it.
  std::vector<std::string> history;
  std::string library_folder;  // Where `<name>` is found. Empty if there is none.
  const FileReader* files = &disk_files();
};

struct FileRead {
  std::string path;  // As it was opened.
  std::string bytes;
  std::string identity;  // As in FileContents.
};

struct LoadedProgram {
  resolved::Program program;
  std::vector<FileRead> files;  // The script, then each file included or inserted, once a path.
  std::vector<ScriptImports> imports;  // For check_typenames, once types are known.
};

// Reports every fault of syntax, scope and linkage. The result is well formed (resolved.h) even
// then. Adds the texts that spans refer to to `sources`.
[[nodiscard]] LoadedProgram load_program(const LoadRequest& request, Sources& sources,
                                         Diagnostics& diagnostics);

// The tokens, or the syntax tree, of the request's script alone, as text.
[[nodiscard]] std::string describe_tokens(const LoadRequest& request, Sources& sources,
                                          Diagnostics& diagnostics);
[[nodiscard]] std::string describe_syntax(const LoadRequest& request, Sources& sources,
                                          Diagnostics& diagnostics);

}  // namespace m2c
