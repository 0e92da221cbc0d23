// A symbol's name is a prefix for its kind and then a stem, so none can clash with another, with
// the runtime or with a local.
#include "backend_c/emit/symbols.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "backend_c/emit/c_text.h"
#include "frontend/lift/print.h"
#include "frontend/support/overloaded.h"

namespace m2c::emit {
namespace {

Fragment table_of(const Fragments& rows) { return compose("{\n  $\n}", {join(rows, ",\n  ")}); }

}  // namespace

Symbols::Symbols(const gcode::Program& program) : program_(program), uses_(program) {
  // An identifier has no double underscore, so a stem with one is free.
  std::unordered_map<std::string, std::size_t> seen;
  for (const gcode::Function& function : program.functions) {
    const std::string name = c_identifier(function.name);
    const std::size_t count = ++seen[name];
    stems_.push_back(count == 1 ? name : fmt::format("{}__{}", name, count));
  }
  uses_table_ = data("caf_uses", "const m2_uses $[]", "").symbols.front();
  cell_table_ = data("constant_cells", "const m2_value $[]", "{").symbols.front();
}

std::string Symbols::stem(gcode::FunctionId function, std::uint32_t fields) const {
  const gcode::Function& source = program_.functions[function];
  const bool is_plain = source.sole_cell_fields || fields == source.params.size();
  return (is_plain ? "" : std::to_string(fields)) + "_" + stems_[function.index()];
}

Fragment Symbols::refer(SymbolId symbol) const {
  Fragment fragment = symbols_[symbol].name;
  fragment.symbols.push_back(symbol);
  return fragment;
}

Fragment Symbols::with_uses(Fragment fragment, gcode::FunctionId function) const {
  if (uses_.of(function).valid()) fragment.uses.push_back(uses_.of(function));
  return fragment;
}

Fragment Symbols::code(CodeRequest request) {
  const std::string name = request.cell_fields
                               ? "entry" + stem(request.function, *request.cell_fields)
                               : "fn_" + stems_[request.function.index()];
  SymbolId& id = by_name_[name];
  if (!id.valid()) id = symbols_.add({name, request, {}, {}, {}});
  return with_uses(refer(id), request.function);
}

Fragment Symbols::data(const std::string& name, const char* declarator, Fragment value) {
  SymbolId& id = by_name_[name];
  if (!id.valid()) {
    id = symbols_.add({name, std::nullopt, compose(declarator, {name}).text, {}, std::move(value)});
  }
  return refer(id);
}

Fragment Symbols::caf(gcode::CafId caf) {
  Fragment fragment = fmt::format("ctx->cafs[{}]", caf.index());
  fragment.uses.push_back(CafUses::of(caf));
  return fragment;
}

Fragment Symbols::site(gcode::SiteId site) const {
  return c_message(lifted::describe(program_.tables, site));
}

Fragment Symbols::info(gcode::FunctionId function, std::uint32_t fields) {
  const gcode::Function& source = program_.functions[function];
  const std::size_t missing = source.params.size() - fields;
  const UsesId uses = uses_.of(function);
  const Fragment value = compose(
      "{$, $, $, $}",
      {code({function, fields}),
       uses.valid() ? compose("&$[$]", {refer(uses_table_), std::to_string(uses.index())}) : "NULL",
       site(source.site),
       missing == 0 ? fmt::format("{}, 0, M2_KIND_SUSPENSION", std::max(fields, 1U))
                    : fmt::format("{}, {}, M2_KIND_FUNCTION", fields, missing)});
  return with_uses(data("info" + stem(function, fields), "const m2_info $", value), function);
}

Fragment Symbols::info(gcode::ConId con) {
  if (con == core::kCons) return "m2_cons_info";
  const core::ConInfo& source = program_.tables.constructors[con];
  return data(fmt::format("con{}_{}", con.index(), c_identifier(source.name)), "const m2_info $",
              fmt::format("{{NULL, NULL, {}, {}, {}, M2_KIND_CONSTRUCTOR}}", c_message(source.name),
                          source.arity(), source.index));
}

Fragment Symbols::header(const lifted::Shape& shape, std::uint32_t fields) {
  const Overloaded info_of{
      [&](gcode::ConId con) { return info(con); },
      [&](lifted::Closure closure) { return info(closure.function, fields); },
      [&](lifted::Suspension call) { return info(call.function, fields); },
      [&](lifted::Selector selector) {
        return data(
            fmt::format("selector{}", selector.field), "const m2_info $",
            fmt::format("{{m2_select, NULL, NULL, 1, {}, M2_KIND_SELECTOR}}", selector.field));
      },
  };
  return compose("M2_HEADER($)", {std::visit(info_of, shape)});
}

Fragment Symbols::uses_cell(const std::vector<UsesId>& uses) {
  return compose("M2_OBJECT(&$[$])",
                 {refer(uses_table_), std::to_string(uses_.unite(uses).index())});
}

SymbolId Symbols::define_program(const std::string& name, std::size_t largest_frame,
                                 std::size_t largest_allocation) {
  Fragments cafs;
  for (std::size_t i = 0; i < program_.cafs.size(); ++i) {
    cafs.push_back(compose("&$", {caf_info(gcode::CafId(i))}));
  }
  Fragments nodes;
  Fragments rows;
  std::size_t first = 0;
  for (const std::vector<UsesId>& members : uses_.nodes()) {
    nodes.emplace_back(fmt::format("{{M2_HEADER(m2_uses_info), {}, {}}}", first, members.size()));
    Fragments row;
    for (const UsesId member : members) row.emplace_back(std::to_string(member.index()));
    if (!row.empty()) rows.push_back(join(row));
    first += members.size();
  }
  symbols_[uses_table_].value = table_of(nodes);
  symbols_[cell_table_].value += "\n}";
  const Fragment value = compose(
      "{$, $, $, $}",
      {cafs.empty() ? "NULL" : data("caf_infos", "const m2_info *const $[]", table_of(cafs)),
       nodes.empty() ? "NULL" : refer(uses_table_),
       rows.empty() ? "NULL" : data("caf_members", "const uint32_t $[]", table_of(rows)),
       fmt::format("{}, {}, {}, {}", cafs.size(), nodes.size(), largest_frame,
                   largest_allocation)});
  return data(name, "const m2_program $", value).symbols.front();
}

}  // namespace m2c::emit
