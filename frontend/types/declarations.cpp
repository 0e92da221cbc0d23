#include "frontend/types/declarations.h"

#include <algorithm>

#include "frontend/support/overloaded.h"

namespace m2c::types {

Declarations::Declarations(const resolved::Program& program, Typing& typing,
                           Substituter& substituter)
    : program_(program),
      typing_(typing),
      graph_(typing.graph),
      substituter_(substituter),
      has_head_(program.types.size()),
      drops_parameter_(program.types.size()) {
  typing_.constructors.assign(program.constructors.size(), Scheme{{}, TypeGraph::kError});
  typing_.declarations.resize(program.types.size());
  for (const resolved::ConInfo& con : program.constructors) {
    typing_.fields.emplace_back(con.fields.size(), TypeGraph::kError);
  }
}

void Declarations::declare(resolved::TypeId id) {
  declare_head(id);
  const auto* algebraic = std::get_if<resolved::Algebraic>(&program_.types[id].definition);
  if (algebraic == nullptr) return;

  const std::vector<Type>& parameters = typing_.declaration_of(id).parameters;
  Variables variables = parameters_of(id);
  const Type result = named(id, parameters);
  for (const resolved::ConId con : algebraic->constructors) {
    std::vector<Type>& fields = typing_.fields[con.index()];
    Type type = result;
    for (std::size_t i = fields.size(); i-- > 0;) {
      fields[i] = translate(*program_.constructors[con].fields[i].type, variables);
      type = graph_.function(fields[i], type);
    }
    typing_.constructors[con.index()] = {parameters, type};
  }
}

// On demand, since a synonym may be used before it is declared.
void Declarations::declare_head(resolved::TypeId id) {
  if (has_head_[id.index()]) return;
  has_head_[id.index()] = true;
  const resolved::TypeInfo& info = program_.types[id];
  DeclaredType& declared = typing_.declarations[id.index()];
  for (const std::uint32_t stars : info.parameters) declared.parameters.push_back(variable(stars));

  const resolved::Type* body = nullptr;
  if (const auto* synonym = std::get_if<resolved::Synonym>(&info.definition)) body = synonym->body;
  if (const auto* abstract = std::get_if<resolved::Abstract>(&info.definition)) {
    body = abstract->representation;
  }
  if (body == nullptr) return;
  declared.body = TypeGraph::kError;  // Stays if the body is too large.
  drops_parameter_[id.index()] = true;
  Variables variables = parameters_of(id);
  declared.body = translate(*body, variables);
  drops_parameter_[id.index()] = !uses_all_parameters(declared);
}

Declarations::Variables Declarations::parameters_of(resolved::TypeId id) const {
  Variables variables;
  for (const Type parameter : typing_.declaration_of(id).parameters) {
    variables.emplace(graph_.at(parameter).stars, parameter);
  }
  return variables;
}

bool Declarations::uses_all_parameters(const DeclaredType& declared) {
  seen_.clear();
  for (std::vector<Type> left{declared.body}; !left.empty();) {
    const Type type = left.back();
    left.pop_back();
    const TypeNode& node = graph_.at(type);
    if (node.level == kQuantified && seen_.first_visit(type)) {
      left.insert(left.end(), node.parts.begin(), node.parts.end());
    }
  }
  return graph_[declared.body].kind != TypeKind::Error &&
         std::all_of(declared.parameters.begin(), declared.parameters.end(),
                     [&](Type parameter) { return seen_.find(parameter).valid(); });
}

Scheme Declarations::specification(const resolved::Type& written) {
  Variables variables;
  Scheme scheme{{}, translate(written, variables)};
  for (const auto& [stars, type] : variables) scheme.variables.push_back(type);
  return scheme;
}

Scheme Declarations::show_function(resolved::TypeId id) {
  const std::vector<Type>& parameters = typing_.declaration_of(id).parameters;
  Type type = graph_.function(named(id, parameters), TypeGraph::kText);
  for (std::size_t i = parameters.size(); i-- > 0;) {
    type = graph_.function(graph_.function(parameters[i], TypeGraph::kText), type);
  }
  return {parameters, type};
}

Type Declarations::variable(std::uint32_t stars) {
  return graph_.add({.level = kQuantified, .stars = stars});
}

Type Declarations::translate(const resolved::Type& written, Variables& variables) {
  return std::visit(Overloaded{
                        [](const resolved::Invalid&) { return TypeGraph::kError; },
                        [&](const resolved::TypeVariable& it) {
                          Type& type = variables[it.stars];
                          if (!type.valid()) type = variable(it.stars);
                          return type;
                        },
                        [&](const resolved::NamedType& it) {
                          return named(it.id, translate(it.arguments, variables));
                        },
                        [&](const resolved::ListType& it) {
                          return graph_.list(translate(*it.element, variables));
                        },
                        [&](const resolved::TupleType& it) {
                          return graph_.tuple(translate(it.elements, variables));
                        },
                        [&](const resolved::FunctionType& it) {
                          const Type from = translate(*it.from, variables);
                          return graph_.function(from, translate(*it.to, variables));
                        },
                    },
                    written.node);
}

std::vector<Type> Declarations::translate(const resolved::Types& written, Variables& variables) {
  std::vector<Type> types;
  for (const resolved::Type* type : written) types.push_back(translate(*type, variables));
  return types;
}

Type Declarations::named(resolved::TypeId id, std::vector<Type> arguments) {
  if (id == resolved::kNum) return TypeGraph::kNum;
  if (id == resolved::kChar) return TypeGraph::kChar;
  if (id == resolved::kBool) return TypeGraph::kBool;
  if (!std::holds_alternative<resolved::Synonym>(program_.types[id].definition)) {
    return graph_.add({.kind = TypeKind::Named, .name = id, .parts = std::move(arguments)});
  }
  declare_head(id);
  return abbreviation(id, std::move(arguments), typing_.declaration_of(id).body);
}

// A name that drops an argument is not kept, or the occurs check would see variables that the type
// does not have.
Type Declarations::abbreviation(resolved::TypeId id, std::vector<Type> arguments, Type body) {
  substituter_.start(typing_.declaration_of(id).parameters, arguments);
  const Type meaning = substituter_.apply(body);
  if (drops_parameter_[id.index()]) return meaning;
  return graph_.add({.kind = TypeKind::Synonym,
                     .name = id,
                     .parts = std::move(arguments),
                     .target = graph_.resolve(meaning)});
}

Type Declarations::reveal(Type type, std::span<const resolved::TypeId> abstract) {
  if (abstract.empty()) return type;
  Revealing revealing{abstract, {}};
  return reveal(type, revealing);
}

Type Declarations::reveal(Type type, Revealing& revealing) {
  type = graph_.follow(type);
  // Representations may mention one another, so a node stands for itself until it is done.
  if (const auto [found, is_new] = revealing.done.emplace(type, type); !is_new)
    return found->second;
  const TypeNode& node = graph_.at(type);
  TypeNode copy{.kind = node.kind, .name = node.name, .parts = node.parts};
  bool changed = false;
  const auto reveal_in = [&](Type part) {
    const Type revealed = reveal(part, revealing);
    changed |= revealed != graph_.follow(part);
    return revealed;
  };
  for (Type& part : copy.parts) part = reveal_in(part);
  if (node.kind == TypeKind::Synonym) copy.target = reveal_in(node.target);

  Type result = type;
  if (node.kind == TypeKind::Named && typing_.declaration_of(node.name).body.valid() &&
      std::count(revealing.abstract.begin(), revealing.abstract.end(), node.name) != 0) {
    const Type representation = reveal(typing_.declaration_of(node.name).body, revealing);
    result = abbreviation(node.name, std::move(copy.parts), representation);
  } else if (changed) {
    result = graph_.add(std::move(copy));
  }
  revealing.done[type] = result;
  return result;
}

}  // namespace m2c::types
