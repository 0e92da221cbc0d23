// Looking into resolved definitions and expressions, one level at a time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "frontend/modules/resolved.h"
#include "frontend/support/overloaded.h"

namespace m2c::resolved {

// The function, or the variables of the pattern.
inline std::span<const VarId> defined_by(const Definition& definition) {
  if (const auto* function = std::get_if<FunctionDefinition>(&definition.node)) {
    return {&function->var, 1};
  }
  return std::get<PatternDefinition>(definition.node).vars;
}

// The most parameters that any equation has.
inline std::size_t arity_of(const FunctionDefinition& function) {
  std::size_t arity = 0;
  for (const Equation& equation : function.equations) {
    arity = std::max(arity, equation.parameters.size());
  }
  return arity;
}

// Calls `visit` with a pointer to each direct subexpression, from left to right.
template <typename Visit>
void for_each_child(const Expr& expr, Visit&& visit) {
  const auto each = [&](const Exprs& children) {
    for (const Expr* child : children) {
      if (child != nullptr) visit(child);
    }
  };
  const Overloaded in_qualifier{
      [&](const Generator& it) { visit(it.list); },
      [&](const Recurrence& it) {
        each({it.first, it.next});
      },
      [&](const Filter& it) { visit(it.condition); },
  };
  const Overloaded in_node{
      [&](const Apply& it) {
        visit(it.function);
        each(it.arguments);
      },
      [&](const Operation& it) {
        each({it.left, it.right});
      },
      [&](const InfixSection& it) {
        each({it.function, it.right});
      },
      [&](const Relations& it) { each(it.operands); },
      [&](const List& it) { each(it.elements); },
      [&](const Tuple& it) { each(it.elements); },
      [&](const Range& it) {
        each({it.first, it.second, it.last});
      },
      [&](const Comprehension& it) {
        visit(it.element);
        for (const Qualifier& qualifier : it.qualifiers) std::visit(in_qualifier, qualifier);
      },
      [&](const Update& it) { visit(it.value); },
      [](const auto&) {},
  };
  std::visit(in_node, expr.node);
}

}  // namespace m2c::resolved
