#include "frontend/lower/shapes.h"

#include <algorithm>
#include <utility>

namespace m2c::lowering {
namespace {

constexpr std::size_t kOutlineSize = 24;

}  // namespace

Shapes::Shapes(const resolved::Program& source, const types::Typing& typing)
    : source_(source), typing_(typing) {
  intern(ShapeKind::Unknown);
  intern(ShapeKind::Num);
  intern(ShapeKind::Char);
  intern(ShapeKind::List, {}, {kChar});
}

Shape Shapes::intern(ShapeKind kind, resolved::TypeId name, ShapeList parts,
                     std::size_t parameters) {
  Shape& id = ids_[{kind, name, parts, parameters}];
  if (id.valid()) return id;

  ShapeInfo info{kind, name, std::move(parts), parameters, 1, kind != ShapeKind::Unknown};
  for (const Shape part : info.parts) {
    const ShapeInfo& inner = (*this)[part];
    info.parameters = std::max(info.parameters, inner.parameters);
    info.size = std::min(info.size + inner.size, ShapeInfo::kHuge);
    info.known &= inner.known;
  }
  id = Shape(shapes_.size());
  shapes_.push_back(std::move(info));
  return id;
}

Shape Shapes::rebuild(const types::TypeNode& node, ShapeList parts) {
  if (node.kind == types::TypeKind::Function) return intern(ShapeKind::Function);
  if (node.kind == types::TypeKind::List) return intern(ShapeKind::List, {}, std::move(parts));
  if (node.kind == types::TypeKind::Tuple) return intern(ShapeKind::Tuple, {}, std::move(parts));
  if (node.kind != types::TypeKind::Named) return kUnknown;
  if (node.name == resolved::kNum) return kNum;
  if (node.name == resolved::kChar) return kChar;

  const auto& definition = source_.types[node.name].definition;
  if (std::holds_alternative<resolved::Algebraic>(definition)) {
    return intern(ShapeKind::Algebraic, node.name, std::move(parts));
  }
  if (std::holds_alternative<resolved::Abstract>(definition)) {
    return intern(ShapeKind::Abstract, node.name, std::move(parts));
  }
  return kUnknown;
}

Shape Shapes::convert(types::Type type, Bindings& seen) {
  type = typing_.graph.resolve(type);
  if (const auto found = seen.find(type); found != seen.end()) return found->second;
  const types::TypeNode& node = typing_.graph[type];
  ShapeList parts;
  if (node.kind != types::TypeKind::Function) {
    for (const types::Type part : node.parts) parts.push_back(convert(part, seen));
  }
  return seen[type] = rebuild(node, std::move(parts));
}

Shape Shapes::outline(types::Type type, const Bindings& bindings) {
  std::size_t room = kOutlineSize;
  return outline(type, bindings, room);
}

Shape Shapes::outline(types::Type type, const Bindings& bindings, std::size_t& room) {
  type = typing_.graph.resolve(type);
  if (const auto found = bindings.find(type); found != bindings.end()) {
    const std::size_t size = (*this)[found->second].size;
    if (size > room) return kUnknown;
    room -= size;
    return found->second;
  }
  const types::TypeNode& node = typing_.graph[type];
  if (node.kind == types::TypeKind::Function) return rebuild(node, {});
  if (node.parts.size() >= room) return kUnknown;
  --room;
  ShapeList parts;
  for (const types::Type part : node.parts) parts.push_back(outline(part, bindings, room));
  return rebuild(node, std::move(parts));
}

Shape Shapes::declared(resolved::TypeId type) {
  ShapeList parameters;
  for (std::size_t i = 1; i <= source_.types[type].parameters.size(); ++i) {
    parameters.push_back(intern(ShapeKind::Parameter, {}, {}, i));
  }
  return rebuild({.kind = types::TypeKind::Named, .name = type}, std::move(parameters));
}

Shapes::Bindings Shapes::arguments(Shape owner) const {
  const ShapeInfo& info = (*this)[owner];
  const std::vector<types::Type>& parameters = typing_.declaration_of(info.name).parameters;
  Bindings bindings;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    bindings[typing_.graph.resolve(parameters[i])] = info.parts[i];
  }
  return bindings;
}

ShapeList Shapes::fields(Shape owner, resolved::ConId con) {
  Bindings seen = arguments(owner);
  ShapeList shapes;
  for (const types::Type field : typing_.fields_of(con)) shapes.push_back(convert(field, seen));
  return shapes;
}

Shape Shapes::representation(Shape owner) {
  const types::Type body = typing_.declaration_of((*this)[owner].name).body;
  Bindings seen = arguments(owner);
  return body.valid() ? convert(body, seen) : kUnknown;
}

const std::vector<resolved::ConId>& Shapes::constructors(Shape algebraic) const {
  return std::get<resolved::Algebraic>(source_.types[(*this)[algebraic].name].definition)
      .constructors;
}

std::string Shapes::name(Shape shape) const {
  const ShapeInfo& info = (*this)[shape];
  if (info.name.valid()) return source_.types[info.name].name;
  if (shape == kText) return "text";
  return info.kind == ShapeKind::List ? "list" : "tuple";
}

}  // namespace m2c::lowering
