#include "frontend/support/overloaded.h"
#include "frontend/types/advice.h"
#include "frontend/types/checker.h"
#include "frontend/types/explain.h"

namespace m2c::types {
namespace {

using Role = Reason::Role;

bool builds_list(Operator op) { return op == Operator::Append || op == Operator::Cons; }

}  // namespace

// False if `expr` does not have the `expected` type, which has then been reported.
bool Checker::check(const resolved::Expr& expr, Type expected, const Reason& reason) {
  if (const std::optional<bool> fits = check_parts(expr, expected, reason)) {
    typing_.expressions[expr.id.index()] = expected;
    return *fits;
  }
  return require({expr.span, &expr, expected, infer(expr), reason, {}});
}

void Checker::check(const resolved::Expr& expr, Slot& slot) {
  const bool was_open = graph_[slot.type].kind == TypeKind::Variable;
  if (!check(expr, slot.type, slot.reason)) {
    slot.type = TypeGraph::kError;
  } else if (was_open) {
    slot.reason.other = expr.span;
    slot.reason.other_type = slot.type;
  }
}

// Where the outer shape is right, checks each part, so that the blame falls on the part at fault.
std::optional<bool> Checker::check_parts(const resolved::Expr& expr, Type expected,
                                         const Reason& reason) {
  const TypeNode& shape = graph_[expected];
  bool fits = true;
  const auto check_part = [&](const resolved::Expr& part, Type type) {
    fits &= check(part, fits ? type : TypeGraph::kError, reason);
  };

  if (const auto* tuple = std::get_if<resolved::Tuple>(&expr.node)) {
    if (shape.kind != TypeKind::Tuple || shape.parts.size() != tuple->elements.size()) return {};
    for (std::size_t i = 0; i < shape.parts.size(); ++i) {
      check_part(*tuple->elements[i], shape.parts[i]);
    }
    return fits;
  }
  if (shape.kind != TypeKind::List) return {};
  const Type element = shape.parts[0];
  if (const auto* list = std::get_if<resolved::List>(&expr.node)) {
    // After `:` the fault is as likely to be the operator's.
    const bool after_cons = reason.role == Role::Operand && reason.op == Operator::Cons;
    if (after_cons || graph_[element].kind == TypeKind::Variable) return {};
    // Items that are wrong for a declared type are wrong each in its own right.
    const bool independent = reason.role == Role::Argument || is_specified(reason.defined);
    for (const resolved::Expr* item : list->elements) {
      fits &= check(*item, fits || independent ? element : TypeGraph::kError, reason);
    }
    return fits;
  }
  const auto* link = std::get_if<resolved::Operation>(&expr.node);
  if (link == nullptr || link->left == nullptr || link->right == nullptr ||
      !builds_list(link->op) || reason.role != Role::Operand || reason.op != link->op ||
      !reason.other.valid()) {
    return {};
  }
  check_part(*link->left, link->op == Operator::Cons ? element : expected);
  check_part(*link->right, expected);
  return fits;
}

Type Checker::infer(const resolved::Expr& expr) {
  const Type type = std::visit(
      Overloaded{
          [](const resolved::Invalid&) { return TypeGraph::kError; },
          [&](const resolved::Variable& it) { return infer_variable(expr, it.id); },
          [&](const resolved::Constructor& it) { return constructor_type(it.id); },
          [](const resolved::Literal& it) { return literal_type(it.value); },
          [&](const resolved::SpecialValue& it) { return infer_special(expr, it.which); },
          [&](const resolved::Apply& it) { return infer_call(expr, it); },
          [&](const resolved::Operation& it) { return infer_operation(expr, it); },
          [&](const resolved::InfixSection& it) { return infer_section(expr, it); },
          [&](const resolved::Relations& it) { return infer_relations(expr, it); },
          [&](const resolved::List& it) { return infer_list(it); },
          [&](const resolved::Tuple& it) {
            std::vector<Type> parts;
            for (const resolved::Expr* element : it.elements) parts.push_back(infer(*element));
            return graph_.tuple(std::move(parts));
          },
          [&](const resolved::Range& it) {
            Type element = TypeGraph::kNum;
            for (const resolved::Expr* bound : {it.first, it.second, it.last}) {
              if (bound != nullptr && !check(*bound, element, {.role = Role::Bound})) {
                element = TypeGraph::kError;
              }
            }
            return graph_.list(element);
          },
          [&](const resolved::Comprehension& it) { return infer_comprehension(it); },
          [&](const resolved::Update& it) { return infer(*it.value); },
      },
      expr.node);
  typing_.expressions[expr.id.index()] = type;
  return type;
}

Type Checker::infer_variable(const resolved::Expr& expr, resolved::VarId var) {
  const Scheme& scheme = typing_.scheme_of(var);
  Type type = scheme.type;
  if (!scheme.variables.empty()) {
    type = instance(scheme, typing_.instances[expr.id] = fresh(scheme.variables.size()));
  }
  return program_.vars[var].is_global() ? declarations_.reveal(type, revealed_) : type;
}

Type Checker::infer_special(const resolved::Expr& expr, Special which) {
  if (which == Special::StdinText || which == Special::StdinBytes) return TypeGraph::kText;
  if (which == Special::Arguments) return graph_.list(TypeGraph::kText);
  const Type subject = fresh();
  type_directed_.push_back({&expr, subject, global_});
  if (which == Special::Show) return graph_.function(subject, TypeGraph::kText);
  const Type values = graph_.list(subject);
  return which == Special::ReadVals ? graph_.function(TypeGraph::kText, values) : values;
}

Type Checker::infer_call(const resolved::Expr& expr, const resolved::Apply& call) {
  Type rest = infer(*call.function);
  Reason reason{.role = Role::Argument, .whole = &expr, .function = call.function};
  for (const resolved::Expr* argument : call.arguments) {
    std::optional<Arrow> arrow = as_function(rest, expr.span);
    if (!arrow) {
      const resolved::VarId called = head_variable(call.function);
      Diagnostic diagnostic =
          explain_extra_argument(scene(), *call.function, call.arguments, reason.position, rest);
      advise_on_extra_argument(scene(), call, reason.position, diagnostic);
      report(std::move(diagnostic), {called});
      distrust(called);
      arrow = Arrow{TypeGraph::kError, TypeGraph::kError};
    }
    rest = check(*argument, arrow->from, reason) ? arrow->to : TypeGraph::kError;
    ++reason.position;
  }
  return rest;
}

Type Checker::infer_section(const resolved::Expr& expr, const resolved::InfixSection& section) {
  const Type left = fresh();
  const Type right = fresh();
  const Type result = fresh();
  const Type binary = graph_.function(left, graph_.function(right, result));
  const Reason reason{.role = Role::Argument, .function = section.function, .position = 1};
  bool fits = check(*section.function, binary, {.role = Role::Infix, .whole = &expr});
  fits &= check(*section.right, right, reason);
  return fits ? graph_.function(left, result) : TypeGraph::kError;
}

Type Checker::infer_operation(const resolved::Expr& expr, const resolved::Operation& operation) {
  const Type type = operator_type(operation.op);
  if (operation.left == nullptr && operation.right == nullptr) return type;
  const Type first = graph_.at(type).parts[0];
  const Type rest = graph_.at(type).parts[1];
  Reason reason{.role = Role::Operand, .whole = &expr, .op = operation.op};
  if (is_prefix(operation.op)) {
    return check(*operation.right, first, reason) ? rest : TypeGraph::kError;
  }

  bool fits = operation.left == nullptr || check(*operation.left, first, reason);
  if (operation.right == nullptr) return fits ? rest : TypeGraph::kError;
  if (operation.left != nullptr && graph_.at(rest).level != kGround &&
      operation.op != Operator::Subscript) {
    reason.other = operation.left->span;
    reason.other_type = typing_.type_of(*operation.left);
  }
  fits &= check(*operation.right, fits ? graph_.at(rest).parts[0] : TypeGraph::kError, reason);
  if (!fits) return TypeGraph::kError;
  const Type result = graph_.at(rest).parts[1];
  return operation.left != nullptr ? result : graph_.function(first, result);
}

Type Checker::infer_relations(const resolved::Expr& expr, const resolved::Relations& relations) {
  Slot operand{fresh(), {.role = Role::Operand, .whole = &expr}};
  for (std::size_t i = 0; i < relations.operands.size(); ++i) {
    operand.reason.op = relations.relations[i == 0 ? 0 : i - 1];
    check(*relations.operands[i], operand);
  }
  return TypeGraph::kBool;
}

Type Checker::infer_list(const resolved::List& list) {
  Slot element{fresh(), {.role = Role::Element}};
  for (const resolved::Expr* item : list.elements) check(*item, element);
  return graph_.list(element.type);
}

Type Checker::infer_comprehension(const resolved::Comprehension& comprehension) {
  for (const resolved::Qualifier& qualifier : comprehension.qualifiers) check_qualifier(qualifier);
  return graph_.list(infer(*comprehension.element));
}

void Checker::check_qualifier(const resolved::Qualifier& qualifier) {
  std::visit(Overloaded{
                 [&](const resolved::Generator& it) {
                   const Type element = fresh();
                   const Type list = graph_.list(element);
                   check(*it.list, list, {.role = Role::Source});
                   check(*it.pattern, element,
                         {.role = Role::Drawn, .other = it.list->span, .other_type = list});
                 },
                 [&](const resolved::Recurrence& it) {
                   const Type value = infer(*it.first);
                   Reason reason{.role = Role::Drawn, .other = it.first->span, .other_type = value};
                   const bool fits = check(*it.pattern, value, reason);
                   reason.role = Role::Step;
                   check(*it.next, fits ? value : TypeGraph::kError, reason);
                 },
                 [&](const resolved::Filter& it) {
                   check(*it.condition, TypeGraph::kBool, {.role = Role::Filter});
                 },
             },
             qualifier);
}

Type Checker::operator_type(Operator op) {
  constexpr Type kNum = TypeGraph::kNum;
  constexpr Type kBool = TypeGraph::kBool;
  const auto binary = [&](Type left, Type right, Type result) {
    return graph_.function(left, graph_.function(right, result));
  };
  switch (op) {
    case Operator::Cons: {
      const Type element = fresh();
      const Type list = graph_.list(element);
      return binary(element, list, list);
    }
    case Operator::Append:
    case Operator::ListDifference: {
      const Type list = graph_.list(fresh());
      return binary(list, list, list);
    }
    case Operator::Or:
    case Operator::And:
      return binary(kBool, kBool, kBool);
    case Operator::Greater:
    case Operator::GreaterEqual:
    case Operator::Equal:
    case Operator::NotEqual:
    case Operator::LessEqual:
    case Operator::Less: {
      const Type operand = fresh();
      return binary(operand, operand, kBool);
    }
    case Operator::Compose: {
      const std::vector<Type> stages = fresh(3);
      const Type outer = graph_.function(stages[1], stages[2]);
      const Type inner = graph_.function(stages[0], stages[1]);
      return binary(outer, inner, graph_.function(stages[0], stages[2]));
    }
    case Operator::Subscript: {
      const Type element = fresh();
      return binary(graph_.list(element), kNum, element);
    }
    case Operator::Not:
      return graph_.function(kBool, kBool);
    case Operator::Negate:
      return graph_.function(kNum, kNum);
    case Operator::Length:
      return graph_.function(graph_.list(fresh()), kNum);
    case Operator::Add:
    case Operator::Subtract:
    case Operator::Multiply:
    case Operator::Divide:
    case Operator::Div:
    case Operator::Mod:
    case Operator::Power:
      break;
  }
  return binary(kNum, kNum, kNum);
}

}  // namespace m2c::types
