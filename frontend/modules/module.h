// A module is one instance of a script. A script with %free has one for each %include of it, and
// any other has one in all. Private to this folder.
//
//   interface.cpp            what %include brings in, and %export gives out
//   resolve_script.cpp       top-level declarations
//   resolve_type.cpp         types
//   body_resolver.h          definitions, patterns and expressions
//   type_cycles.cpp          synonyms that lead back to themselves
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/modules/scope.h"
#include "frontend/modules/script_files.h"
#include "frontend/source/diagnostics.h"
#include "frontend/syntax/tree.h"

namespace m2c::modules {

// What all the modules of a program share.
struct Context {
  resolved::Program& program;
  Diagnostics& diagnostics;
  CopyBudget& budget;
  // The types that each abstype declares.
  std::vector<std::vector<resolved::TypeId>> abstypes{};
};

struct Module;

struct Import {
  const syntax::Include* directive = nullptr;
  const Module* library = nullptr;  // Null if it could not be loaded.
  resolved::Names names{};          // As they are called here.
};

struct Module {
  enum class Role : std::uint8_t { Standard, Main, Included };

  Role role = Role::Main;
  std::vector<const syntax::Script*> scripts;  // Only the standard environment has several.
  Scope scope;
  std::vector<Import> imports{};
  resolved::Names free_names{};
  resolved::Names exports{};

  // Those of one kind, in source order.
  template <typename Kind>
  [[nodiscard]] std::vector<const Kind*> declarations() const {
    std::vector<const Kind*> found;
    for (const syntax::Script* script : scripts) {
      for (const syntax::Declaration& declaration : script->declarations) {
        if (const Kind* wanted = std::get_if<Kind>(&declaration)) found.push_back(wanted);
      }
    }
    return found;
  }
};

// ---- The steps that make a module, in order. Its `imports` are loaded already.

// Puts the exports of each import in scope, under their aliases.
void import_names(Module& module, Context& context);
// Declares the script's own names, and adds its definitions to the program.
void resolve_script(Module& module, Context& context);
// Defines the free names of each import as the bindings in its %include say.
void bind_free_names(Module& module, Context& context);
void export_names(Module& module, Context& context);

// Once all modules are made. Reports each cycle, and makes its types Invalid.
void break_type_cycles(Context& context);

// ---- Types.

// In the declaration of `form`, only that form's variables may be used. A specification has none.
const resolved::Type* resolve_type(const syntax::Type& type, const syntax::TypeForm* form,
                                   Scope& scope, Context& context);
// Several types of one declaration, which gives one error for each variable that it lacks.
resolved::Types resolve_types(const syntax::Types& types, const syntax::TypeForm& form,
                              Scope& scope, Context& context);
[[nodiscard]] std::vector<std::uint32_t> resolve_parameters(const syntax::TypeForm& form,
                                                            Diagnostics& diagnostics);
const resolved::Type* invalid_type(Span span, resolved::Program& program);

}  // namespace m2c::modules
