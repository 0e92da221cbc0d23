#include "frontend/types/checker.h"

#include "frontend/source/limits.h"
#include "frontend/types/advice.h"

namespace m2c::types {

Inference infer_types(const resolved::Program& program, const Sources& sources) {
  Inference inference;
  inference.diagnostics = Checker(program, sources, inference.typing).run();
  inference.typing.graph.shorten_links();
  return inference;
}

Checker::Checker(const resolved::Program& program, const Sources& sources, Typing& typing)
    : program_(program),
      sources_(sources),
      typing_(typing),
      graph_(typing.graph),
      unifier_(graph_),
      substituter_(graph_, limits::kAllTypeParts +
                               limits::kTypePartsPerExpression * program.expr_nodes.size()),
      declarations_(program, typing, substituter_),
      breaks_specification_(program.vars.size()),
      binders_(program.vars.size()) {
  typing_.expressions.assign(program.expr_nodes.size(), TypeGraph::kError);
  typing_.patterns.assign(program.pattern_nodes.size(), TypeGraph::kError);
  typing_.variables.assign(program.vars.size(), Scheme{{}, TypeGraph::kError});
}

std::vector<Type> Checker::fresh(std::size_t count) {
  std::vector<Type> variables(count);
  for (Type& variable : variables) variable = fresh();
  return variables;
}

// A type for each variable of `scheme` that equals nothing but itself.
std::vector<Type> Checker::rigid(const Scheme& scheme) {
  std::vector<Type> constants;
  for (const Type variable : scheme.variables) {
    constants.push_back(
        graph_.add({.kind = TypeKind::Rigid, .level = 1, .stars = graph_.at(variable).stars}));
  }
  return constants;
}

Type Checker::instance(const Scheme& scheme, std::span<const Type> values) {
  if (values.empty()) return scheme.type;
  substituter_.start(scheme.variables, values);
  return substituter_.apply(scheme.type);
}

Type Checker::constructor_type(resolved::ConId con) {
  const Scheme& scheme = typing_.scheme_of(con);
  return declarations_.reveal(instance(scheme, fresh(scheme.variables.size())), revealed_);
}

Type Checker::literal_type(const LiteralValue& value) {
  if (std::holds_alternative<StringLiteral>(value)) return TypeGraph::kText;
  return std::holds_alternative<CharLiteral>(value) ? TypeGraph::kChar : TypeGraph::kNum;
}

// Nothing if `type` cannot be a function.
std::optional<Checker::Arrow> Checker::as_function(Type type, Span site) {
  if (graph_[type].kind == TypeKind::Variable) {
    const Type from = fresh();
    unifier_.unify(type, graph_.function(from, fresh()), site);
  }
  const TypeNode& node = graph_[type];
  if (node.kind == TypeKind::Error) return Arrow{TypeGraph::kError, TypeGraph::kError};
  if (node.kind != TypeKind::Function) return std::nullopt;
  return Arrow{node.parts[0], node.parts[1]};
}

// Unifies the two types of `mismatch`, and reports it if they cannot be.
bool Checker::require(Mismatch mismatch) {
  const std::optional<Clash> clash =
      unifier_.unify(mismatch.expected, mismatch.found, mismatch.span);
  if (!clash) return true;
  mismatch.clash = *clash;

  const resolved::VarId used = head_variable(mismatch.expr);
  const resolved::VarId called = head_variable(mismatch.reason.function);
  Diagnostic diagnostic = explain_mismatch(scene(), mismatch);
  advise_on_mismatch(scene(), unifier_, mismatch, diagnostic);
  if (is_specified(mismatch.reason.defined)) {
    breaks_specification_[mismatch.reason.defined.index()] = true;
    report(std::move(diagnostic));
  } else {
    report(std::move(diagnostic), {used, called});
  }

  unifier_.absorb(mismatch.expected);
  unifier_.absorb(mismatch.found);
  distrust(used);
  distrust(called);
  return false;
}

void Checker::report(Diagnostic diagnostic, std::vector<resolved::VarId> trusted) {
  findings_.push_back({std::move(diagnostic), std::move(trusted)});
}

// A parameter that has been used in two ways may well be used in the second way again.
void Checker::distrust(resolved::VarId var) {
  if (var.valid() && program_.vars[var].origin == resolved::Origin::Parameter) {
    typing_.variables[var.index()] = {{}, TypeGraph::kError};
  }
}

bool Checker::is_specified(resolved::VarId var) const {
  return var.valid() && program_.vars[var].specification != nullptr;
}

}  // namespace m2c::types
