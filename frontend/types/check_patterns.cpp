#include "frontend/support/overloaded.h"
#include "frontend/types/checker.h"

namespace m2c::types {

// Gives the pattern's variables their types. False if it cannot match a value of type `expected`.
bool Checker::check(const resolved::Pattern& pattern, Type expected, const Reason& reason) {
  typing_.patterns[pattern.id.index()] = expected;
  const auto has_type = [&](Type found) {
    return require({pattern.span, nullptr, expected, found, reason, {}});
  };
  const auto bind = [&](resolved::VarId var) {
    typing_.variables[var.index()] = {{}, expected};
    binders_[var.index()] = {reason.defined, reason.constructor, reason.position};
  };

  return std::visit(
      Overloaded{
          [&](const resolved::InvalidPattern& it) {
            unifier_.absorb(expected);
            for (const resolved::Pattern* part : it.parts) check(*part, TypeGraph::kError, reason);
            return true;
          },
          [&](const resolved::BindPattern& it) {
            bind(it.var);
            return true;
          },
          [&](const resolved::RepeatPattern& it) {
            return has_type(typing_.scheme_of(it.var).type);
          },
          [&](const resolved::LiteralPattern& it) { return has_type(literal_type(it.value)); },
          [&](const resolved::ConstructorPattern& it) {
            return check_constructor(pattern, it, expected, reason);
          },
          [&](const resolved::ConsPattern& it) {
            const Type element = fresh();
            const Type list = graph_.list(element);
            bool fits = has_type(list);
            fits &= check(*it.head, element, reason);
            fits &= check(*it.tail, fits ? expected : TypeGraph::kError, reason);
            return fits;
          },
          [&](const resolved::ListPattern& it) {
            const Type element = fresh();
            bool fits = has_type(graph_.list(element));
            for (const resolved::Pattern* part : it.elements) {
              fits &= check(*part, fits ? element : TypeGraph::kError, reason);
            }
            return fits;
          },
          [&](const resolved::TuplePattern& it) {
            const std::vector<Type> parts = fresh(it.elements.size());
            bool fits = has_type(graph_.tuple(parts));
            for (std::size_t i = 0; i < parts.size(); ++i) {
              fits &= check(*it.elements[i], parts[i], reason);
            }
            return fits;
          },
          [&](const resolved::PlusPattern& it) {
            const bool fits = has_type(TypeGraph::kNum);
            check(*it.rest, fits ? TypeGraph::kNum : TypeGraph::kError,
                  {.role = Reason::Role::Predecessor});
            return fits;
          },
          [&](const resolved::MarkedPattern& it) {
            bind(it.cell);
            return check(*it.pattern, expected, reason);
          },
      },
      pattern.node);
}

bool Checker::check_constructor(const resolved::Pattern& pattern,
                                const resolved::ConstructorPattern& it, Type expected,
                                const Reason& reason) {
  Type result = constructor_type(it.con);
  std::vector<Type> fields;
  while (fields.size() < it.fields.size()) {
    const Arrow arrow =
        as_function(result, pattern.span).value_or(Arrow{TypeGraph::kError, TypeGraph::kError});
    fields.push_back(arrow.from);
    result = arrow.to;
  }
  const bool fits = require({pattern.span, nullptr, expected, result, reason, {}});
  for (std::size_t i = 0; i < fields.size(); ++i) {
    check(*it.fields[i], fields[i],
          {.role = Reason::Role::Field, .constructor = it.con, .position = i});
  }
  return fits;
}

}  // namespace m2c::types
