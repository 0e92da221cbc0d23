// Translates expressions whose values are not needed yet: each becomes an atom, or a cell.
#include <algorithm>
#include <utility>

#include "frontend/lift/lifter.h"

namespace m2c::lifting {
namespace {

// The rest of a larger nest of constructors is suspended, so that it fits any nursery.
constexpr std::size_t kMostNestedCells = 16;

}  // namespace

using lifted::Atom;
using lifted::Atoms;
using lifted::Cell;

void Lifter::bind(const core::Let& let) {
  std::vector<const core::Binding*> values;
  for (const core::Binding& binding : let.bindings) {
    if (!parameter_sets_.contains(binding.var)) values.push_back(&binding);
  }
  if (!let.recursive) {
    lift_functions(let);
    for (const core::Binding* binding : values) {
      meaning(binding->var) = suspended(*binding->value, binding->var);
    }
    allocate();
    return;
  }
  for (const core::Binding* binding : values) meaning(binding->var) = fresh(binding->var);
  lift_functions(let);
  cursor_.recursive = true;
  for (const core::Binding* binding : values) {
    const core::Expr& value = *binding->value;
    Cell cell =
        is_atomic(value) ? suspension_of(value, binding->var) : cell_for(value, binding->var);
    cell.var = std::get<lifted::VarId>(std::get<Atom>(meaning(binding->var)));
    cursor_.cells.push_back(std::move(cell));
  }
  allocate(true);
  cursor_.recursive = false;
}

// Any cells that this needs wait for the next `allocate`.
Atom Lifter::suspended(const core::Expr& expr, core::VarId name) {
  if (const std::optional<Atom> atom = existing_atom(expr)) return *atom;
  // Like a constructor, this costs less than its suspension would.
  const auto* primitive = expr.as<core::Primitive>();
  if (primitive != nullptr && primitive->op == core::Prim::Recycle && !cursor_.recursive) {
    return compute(recycling(*primitive), name);
  }
  return place(cell_for(expr, name), name);
}

Atoms Lifter::suspended(const core::Exprs& exprs, Atoms before) {
  for (const core::Expr* expr : exprs) before.push_back(suspended(*expr));
  return before;
}

bool Lifter::is_atomic(const core::Expr& expr) {
  if (const Known* function = known_function(expr)) return function->extra.empty();
  return expr.is<core::Variable>() || constants_.find(expr).has_value();
}

std::optional<Atom> Lifter::existing_atom(const core::Expr& expr) {
  if (!is_atomic(expr)) return std::nullopt;
  if (const Known* function = known_function(expr)) return constants_.function(function->id);
  if (const auto* variable = expr.as<core::Variable>()) {
    return localise(std::get<Atom>(meaning(variable->id)));
  }
  return constants_.find(expr);
}

// The cell lacks its variable. It may be a closure without fields, which `place` makes a constant.
Cell Lifter::cell_for(const core::Expr& expr, core::VarId name) {
  if (const auto* lambda = expr.as<core::Lambda>()) {
    Lifted function = lift_anonymous(name, lambda->params, *lambda->body);
    return {{}, lifted::Closure{function.id}, std::move(function.free)};
  }
  std::optional<Cell> cell = direct_cell(expr);
  return cell ? std::move(*cell) : suspension_of(expr, name);
}

// A cell that needs no new supercombinator.
std::optional<Cell> Lifter::direct_cell(const core::Expr& expr) {
  if (const Known* function = known_function(expr)) {
    return Cell{{}, lifted::Closure{function->id}, extra_arguments(*function)};
  }
  if (const auto* apply = expr.as<core::Apply>()) return call_cell(*apply);
  if (const auto* choice = expr.as<core::Case>()) return selector_cell(*choice);
  if (const auto* construct = expr.as<core::Construct>()) {
    if (++cursor_.nested_cells > kMostNestedCells) return std::nullopt;
    return Cell{{}, construct->con, suspended(construct->fields)};
  }
  const auto* primitive = expr.as<core::Primitive>();
  if (primitive != nullptr && primitive->op == core::Prim::AppendText &&
      primitive->args.front()->is<core::Literal>() && is_atomic(*primitive->args.back())) {
    return Cell{{}, lifted::Suspension{text_appender()}, suspended(primitive->args)};
  }
  return std::nullopt;
}

std::optional<Cell> Lifter::call_cell(const core::Apply& apply) {
  const Known* function = known_function(*apply.function);
  if (function == nullptr || apply.args.size() > function->params->size()) return std::nullopt;
  if (apply.args.size() < function->params->size()) {
    return Cell{
        {}, lifted::Closure{function->id}, suspended(apply.args, extra_arguments(*function))};
  }
  for (std::size_t i = 0; i < apply.args.size(); ++i) {
    const core::Expr& arg = *apply.args[i];
    // Building an argument now would be wasted if the call were never made.
    if (!is_atomic(arg)) return std::nullopt;
    if (is_caf(arg) && source_.vars[(*function->params)[i]].by_value) return std::nullopt;
  }
  return Cell{
      {}, lifted::Suspension{function->id}, suspended(apply.args, extra_arguments(*function))};
}

std::optional<Cell> Lifter::selector_cell(const core::Case& choice) {
  if (!choice.scrutinee->is<core::Variable>() || !is_atomic(*choice.scrutinee) ||
      choice.alternatives.size() != 1) {
    return std::nullopt;
  }
  const core::Alternative& only = choice.alternatives.front();
  const auto* con = std::get_if<core::ConId>(&only.pattern);
  const auto* chosen = only.body->as<core::Variable>();
  if (con == nullptr || chosen == nullptr || !source_.is_sole_constructor(*con))
    return std::nullopt;
  const auto field = std::find(only.fields.begin(), only.fields.end(), chosen->id);
  if (field == only.fields.end()) return std::nullopt;
  const auto index = static_cast<std::uint32_t>(field - only.fields.begin());
  return Cell{{}, lifted::Selector{*con, index}, {suspended(*choice.scrutinee)}};
}

Cell Lifter::suspension_of(const core::Expr& expr, core::VarId name) {
  Lifted function = lift_anonymous(name, {}, expr);
  return {{}, lifted::Suspension{function.id}, std::move(function.free)};
}

Atom Lifter::place(Cell cell, core::VarId name) {
  const auto* closure = std::get_if<lifted::Closure>(&cell.shape);
  if (closure != nullptr && cell.fields.empty()) return constants_.function(closure->function);
  cell.var = fresh(name, closure != nullptr || std::holds_alternative<core::ConId>(cell.shape));
  return cursor_.cells.emplace_back(std::move(cell)).var;
}

void Lifter::allocate(bool recursive) {
  cursor_.nested_cells = 0;
  if (cursor_.cells.empty()) return;
  cursor_.block->steps.emplace_back(lifted::Allocate{recursive, std::exchange(cursor_.cells, {})});
}

}  // namespace m2c::lifting
