#include "frontend/types/type.h"

#include <algorithm>

namespace m2c::types {

TypeGraph::TypeGraph() {
  add({.kind = TypeKind::Error});
  for (const resolved::TypeId name : {resolved::kNum, resolved::kChar, resolved::kBool}) {
    add({.kind = TypeKind::Named, .name = name});
  }
  list(kChar);
}

Type TypeGraph::resolve(Type type) const {
  while (at(type).target.valid()) type = at(type).target;
  return type;
}

Type TypeGraph::follow(Type type) const {
  while (at(type).kind == TypeKind::Link) type = at(type).target;
  return type;
}

void TypeGraph::shorten_links() {
  for (TypeNode& node : nodes_) {
    if (node.kind == TypeKind::Link) node.target = follow(node.target);
  }
}

Type TypeGraph::add(TypeNode node) {
  for (Type& part : node.parts) {
    part = follow(part);
    node.level = std::max(node.level, at(part).level);
  }
  nodes_.push_back(std::move(node));
  return Type(nodes_.size() - 1);
}

}  // namespace m2c::types
