// What type inference finds out about a resolved program.
//
// For a program without errors, later stages may rely on this:
//   - each `show`, `readvals` and `$+` is used at a type whose variables, if any, are all inside
//     function types. The type of that Expr is `t->[char]`, `[char]->[t]` or `[t]`;
//   - `main` and the loader's expression may have any type, even one with variables;
//   - `showfoo` takes a function of type `a->[char]` for each parameter `a` of foo, then the foo;
//   - in the definition of a name from an abstype's signature, and in its locals, the abstract
//     type resolves to its representation. The name's scheme has the abstract type;
//   - the types inside a definition use the very variables that its scheme quantifies.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/types/type.h"

namespace m2c::types {

// Definitions that all use one another, in source order.
struct Group {
  std::vector<const resolved::Definition*> definitions;
  bool recursive = false;
  // In a `where`: the only alternative whose value needs the group, if no guard does.
  std::optional<std::size_t> alternative;
};
// Each after those that it uses.
using Groups = std::vector<Group>;

// What a declaration says, in terms of its own variables.
struct DeclaredType {
  std::vector<Type> parameters;
  Type body;             // Of a synonym, or the representation of an abstract type. Else not valid.
  resolved::VarId show;  // The `showfoo` of an abstract type, if it has one of the right type.
};

struct Typing {
  TypeGraph graph;

  Groups globals;
  // For each right hand side that has a `where`.
  std::unordered_map<const resolved::RightHandSide*, Groups> locals;

  // By id.
  std::vector<Type> expressions;
  std::vector<Type> patterns;
  std::vector<Scheme> variables;
  std::vector<Scheme> constructors;
  std::vector<DeclaredType> declarations;
  std::vector<std::vector<Type>> fields;  // In terms of the parameters of the constructor's type.
  std::unordered_map<resolved::ExprId, std::vector<Type>> instances;

  [[nodiscard]] Type type_of(const resolved::Expr& expr) const {
    return expressions[expr.id.index()];
  }
  [[nodiscard]] Type type_of(const resolved::Pattern& pattern) const {
    return patterns[pattern.id.index()];
  }
  [[nodiscard]] const Scheme& scheme_of(resolved::VarId var) const {
    return variables[var.index()];
  }
  [[nodiscard]] const Scheme& scheme_of(resolved::ConId con) const {
    return constructors[con.index()];
  }
  [[nodiscard]] const DeclaredType& declaration_of(resolved::TypeId type) const {
    return declarations[type.index()];
  }
  [[nodiscard]] std::span<const Type> fields_of(resolved::ConId con) const {
    return fields[con.index()];
  }
  // What the use of a Variable puts for each variable of its scheme. Empty if there are none, and
  // for a recursive use of an unspecified name, where each stands for itself.
  [[nodiscard]] std::span<const Type> instance_at(const resolved::Expr& use) const {
    const auto found = instances.find(use.id);
    return found == instances.end() ? std::span<const Type>() : found->second;
  }
  // The definitions of a `where`. Empty if there is none.
  [[nodiscard]] std::span<const Group> groups_of(const resolved::RightHandSide& body) const {
    const auto found = locals.find(&body);
    return found == locals.end() ? std::span<const Group>() : found->second;
  }
};

}  // namespace m2c::types
