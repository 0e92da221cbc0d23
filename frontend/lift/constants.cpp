#include "frontend/lift/constants.h"

#include <utility>
#include <vector>

#include "frontend/core/walk.h"

namespace m2c::lifting {
namespace {

// A list of this many items is a table. Its strings become constant lists, which are larger than
// packed text but need no code to build the table.
constexpr std::size_t kShortestTable = 256;

bool starts_table(const core::Construct* cell) {
  std::size_t length = 0;
  while (cell != nullptr && cell->con == core::kCons && ++length < kShortestTable) {
    cell = cell->fields.back()->as<core::Construct>();
  }
  return length == kShortestTable;
}

}  // namespace

using lifted::ConstantId;

Constants::Constants(const core::Program& program, lifted::Tables& tables) : tables_(tables) {
  for (const core::Definition& definition : program.definitions) {
    globals_[definition.var] = definition.value;
    core::for_each_node(std::as_const(*definition.value), [&](const core::Expr& expr) {
      const auto* primitive = expr.as<core::Primitive>();
      if (primitive != nullptr && primitive->op == core::Prim::Recycle) {
        recycled_.insert(primitive->args.back()->as<core::Construct>()->con);
      }
    });
  }
}

std::optional<ConstantId> Constants::find(const core::Expr& expr) { return find(expr, false); }

std::optional<ConstantId> Constants::find(const core::Expr& expr, bool in_table) {
  const auto* variable = expr.as<core::Variable>();
  const auto* literal = expr.as<core::Literal>();
  const auto* cell = expr.as<core::Construct>();
  if (variable != nullptr && !globals_.contains(variable->id)) return std::nullopt;
  if (variable == nullptr && literal == nullptr && cell == nullptr) {
    return in_table ? spell_out(expr) : std::nullopt;
  }
  // The entry is empty until the search ends, so a cyclic value is not a constant.
  const auto [entry, is_new] = known_.try_emplace(&expr);
  std::optional<ConstantId>& found = entry->second;
  if (!is_new) return found;
  if (variable != nullptr) {
    found = find(*globals_[variable->id], false);
  } else if (literal != nullptr) {
    found =
        std::visit([&](const auto& value) { return tables_.constants.add(value); }, literal->value);
  } else {
    found = construct(*cell, in_table || starts_table(cell));
  }
  return found;
}

std::optional<ConstantId> Constants::construct(const core::Construct& construct, bool in_table) {
  if (tables_.type_of(construct.con).unboxed) return std::nullopt;
  if (construct.fields.empty()) return bare(construct.con);
  if (recycled_.contains(construct.con)) return std::nullopt;
  std::vector<ConstantId> fields;
  for (const core::Expr* field : construct.fields) {
    const std::optional<ConstantId> constant = find(*field, in_table);
    if (!constant) return std::nullopt;
    fields.push_back(*constant);
  }
  return tables_.constants.add(lifted::Constructed{construct.con, std::move(fields)});
}

std::optional<ConstantId> Constants::spell_out(const core::Expr& expr) {
  const auto* append = expr.as<core::Primitive>();
  if (append == nullptr || append->op != core::Prim::AppendText) return std::nullopt;
  const auto* literal = append->args.front()->as<core::Literal>();
  if (literal == nullptr || recycled_.contains(core::kCons)) return std::nullopt;
  std::optional<ConstantId> list = find(*append->args.back(), true);
  if (!list) return std::nullopt;
  const std::u32string& characters = std::get<core::Text>(literal->value).characters;
  for (auto next = characters.rbegin(); next != characters.rend(); ++next) {
    const ConstantId head = tables_.constants.add(core::Character{*next});
    list = tables_.constants.add(lifted::Constructed{core::kCons, {head, *list}});
  }
  return list;
}

ConstantId Constants::bare(core::ConId con) {
  ConstantId& constant = bare_[con];
  if (!constant.valid()) constant = tables_.constants.add(lifted::Constructed{con, {}});
  return constant;
}

}  // namespace m2c::lifting
