// The walk that infers types. check_definitions.cpp, check_expressions.cpp and check_patterns.cpp
// each hold a part of it.
//
// One mistake gives one error: whatever a failure touches takes the error type, which agrees with
// every other, and checking goes on.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "frontend/types/declarations.h"
#include "frontend/types/infer.h"
#include "frontend/types/mismatch.h"
#include "frontend/types/substitute.h"
#include "frontend/types/unify.h"

namespace m2c::types {

class Checker {
 public:
  Checker(const resolved::Program& program, const Sources& sources, Typing& typing);

  std::vector<Diagnostic> run() &&;

 private:
  struct Arrow {
    Type from;
    Type to;
  };
  // A type that several places must share. After one of them fails, the rest may have any.
  struct Slot {
    Type type;
    Reason reason;
  };
  // A use of `show`, `readvals` or `$+`, whose `subject` must turn out to have no variables.
  struct TypeDirected {
    const resolved::Expr* use;
    Type subject;
    resolved::VarId defined;
  };
  struct Finding {
    Diagnostic diagnostic;
    // The names whose types it trusted. It is dropped if one breaks its own specification.
    std::vector<resolved::VarId> trusted;
  };

  // ---- check_definitions.cpp
  template <typename Work>
  void within_limits(Span place, const Work& work);
  void declare_all();
  void check_show_function(resolved::TypeId id);
  void check_foreign(resolved::VarId var);
  void check_global_group(const Group& group);
  void check_specified(const resolved::FunctionDefinition& definition);
  void infer_group(const Group& group);
  void generalise(resolved::VarId var, Type type, bool faulty);
  void enter(const resolved::Definition& definition);
  void check_equations(const resolved::FunctionDefinition& definition, Type type);
  void check_body(const resolved::RightHandSide& body, Slot& result);
  void check_type_directed();
  bool has_open_part(Type type);

  // ---- check_expressions.cpp
  bool check(const resolved::Expr& expr, Type expected, const Reason& reason);
  void check(const resolved::Expr& expr, Slot& slot);
  std::optional<bool> check_parts(const resolved::Expr& expr, Type expected, const Reason& reason);
  Type infer(const resolved::Expr& expr);
  Type infer_variable(const resolved::Expr& expr, resolved::VarId var);
  Type infer_special(const resolved::Expr& expr, Special which);
  Type infer_call(const resolved::Expr& expr, const resolved::Apply& call);
  Type infer_section(const resolved::Expr& expr, const resolved::InfixSection& section);
  Type infer_operation(const resolved::Expr& expr, const resolved::Operation& operation);
  Type infer_relations(const resolved::Expr& expr, const resolved::Relations& relations);
  Type infer_list(const resolved::List& list);
  Type infer_comprehension(const resolved::Comprehension& comprehension);
  void check_qualifier(const resolved::Qualifier& qualifier);
  Type operator_type(Operator op);

  // ---- check_patterns.cpp
  bool check(const resolved::Pattern& pattern, Type expected, const Reason& reason);
  bool check_constructor(const resolved::Pattern& pattern, const resolved::ConstructorPattern& it,
                         Type expected, const Reason& reason);

  // ---- checker.cpp
  Type fresh() { return graph_.variable(level_); }
  std::vector<Type> fresh(std::size_t count);
  std::vector<Type> rigid(const Scheme& scheme);
  Type instance(const Scheme& scheme, std::span<const Type> values);
  Type constructor_type(resolved::ConId con);
  static Type literal_type(const LiteralValue& value);
  std::optional<Arrow> as_function(Type type, Span site);
  bool require(Mismatch mismatch);
  void report(Diagnostic diagnostic, std::vector<resolved::VarId> trusted = {});
  void distrust(resolved::VarId var);
  [[nodiscard]] bool is_specified(resolved::VarId var) const;
  [[nodiscard]] Scene scene() const {
    return {program_, sources_, typing_, binders_, first_local_};
  }

  const resolved::Program& program_;
  const Sources& sources_;
  Typing& typing_;
  TypeGraph& graph_;
  Unifier unifier_;
  Substituter substituter_;
  Declarations declarations_;
  Marks seen_;

  std::vector<Finding> findings_;
  std::vector<bool> breaks_specification_;  // By variable.
  std::vector<Binder> binders_;             // By variable.
  bool out_of_room_ = false;

  // Of the top-level definition that is being checked.
  Level level_ = kGround;
  Type first_local_;
  resolved::VarId global_;
  std::vector<resolved::TypeId> revealed_;
  std::vector<TypeDirected> type_directed_;
};

}  // namespace m2c::types
