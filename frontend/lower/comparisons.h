// Comparison at a known type.
//
// Numbers, characters and enumerations have primitives of their own. A list, tuple or algebraic
// type gets a function, which the optimiser can see into. What is left goes to the runtime, which
// compares any two values by their representation.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "frontend/lower/context.h"
#include "frontend/syntax/operators.h"

namespace m2c::lowering {

class Comparisons {
 public:
  // Without `derive`, no functions are made.
  Comparisons(Context& context, bool derive) : context_(context), derive_(derive) {}

  core::Expr* relate(Operator relation, Shape shape, core::Expr* left, core::Expr* right,
                     core::SiteId site);

 private:
  // What a derived function finds out: a bool, or one of `orderings_`.
  enum class Question : std::uint8_t { Equal, Order };
  struct Primitives {
    core::Prim equal;
    core::Prim less;
    core::Prim less_equal;
  };
  struct Form {
    core::ConId con;
    ShapeList fields;
  };

  core::Expr* equal(Shape shape, core::Expr* left, core::Expr* right, core::SiteId site);
  core::Expr* below(bool or_equal, Shape shape, core::Expr* left, core::Expr* right,
                    core::SiteId site);
  core::Expr* order(Shape shape, core::VarId left, core::VarId right);
  core::Expr* is_constant(core::Expr* value, const core::Expr& constant);

  Shape concrete(Shape shape);
  Primitives primitives(Shape shape);
  bool is_enumeration(Shape shape);
  std::vector<Form> forms(Shape shape);

  // Not valid if the shape is left to a primitive.
  core::VarId function(Question question, Shape shape);
  core::Expr* compare_forms(Question question, Shape shape);
  core::Expr* compare_fields(Question question, const ShapeList& shapes, const core::Vars& left,
                             const core::Vars& right);
  core::Expr* order_of_others(const std::vector<Form>& all, std::size_t own, core::VarId other);
  core::VarId rank_function(const std::vector<Form>& all);
  core::ConId ordering(int sign);

  Context& context_;
  core::Program& program_ = context_.program;
  bool derive_;
  std::map<std::pair<Question, Shape>, core::VarId> functions_;
  std::map<core::ConId, core::VarId> ranks_;  // By the first constructor of the type.
  std::map<resolved::TypeId, bool> enumerations_;
  core::DataId orderings_;
};

}  // namespace m2c::lowering
