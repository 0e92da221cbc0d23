// Unification and generalisation, in place.
//
// Each variable has the level of the definition that made it, and binding a variable lowers the
// levels in its new value to its own. So the variables that a definition may quantify are those
// still above the level around it, and no environment need be searched.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include "frontend/types/marks.h"
#include "frontend/types/type.h"

namespace m2c::types {

// The innermost parts at which two types disagree.
struct Clash {
  struct Side {
    Type part;
    Type link;  // The innermost bound variable on the way to `part`. Not valid if there is none.
  };
  Side expected;
  Side found;
  bool infinite = false;  // One part is a variable, and occurs in the other.
};

class Unifier {
 public:
  explicit Unifier(TypeGraph& graph) : graph_(graph) {}

  // Makes the types equal because of the text at `site`, or else changes nothing.
  std::optional<Clash> unify(Type expected, Type found, Span site);
  // Whether `unify` would succeed.
  bool agree(Type expected, Type found);
  // Binds each variable of `type` to the error type, so that nothing more is concluded from it.
  void absorb(Type type);
  // Quantifies the variables of `type` whose level is above `outer`.
  Scheme generalise(Type type, Level outer);

 private:
  struct Change {
    Type node;
    TypeKind kind;
    Type target;
    Level level;
  };

  std::optional<Clash> attempt(Type expected, Type found);
  std::optional<Clash> match(Clash::Side expected, Clash::Side found);
  Clash::Side past_links(Clash::Side side);
  bool bind(Type variable, Type value);
  bool lower_levels(Type type, Type variable);
  void bind_to_error(Type type);
  Level quantify(Type type, Level outer, std::vector<Type>& variables);
  TypeNode& change(Type node);
  void undo();

  TypeGraph& graph_;
  Marks seen_;
  // Of the unification in progress.
  Span site_;
  std::vector<Change> trail_;
  std::size_t steps_ = 0;
  std::unordered_set<std::uint64_t> matched_;
};

}  // namespace m2c::types
