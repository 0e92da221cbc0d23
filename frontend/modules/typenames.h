// The rule that a script must have a name for every type that its included names mention.
//
// The loader records what each script includes. The check waits until types have been inferred.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"

namespace m2c {

struct ImportedName {
  std::string name;
  resolved::Entity entity;
  Span directive;
};

struct ScriptImports {
  std::vector<ImportedName> names;
  std::vector<resolved::TypeId> named_types;  // Its own too.
  std::vector<resolved::TypeId> free_types;   // What these are bound to needs no other name.
};

// The typenames in the type of a global. Synonyms among them are seen through here.
using TypenamesOf = std::function<std::vector<resolved::TypeId>(resolved::VarId)>;

void check_typenames(const resolved::Program& program, const std::vector<ScriptImports>& scripts,
                     const TypenamesOf& typenames_of, Diagnostics& diagnostics);

// Appends each typename that is written in `type`.
void append_typenames(const resolved::Type& type, std::vector<resolved::TypeId>& names);

}  // namespace m2c
