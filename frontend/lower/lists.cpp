#include <algorithm>
#include <set>
#include <utility>

#include "frontend/lower/build.h"
#include "frontend/lower/translator.h"

namespace m2c::lowering {
namespace {

// A longer list display is cut into pieces, which bounds the depth of the Core.
constexpr std::size_t kLongestPiece = 256;

// The constructors whose cells some marker overwrites.
std::set<core::ConId> overwritten_constructors(Context& context) {
  std::set<core::ConId> found;
  if (context.markers_erased) return found;
  for (const resolved::Expr& expr : context.source.expr_nodes) {
    const auto* update = std::get_if<resolved::Update>(&expr.node);
    if (update == nullptr) continue;
    if (const auto* tuple = std::get_if<resolved::Tuple>(&update->value->node)) {
      found.insert(context.constructors.tuple(tuple->elements.size()));
    } else if (const auto* call = std::get_if<resolved::Apply>(&update->value->node)) {
      found.insert(context.constructors[std::get<resolved::Constructor>(call->function->node).id]);
    } else {
      found.insert(core::kCons);
    }
  }
  return found;
}

core::Expr* prepend(core::Program& program, std::span<core::Expr* const> items, core::Expr* rest) {
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    rest = program.construct(core::kCons, {*item, rest});
  }
  return rest;
}

bool is_filter(const resolved::Qualifier& qualifier) {
  return std::holds_alternative<resolved::Filter>(qualifier);
}

// Whether evaluating `expr` is safe whatever a filter before it would have said.
bool needs_no_guard(const resolved::Expr* expr) {
  if (expr == nullptr) return true;
  if (const auto* range = std::get_if<resolved::Range>(&expr->node)) {
    return needs_no_guard(range->first) && needs_no_guard(range->second) &&
           needs_no_guard(range->last);
  }
  if (const auto* operation = std::get_if<resolved::Operation>(&expr->node)) {
    const Operator op = operation->op;
    return (op == Operator::Add || op == Operator::Subtract || op == Operator::Multiply ||
            op == Operator::Negate) &&
           needs_no_guard(operation->left) && needs_no_guard(operation->right);
  }
  return std::holds_alternative<resolved::Variable>(expr->node) ||
         std::holds_alternative<resolved::Literal>(expr->node) ||
         std::holds_alternative<resolved::List>(expr->node);
}

bool may_run_unfiltered(const resolved::Qualifier& qualifier) {
  const auto* generator = std::get_if<resolved::Generator>(&qualifier);
  return generator == nullptr || needs_no_guard(generator->list);
}

}  // namespace

// Data that is written out in full and never overwritten, so one copy can serve every evaluation.
bool Translator::is_constant_data(const core::Expr& expr) {
  if (!overwritten_) overwritten_ = overwritten_constructors(context_);
  const std::set<core::ConId>& overwritten = *overwritten_;
  const auto all_constant = [&](const core::Exprs& parts) {
    return std::all_of(parts.begin(), parts.end(),
                       [&](const core::Expr* part) { return is_constant_data(*part); });
  };
  if (const auto* construct = expr.as<core::Construct>()) {
    return !overwritten.contains(construct->con) && all_constant(construct->fields);
  }
  if (const auto* primitive = expr.as<core::Primitive>()) {
    return primitive->op == core::Prim::AppendText && all_constant(primitive->args);
  }
  if (const auto* variable = expr.as<core::Variable>()) return program_.vars[variable->id].global;
  return expr.is<core::Literal>();
}

// A piece is a global if it is constant, and else a function that the piece before it calls.
core::Expr* Translator::list(core::Exprs items, core::Expr* rest) {
  std::span<core::Expr* const> left = items;
  Bindings pieces;
  while (left.size() > kLongestPiece) {
    core::Expr* piece = prepend(program_, left.last(kLongestPiece), rest);
    left = left.first(left.size() - kLongestPiece);
    if (is_constant_data(*piece)) {
      const core::VarId name = program_.global(definition_name_ + "_items");
      context_.define(name, piece);
      rest = program_.variable(name);
    } else {
      pieces.push_back({program_.local("items"), program_.lambda({program_.local("unit")}, piece)});
      rest = context_.call(pieces.back().var, {program_.construct(core::kUnit)});
    }
  }
  core::Expr* first = prepend(program_, left, rest);
  return pieces.empty() ? first : program_.make(core::Let{true, std::move(pieces), first});
}

// A string or a display needs no copying: `rest` takes the place of its [].
core::Expr* Translator::append(core::Expr* front, core::Expr* rest) {
  core::Expr** end = &front;
  while (true) {
    auto* construct = (*end)->as<core::Construct>();
    auto* primitive = (*end)->as<core::Primitive>();
    if (construct != nullptr && construct->con == core::kCons) {
      end = &construct->fields.back();
    } else if (primitive != nullptr && primitive->op == core::Prim::AppendText) {
      end = &primitive->args.back();
    } else {
      *end = construct != nullptr ? rest : context_.call("append", {*end, rest});
      return front;
    }
  }
}

core::Expr* Translator::range(const resolved::Range& bounds) {
  core::Exprs args;
  for (const resolved::Expr* bound : {bounds.first, bounds.second, bounds.last}) {
    if (bound != nullptr) args.push_back(lower(*bound));
  }
  const std::string start = bounds.second != nullptr ? "step" : "count";
  return context_.call(start + (bounds.last != nullptr ? "_to" : "_from"), std::move(args));
}

core::Expr* Translator::comprehension(const resolved::Comprehension& whole) {
  const Qualifiers all = whole.qualifiers;
  const auto filters = static_cast<std::size_t>(std::count_if(all.begin(), all.end(), is_filter));
  if (!whole.diagonal || all.size() - filters < 2) return qualified(all, *whole.element, {});
  resolved::Exprs late_filters;
  core::Expr* items = diagonal(all, *whole.element, 0, late_filters);
  return late_filters.empty() ? items : context_.call("concat", {items});
}

// The book's TQ (7.4): [element | qualifiers] ++ rest, without the append.
core::Expr* Translator::qualified(Qualifiers qualifiers, const resolved::Expr& element,
                                  Continuation rest) {
  if (qualifiers.empty()) return program_.construct(core::kCons, {lower(element), resume(rest)});
  const Qualifiers later = qualifiers.subspan(1);
  if (const auto* filter = std::get_if<resolved::Filter>(&qualifiers.front())) {
    core::Expr* condition = lower(*filter->condition);
    return program_.if_then_else(condition, qualified(later, element, rest), resume(rest));
  }
  return generate(qualifiers.front(), rest,
                  [&](Continuation next) { return qualified(later, element, next); });
}

// A loop that gives `each` for the items of a generator that match its pattern, and then `rest`.
core::Expr* Translator::generate(const resolved::Qualifier& generator, Continuation rest,
                                 const std::function<core::Expr*(Continuation)>& each) {
  const auto* drawn = std::get_if<resolved::Generator>(&generator);
  const auto* recurrence = std::get_if<resolved::Recurrence>(&generator);
  const resolved::Pattern& pattern = drawn != nullptr ? *drawn->pattern : *recurrence->pattern;
  core::Expr* start = lower(drawn != nullptr ? *drawn->list : *recurrence->first);
  const core::VarId item = subject_of(pattern);
  const Continuation next{program_.local("each", site(pattern.span)), program_.local("more")};

  core::Expr* loop = nullptr;
  if (drawn != nullptr) {
    core::Expr* body = match_one(
        item, pattern, [&] { return each(next); }, [&] { return resume(next); });
    const core::VarId items = program_.local("items");
    core::Case choice{program_.variable(items), program_.local("items"), {}, nullptr};
    choice.alternatives = {{core::kNil, {}, resume(rest)},
                           {core::kCons, {item, next.argument}, body}};
    loop = program_.lambda({items}, program_.make(std::move(choice)));
  } else {
    const auto matched = [&] {
      core::Expr* successor = lower(*recurrence->next);
      return program_.let(next.argument, successor, each(next));
    };
    loop = program_.lambda({item}, match_one(item, pattern, matched, [&] { return resume(rest); }));
  }
  return program_.make(
      core::Let{true, {{next.function, loop}}, context_.call(next.function, {start})});
}

// Each generator but the last makes rows, which are merged. In mira a filter is applied only after
// that, so the items that it rejects keep their turns. To give the same order, each item is then a
// list of one element or none. A filter is applied at once where that changes no turns, or where
// a later generator may depend on it not to fail.
core::Expr* Translator::diagonal(Qualifiers qualifiers, const resolved::Expr& element,
                                 std::size_t generators, resolved::Exprs& late_filters) {
  const auto nil = [&] { return program_.construct(core::kNil); };
  if (qualifiers.empty()) {
    if (late_filters.empty()) return lower(element);
    core::Expr* item = program_.construct(core::kCons, {lower(element), nil()});
    for (auto filter = late_filters.rbegin(); filter != late_filters.rend(); ++filter) {
      item = program_.if_then_else(lower(**filter), item, nil());
    }
    return item;
  }
  const Qualifiers later = qualifiers.subspan(1);
  const bool last = std::all_of(later.begin(), later.end(), is_filter);
  if (const auto* filter = std::get_if<resolved::Filter>(&qualifiers.front())) {
    if (last || (generators > 1 && std::all_of(later.begin(), later.end(), may_run_unfiltered))) {
      late_filters.push_back(filter->condition);
      return diagonal(later, element, generators, late_filters);
    }
    core::Expr* condition = lower(*filter->condition);
    return program_.if_then_else(condition, diagonal(later, element, generators, late_filters),
                                 nil());
  }
  core::Expr* rows = generate(qualifiers.front(), {}, [&](Continuation next) {
    return program_.construct(
        core::kCons, {diagonal(later, element, generators + 1, late_filters), resume(next)});
  });
  return last ? rows : context_.call("diagonalise", {rows});
}

core::Expr* Translator::resume(Continuation rest) {
  if (!rest.function.valid()) return program_.construct(core::kNil);
  return context_.call(rest.function, {program_.variable(rest.argument)});
}

}  // namespace m2c::lowering
