#include "frontend/types/unify.h"

#include <algorithm>

namespace m2c::types {
namespace {

// Small unifications, which are nearly all, are not worth remembering pairs for.
constexpr std::size_t kStepsUnremembered = 64;

}  // namespace

std::optional<Clash> Unifier::unify(Type expected, Type found, Span site) {
  site_ = site;
  const std::optional<Clash> clash = attempt(expected, found);
  if (clash) undo();
  return clash;
}

bool Unifier::agree(Type expected, Type found) {
  const bool agreed = !attempt(expected, found);
  undo();
  return agreed;
}

std::optional<Clash> Unifier::attempt(Type expected, Type found) {
  trail_.clear();
  steps_ = 0;
  if (!matched_.empty()) matched_ = std::unordered_set<std::uint64_t>();
  return match({expected, {}}, {found, {}});
}

// Shortens the chain to its last link, which knows where the type came from.
Clash::Side Unifier::past_links(Clash::Side side) {
  Type last;
  Type end = side.part;
  for (; graph_.at(end).kind == TypeKind::Link; end = graph_.at(end).target) last = end;
  if (!last.valid()) return side;
  for (Type link = side.part; link != last && graph_.at(link).target != last;) {
    link = std::exchange(change(link).target, last);
  }
  return {end, last};
}

std::optional<Clash> Unifier::match(Clash::Side expected, Clash::Side found) {
  expected = past_links(expected);
  found = past_links(found);
  const Type left = graph_.resolve(expected.part);
  const Type right = graph_.resolve(found.part);
  if (left == right) return std::nullopt;
  const TypeNode& a = graph_.at(left);
  const TypeNode& b = graph_.at(right);

  // Of two variables the younger is bound, which keeps chains short.
  if (a.kind == TypeKind::Variable && (b.kind != TypeKind::Variable || left > right)) {
    return bind(left, found.part) ? std::nullopt : std::optional(Clash{expected, found, true});
  }
  if (b.kind == TypeKind::Variable) {
    return bind(right, expected.part) ? std::nullopt : std::optional(Clash{expected, found, true});
  }
  if (a.kind == TypeKind::Error || b.kind == TypeKind::Error) {
    seen_.clear();
    bind_to_error(a.kind == TypeKind::Error ? right : left);
    return std::nullopt;
  }
  if (a.kind != b.kind || a.kind == TypeKind::Rigid || a.name != b.name ||
      a.parts.size() != b.parts.size()) {
    return Clash{expected, found};
  }

  if (++steps_ > kStepsUnremembered &&
      !matched_.insert(std::uint64_t{left.index()} << 32U | right.index()).second) {
    return std::nullopt;
  }
  for (std::size_t i = 0; i < a.parts.size(); ++i) {
    if (auto clash = match({a.parts[i], expected.link}, {b.parts[i], found.link})) return clash;
  }
  return std::nullopt;
}

bool Unifier::bind(Type variable, Type value) {
  seen_.clear();
  if (!lower_levels(value, variable)) return false;
  TypeNode& node = change(variable);
  node.kind = TypeKind::Link;
  node.target = value;
  node.bound_at = site_;
  return true;
}

// Fails if `variable` occurs in `type`. A synonym's meaning has just the variables of its parts.
bool Unifier::lower_levels(Type type, Type variable) {
  type = graph_.follow(type);
  if (type == variable) return false;
  const Level level = graph_.at(variable).level;
  const TypeNode& node = graph_.at(type);
  if (node.level < level || !seen_.first_visit(type)) return true;

  Level highest = node.kind == TypeKind::Variable || node.kind == TypeKind::Rigid ? level : kGround;
  for (const Type part : node.parts) {
    if (!lower_levels(part, variable)) return false;
    highest = std::max(highest, graph_.at(graph_.follow(part)).level);
  }
  if (highest != node.level) change(type).level = highest;
  return true;
}

void Unifier::absorb(Type type) {
  seen_.clear();
  bind_to_error(type);
}

void Unifier::bind_to_error(Type type) {
  type = graph_.follow(type);
  const TypeNode& node = graph_.at(type);
  if (node.level == kGround || !seen_.first_visit(type)) return;
  if (node.kind == TypeKind::Variable) {
    change(type).kind = TypeKind::Link;
    graph_.at(type).target = TypeGraph::kError;
  }
  for (const Type part : node.parts) bind_to_error(part);
}

Scheme Unifier::generalise(Type type, Level outer) {
  Scheme scheme{{}, graph_.follow(type)};
  seen_.clear();
  quantify(type, outer, scheme.variables);
  return scheme;
}

// Leaves each node above `outer` with its exact level, so that instantiation copies only the nodes
// that lead to a quantified variable.
Level Unifier::quantify(Type type, Level outer, std::vector<Type>& variables) {
  type = graph_.follow(type);
  TypeNode& node = graph_.at(type);
  if (node.level <= outer || node.kind == TypeKind::Rigid || !seen_.first_visit(type)) {
    return node.level;
  }
  Level highest = kGround;
  if (node.kind == TypeKind::Variable) {
    variables.push_back(type);
    highest = kQuantified;
  }
  for (const Type part : node.parts) highest = std::max(highest, quantify(part, outer, variables));
  if (node.kind == TypeKind::Synonym) quantify(node.target, outer, variables);
  node.level = highest;
  return highest;
}

TypeNode& Unifier::change(Type node) {
  TypeNode& changed = graph_.at(node);
  trail_.push_back({node, changed.kind, changed.target, changed.level});
  return changed;
}

void Unifier::undo() {
  for (; !trail_.empty(); trail_.pop_back()) {
    const Change& old = trail_.back();
    TypeNode& node = graph_.at(old.node);
    node.kind = old.kind;
    node.target = old.target;
    node.level = old.level;
  }
}

}  // namespace m2c::types
