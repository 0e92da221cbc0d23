// Walking Core one level at a time.
#pragma once

#include <type_traits>

#include "frontend/core/core.h"

namespace m2c::core {

template <typename T>
concept AnyExpr = std::is_same_v<std::remove_const_t<T>, Expr>;

// Calls `visit` with each pointer to a direct subexpression, by reference.
template <AnyExpr E, typename Visit>
void for_each_child(E& expr, Visit&& visit) {
  if (auto* construct = expr.template as<Construct>()) {
    for (auto& field : construct->fields) visit(field);
  } else if (auto* primitive = expr.template as<Primitive>()) {
    for (auto& arg : primitive->args) visit(arg);
  } else if (auto* apply = expr.template as<Apply>()) {
    visit(apply->function);
    for (auto& arg : apply->args) visit(arg);
  } else if (auto* lambda = expr.template as<Lambda>()) {
    visit(lambda->body);
  } else if (auto* let = expr.template as<Let>()) {
    for (auto& binding : let->bindings) visit(binding.value);
    visit(let->body);
  } else if (auto* choice = expr.template as<Case>()) {
    visit(choice->scrutinee);
    for (auto& alternative : choice->alternatives) visit(alternative.body);
    if (choice->otherwise != nullptr) visit(choice->otherwise);
  } else if (auto* join = expr.template as<Join>()) {
    for (auto& point : join->points) visit(point.body);
    visit(join->body);
  } else if (auto* jump = expr.template as<Jump>()) {
    for (auto& arg : jump->args) visit(arg);
  }
}

// Calls `visit` with each direct subexpression whose value is the value of `expr`.
template <AnyExpr E, typename Visit>
void for_each_tail(E& expr, Visit&& visit) {
  if (auto* let = expr.template as<Let>()) {
    visit(let->body);
  } else if (auto* choice = expr.template as<Case>()) {
    for (auto& alternative : choice->alternatives) visit(alternative.body);
    if (choice->otherwise != nullptr) visit(choice->otherwise);
  } else if (auto* join = expr.template as<Join>()) {
    for (auto& point : join->points) visit(point.body);
    visit(join->body);
  }
}

// Calls `visit` with each variable or label that this node itself binds, by reference.
template <AnyExpr E, typename Visit>
void for_each_binder(E& expr, Visit&& visit) {
  if (auto* lambda = expr.template as<Lambda>()) {
    for (auto& param : lambda->params) visit(param);
  } else if (auto* let = expr.template as<Let>()) {
    for (auto& binding : let->bindings) visit(binding.var);
  } else if (auto* choice = expr.template as<Case>()) {
    visit(choice->value);
    for (auto& alternative : choice->alternatives) {
      for (auto& field : alternative.fields) visit(field);
    }
  } else if (auto* join = expr.template as<Join>()) {
    for (auto& point : join->points) {
      visit(point.label);
      for (auto& param : point.params) visit(param);
    }
  }
}

// Calls `visit` with `expr` and every node below it, parents first.
template <AnyExpr E, typename Visit>
void for_each_node(E& expr, Visit&& visit) {
  visit(expr);
  for_each_child(expr, [&](E* child) { for_each_node(*child, visit); });
}

// Whether the value of `expr` is that of one of its subexpressions.
inline bool has_tails(const Expr& expr) {
  return expr.is<Let>() || expr.is<Case>() || expr.is<Join>();
}

// Calls `visit` with each pointer to an expression that ends a path through `expr`, by reference.
template <typename Pointer, typename Visit>
void for_each_leaf(Pointer& expr, Visit&& visit) {
  if (has_tails(*expr)) {
    for_each_tail(*expr, [&](auto& tail) { for_each_leaf(tail, visit); });
  } else {
    visit(expr);
  }
}

}  // namespace m2c::core
