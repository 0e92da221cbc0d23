#include "frontend/pipeline.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "frontend/lower/coverage.h"
#include "frontend/lower/foreign.h"
#include "frontend/lower/lower.h"
#include "frontend/miralib/miralib.h"
#include "frontend/modules/typenames.h"
#include "frontend/source/near_miss.h"
#include "frontend/types/infer.h"
#include "frontend/types/print.h"
#include "frontend/types/repairs.h"
#include "frontend/uniqueness/uniqueness.h"

namespace m2c {
namespace {

using types::Type;
using types::TypeKind;

void report_missing_main(CheckedProgram& checked) {
  const resolved::Program& program = checked.loaded.program;
  const Span start = program.main_file.valid() ? Span{program.main_file, 0, 0} : Span();
  Diagnostic& diagnostic = checked.diagnostics.report(DiagnosticKind::MissingMain, start,
                                                      "the script does not define `main`");
  NearMiss near_miss("main");
  for (const auto& [name, entity] : program.scope) {
    const auto* var = std::get_if<resolved::VarId>(&entity);
    if (var != nullptr && !program.vars[*var].standard) near_miss.offer(name);
  }
  if (const std::optional<std::string>& name = near_miss.best()) {
    diagnostic.note(fmt::format("it defines `{}`", *name),
                    program.vars[std::get<resolved::VarId>(program.scope.at(*name))].span);
  }
  diagnostic.help(
      fmt::format("to print any expression in the scope of the script, use\nm2c eval {} -e EXPR",
                  start.valid() ? checked.sources[start.file].path : "FILE"));
}

std::vector<resolved::TypeId> typenames_in(const types::TypeGraph& graph, Type type) {
  std::vector<resolved::TypeId> names;
  std::unordered_set<Type> seen;
  for (std::vector<Type> left{type}; !left.empty();) {
    const Type next = graph.resolve(left.back());
    left.pop_back();
    if (!seen.insert(next).second) continue;
    const types::TypeNode& node = graph.at(next);
    if (node.kind == TypeKind::Named) names.push_back(node.name);
    left.insert(left.end(), node.parts.rbegin(), node.parts.rend());
  }
  return names;
}

void check_markers(CheckedProgram& checked, uniqueness::Callers callers) {
  if (checked.markers_erased) return;
  uniqueness::check_markers(checked.loaded.program, *checked.typing, checked.sources, callers,
                            checked.diagnostics);
}

bool has_main(const resolved::Program& program) {
  const auto found = program.scope.find("main");
  return found != program.scope.end() && std::holds_alternative<resolved::VarId>(found->second);
}

std::string type_text(const CheckedProgram& checked, Type type) {
  return types::print(checked.loaded.program, checked.typing->graph, type);
}

std::string specification_text(const CheckedProgram& checked, std::string_view name, Type type) {
  return fmt::format("{} :: {}", name, type_text(checked, type));
}

NameDescription describe(const CheckedProgram& checked, const std::string& name,
                         resolved::VarId id) {
  const resolved::VarInfo& info = checked.loaded.program.vars[id];
  return {name, NameDescription::Kind::Value,
          specification_text(checked, name, checked.typing->scheme_of(id).type), info.span,
          info.standard};
}

NameDescription describe(const CheckedProgram& checked, const std::string& name,
                         resolved::ConId id) {
  const resolved::ConInfo& info = checked.loaded.program.constructors[id];
  return {name, NameDescription::Kind::Constructor,
          specification_text(checked, name, checked.typing->scheme_of(id).type), info.span,
          checked.loaded.program.types[info.type].standard};
}

NameDescription describe(const CheckedProgram& checked, const std::string& name,
                         resolved::TypeId id) {
  const resolved::TypeInfo& info = checked.loaded.program.types[id];
  std::string declaration = name;
  for (const std::uint32_t stars : info.parameters) declaration += ' ' + std::string(stars, '*');
  declaration += std::holds_alternative<resolved::Synonym>(info.definition)
                     ? " == " + type_text(checked, checked.typing->declaration_of(id).body)
                     : " :: type";
  return {name, NameDescription::Kind::Type, std::move(declaration), info.span, info.standard};
}

std::vector<NameDescription> describe(const CheckedProgram& checked, const resolved::Names& names) {
  std::vector<NameDescription> descriptions;
  for (const auto& entry : names) {
    descriptions.push_back(
        std::visit([&](auto id) { return describe(checked, entry.first, id); }, entry.second));
  }
  return descriptions;
}

// A type can be exponentially large, so what lies past `room` parts is Unknown.
InterfaceType interface_type(const types::TypeGraph& graph, Type type, std::size_t& room) {
  using Kind = InterfaceType::Kind;
  if (graph.is(type, resolved::kNum)) return {Kind::Num, 0, {}};
  if (graph.is(type, resolved::kBool)) return {Kind::Bool, 0, {}};
  if (graph.is(type, resolved::kChar)) return {Kind::Char, 0, {}};

  InterfaceType result;
  const types::TypeNode& node = graph[type];
  if (node.parts.size() > room) return result;
  room -= node.parts.size();
  if (node.kind == TypeKind::List) result.kind = Kind::List;
  if (node.kind == TypeKind::Tuple) result.kind = Kind::Tuple;
  if (node.kind == TypeKind::Function) result.kind = Kind::Function;
  if (node.kind == TypeKind::Named) result = {Kind::Declared, node.name.index(), {}};
  for (const Type part : node.parts) result.parts.push_back(interface_type(graph, part, room));
  return result;
}

// The comment lines that end just above `span`, without their bars.
std::vector<std::string> comment_above(const Sources& sources, Span span) {
  std::vector<std::string> lines;
  for (std::uint32_t line = span.valid() ? sources.line(span) : 1; line > 1; --line) {
    std::string_view text = sources.text(sources.line_span(span.file, line - 1));
    text.remove_prefix(std::min(text.find_first_not_of("> \t"), text.size()));
    if (!text.starts_with("||")) break;
    lines.emplace_back(text.substr(std::min(text.find_first_not_of("| \t"), text.size())));
  }
  return {lines.rbegin(), lines.rend()};
}

ExportedValue describe_export(const CheckedProgram& checked, const std::string& name,
                              resolved::VarId id) {
  constexpr std::size_t kInterfaceParts = 500;
  const resolved::VarInfo& info = checked.loaded.program.vars[id];
  const Type type = checked.typing->scheme_of(id).type;
  std::size_t room = kInterfaceParts;
  ExportedValue value{
      name, interface_type(checked.typing->graph, type, room), type_text(checked, type), {}};
  if (info.specification != nullptr) {
    value.comment = comment_above(checked.sources, info.specification->span);
  }
  if (value.comment.empty()) value.comment = comment_above(checked.sources, info.span);
  return value;
}

bool exports_values(const resolved::Program& program) {
  return std::any_of(program.exports.begin(), program.exports.end(), [](const auto& entry) {
    return std::holds_alternative<resolved::VarId>(entry.second);
  });
}

}  // namespace

LoadRequest load_request(const CheckRequest& request) {
  return {standard_environment(), request.script,         request.expression,
          request.history,        request.library_folder, request.files};
}

CheckedProgram check_program(const CheckRequest& request) {
  CheckedProgram checked;
  const LoadRequest load = load_request(request);
  checked.loaded = load_program(load, checked.sources, checked.diagnostics);
  const resolved::Program& program = checked.loaded.program;
  checked.markers_erased = request.erase_markers || !uniqueness::has_markers(program);

  types::Inference inference = types::infer_types(program, checked.sources);
  types::keep_working_repairs(load, checked.loaded.files, checked.sources,
                              checked.diagnostics.error_count(), inference.diagnostics);
  for (Diagnostic& found : inference.diagnostics) checked.diagnostics.report(std::move(found));
  checked.typing = std::make_shared<const types::Typing>(std::move(inference.typing));
  if (checked.diagnostics.has_errors()) return checked;

  check_foreign_functions(program, *checked.typing, checked.diagnostics);
  check_typenames(
      program, checked.loaded.imports,
      [&](resolved::VarId var) {
        return typenames_in(checked.typing->graph, checked.typing->scheme_of(var).type);
      },
      checked.diagnostics);
  if (checked.diagnostics.has_errors()) return checked;

  check_coverage(program, request.warn_missing_cases, checked.diagnostics);
  check_markers(checked, uniqueness::Callers::Script);
  return checked;
}

std::optional<core::Program> lower_program(CheckedProgram& checked, const LowerOptions& options) {
  const resolved::Program& program = checked.loaded.program;
  if (checked.diagnostics.has_errors()) return std::nullopt;
  if (options.entry == Entry::Library) check_markers(checked, uniqueness::Callers::Foreign);
  if (checked.diagnostics.has_errors()) return std::nullopt;
  if (options.entry == Entry::Library && !exports_values(program)) {
    checked.diagnostics.report(DiagnosticKind::NoExports, {program.main_file, 0, 0},
                               "the script exports no values, so the library would be empty");
    return std::nullopt;
  }
  if (options.entry == Entry::Main && !has_main(program)) {
    report_missing_main(checked);
    return std::nullopt;
  }
  return lower({program, *checked.typing, checked.sources, checked.markers_erased}, options);
}

void check_services(CheckedProgram& checked, Entry entry, const std::set<Service>& offered,
                    const std::string& machine) {
  for (const ServiceUse& use : services_used(checked.loaded.program, entry)) {
    if (offered.contains(use.service)) continue;
    checked.diagnostics
        .report(DiagnosticKind::MissingService, use.span,
                fmt::format("`{}` cannot be used on {}, which has no {}", use.name, machine,
                            name_of(use.service)))
        .help("every target has `$-`, `$*`, `Stdout`, `Stderr` and `Exit`");
  }
}

std::string describe_types(const CheckedProgram& checked) {
  const resolved::Program& program = checked.loaded.program;
  std::string text;
  for (std::size_t i = 0; i < program.vars.size(); ++i) {
    const resolved::VarId id(i);
    const resolved::VarInfo& info = program.vars[id];
    if (info.is_global() && !info.standard) {
      text += specification_text(checked, info.name, checked.typing->scheme_of(id).type) + '\n';
    }
  }
  return text;
}

std::string expression_type(const CheckedProgram& checked) {
  return type_text(checked, checked.typing->scheme_of(checked.loaded.program.expression).type);
}

std::vector<NameDescription> names_in_scope(const CheckedProgram& checked) {
  return describe(checked, checked.loaded.program.scope);
}

std::vector<NameDescription> exported_names(const CheckedProgram& checked) {
  return describe(checked, checked.loaded.program.exports);
}

std::vector<ExportedValue> exported_values(const CheckedProgram& checked) {
  std::vector<ExportedValue> values;
  for (const auto& [name, entity] : checked.loaded.program.exports) {
    if (const auto* id = std::get_if<resolved::VarId>(&entity)) {
      values.push_back(describe_export(checked, name, *id));
    }
  }
  return values;
}

}  // namespace m2c
