#include "frontend/types/substitute.h"

#include "frontend/source/limits.h"

namespace m2c::types {

void Substituter::start(std::span<const Type> variables, std::span<const Type> values) {
  copies_.clear();
  parts_ = variables.size();
  for (std::size_t i = 0; i < variables.size(); ++i) copies_.set(variables[i], values[i]);
}

Type Substituter::apply(Type type) {
  type = graph_.follow(type);
  const TypeNode& node = graph_.at(type);
  if (node.level != kQuantified) return type;
  if (const Type copy = copies_.find(type); copy.valid()) return copy;
  if (++parts_ > limits::kTypeParts) throw TypeTooLarge{};
  if (graph_.size() > most_nodes_) throw TypeTooLarge{.in_total = true};

  TypeNode copy{.kind = node.kind, .name = node.name, .parts = node.parts};
  for (Type& part : copy.parts) part = apply(part);
  if (node.kind == TypeKind::Synonym) copy.target = apply(node.target);
  const Type made = graph_.add(std::move(copy));
  copies_.set(type, made);
  return made;
}

}  // namespace m2c::types
