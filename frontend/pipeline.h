// The front end as its users see it: script -> checked program -> Core.
//
//   CheckedProgram checked = check_program({.script = "queens.m"});
//   std::optional<core::Program> core = lower_program(checked, {});
//   std::string messages = render_text(checked.diagnostics, checked.sources);
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/core/core.h"
#include "frontend/lower/options.h"
#include "frontend/lower/services.h"
#include "frontend/modules/load.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/files.h"
#include "frontend/source/sources.h"

namespace m2c {

namespace types {
struct Typing;
}

// The first five are as in LoadRequest.
struct CheckRequest {
  std::optional<std::string> script{};
  std::optional<std::string> expression{};
  std::vector<std::string> history{};
  std::string library_folder{};
  const FileReader* files = &disk_files();

  bool warn_missing_cases = false;
  // Reads `v@p` as `p` and `v@(e)` as `e`: nothing is overwritten, so nothing need be unique.
  bool erase_markers = false;
};

// With the standard environment filled in, for describe_tokens and describe_syntax.
[[nodiscard]] LoadRequest load_request(const CheckRequest& request);

struct CheckedProgram {
  Sources sources;
  Diagnostics diagnostics;
  LoadedProgram loaded;
  std::shared_ptr<const types::Typing> typing;
  bool markers_erased = false;
};

// Loads and type-checks. Whatever is wrong is in the result's diagnostics.
[[nodiscard]] CheckedProgram check_program(const CheckRequest& request);

// Nothing if the program has errors, or lacks the entry that is asked for, which is then reported.
[[nodiscard]] std::optional<core::Program> lower_program(CheckedProgram& checked,
                                                         const LowerOptions& options);

// Reports each use, by the entry of a program that has no errors, of a service that `machine` does
// not offer.
void check_services(CheckedProgram& checked, Entry entry, const std::set<Service>& offered,
                    const std::string& machine);

// ---- Questions about a program that has no errors.

// `name :: type`, a line for each top-level name outside the standard environment.
[[nodiscard]] std::string describe_types(const CheckedProgram& checked);

// The type of the request's expression.
[[nodiscard]] std::string expression_type(const CheckedProgram& checked);

struct NameDescription {
  enum class Kind : std::uint8_t { Value, Constructor, Type };

  std::string name;
  Kind kind = Kind::Value;
  std::string declaration;  // `f :: num->num`, `word == [char]` or `tree * :: type`.
  Span span;                // Where it is defined. Not valid for a built-in name.
  bool standard = false;
};

// Both in alphabetical order.
[[nodiscard]] std::vector<NameDescription> names_in_scope(const CheckedProgram& checked);
[[nodiscard]] std::vector<NameDescription> exported_names(const CheckedProgram& checked);

// A type as a C interface needs it, with synonyms seen through.
struct InterfaceType {
  // Unknown is a type variable, or a part of a type that is too large to spell out.
  enum class Kind : std::uint8_t { Num, Bool, Char, List, Tuple, Function, Declared, Unknown };

  Kind kind = Kind::Unknown;
  std::size_t declaration = 0;  // Tells one Declared type from another.
  // The element; the components; the parameter and the result; the arguments.
  std::vector<InterfaceType> parts;
};
struct ExportedValue {
  std::string name;
  InterfaceType type;
  std::string type_text;             // As the script would write it.
  std::vector<std::string> comment;  // The lines above its specification, or its definition.
};

// One for each root of the program that Entry::Library gives, in the same order.
[[nodiscard]] std::vector<ExportedValue> exported_values(const CheckedProgram& checked);

}  // namespace m2c
