// Types as a graph. A variable is bound by linking its node to another, so equal parts are shared
// and a type may be exponentially smaller than its text. Walks must therefore remember the nodes
// that they have seen, by `resolve`d id.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/support/id.h"

namespace m2c::types {

using Type = Id<struct TypeNodeTag>;

enum class TypeKind : std::uint8_t {
  Variable,  // Quantified by some Scheme, or else not constrained by anything.
  Named,     // `name` applied to `parts`: num, char, an algebraic, abstract or placeholder type.
  List,      // `parts` is the element.
  Tuple,     // `parts` are none, or at least two.
  Function,  // `parts` are the parameter and the result.
  Error,     // Stands for whatever an error has hidden, and agrees with every type.
  Synonym,   // `name` applied to `parts`, which means `target`. TypeGraph::resolve skips these.
  Link,      // A variable that has been bound to `target`. TypeGraph::resolve skips these.
  Rigid,     // A variable of a specification, while its definition is being checked.
};

// How many definitions deep a variable was made.
using Level = std::uint32_t;
inline constexpr Level kGround = 0;
inline constexpr Level kQuantified = UINT32_MAX;

struct TypeNode {
  TypeKind kind = TypeKind::Variable;
  resolved::TypeId name{};
  std::vector<Type> parts{};
  Type target{};
  Level level = kGround;    // No variable that the node reaches has a higher one.
  std::uint32_t stars = 0;  // How a specification wrote this variable, if one did.
  Span bound_at{};          // What made a Link.
};

// A type for all choices of `variables`.
struct Scheme {
  std::vector<Type> variables;
  Type type;
};

class TypeGraph {
 public:
  TypeGraph();

  // Past bound variables and synonyms: the node that says what `type` is.
  [[nodiscard]] Type resolve(Type type) const;
  [[nodiscard]] const TypeNode& operator[](Type type) const { return at(resolve(type)); }
  // Whether `type` is `name`, such as resolved::kNum, with any arguments.
  [[nodiscard]] bool is(Type type, resolved::TypeId name) const {
    return (*this)[type].kind == TypeKind::Named && (*this)[type].name == name;
  }

  // Past bound variables only: the type as the user would write it.
  [[nodiscard]] Type follow(Type type) const;
  // Skips nothing. References stay valid as nodes are added.
  [[nodiscard]] const TypeNode& at(Type type) const { return nodes_[type.index()]; }
  [[nodiscard]] TypeNode& at(Type type) { return nodes_[type.index()]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  // Points every link straight at its end, for stages that only read.
  void shorten_links();

  // Gives a node with parts the highest of their levels.
  Type add(TypeNode node);
  Type variable(Level level) { return add({.level = level}); }
  Type list(Type element) { return add({.kind = TypeKind::List, .parts = {element}}); }
  Type tuple(std::vector<Type> parts) {
    return add({.kind = TypeKind::Tuple, .parts = std::move(parts)});
  }
  Type function(Type from, Type to) {
    return add({.kind = TypeKind::Function, .parts = {from, to}});
  }

  static constexpr Type kError{0};
  static constexpr Type kNum{1};
  static constexpr Type kChar{2};
  static constexpr Type kBool{3};
  static constexpr Type kText{4};

 private:
  std::deque<TypeNode> nodes_;
};

}  // namespace m2c::types
