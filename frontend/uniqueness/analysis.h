// The walk that relates attributes. definitions.cpp and expressions.cpp each hold a part of it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "frontend/uniqueness/shapes.h"
#include "frontend/uniqueness/uniqueness.h"
#include "frontend/uniqueness/uses.h"

namespace m2c::uniqueness {

class Analysis {
 public:
  Analysis(const resolved::Program& program, const types::Typing& typing, Callers callers);

  // At most one for each shared variable in each top-level group.
  std::vector<Violation> run() &&;

 private:
  struct Binding {
    ShapeId shape;
    std::size_t depth = 0;           // The repeaters around its definition.
    Vertex first;                    // The first made for its group. Valid once that is complete.
    std::optional<Summary> summary;  // Made when first needed: that takes a search of the group.
    bool is_function = false;        // Defined with parameters.
    bool exported = false;
  };
  // A function or a generator: what is inside it may be evaluated many times.
  struct Repeater {
    Vertex repeats;  // Holds if it is. Not valid for a generator or a global, which always may be.
    Span span;
    Cause::Kind kind = Cause::Kind::InLoop;
  };
  // A function's shape, taken apart.
  struct Signature {
    std::vector<ShapeId> parameters;
    std::vector<ShapeId> results;  // After no argument, after one, and so on.
    Vertex repeats;                // Holds if its free variables may be used many times.
  };

  // ---- definitions.cpp
  void summarise_builtin(resolved::VarId var);
  void analyse_group(const types::Group& group);
  void analyse_function(const resolved::Definition& definition);
  void analyse_body(const resolved::RightHandSide& body, ShapeId result);
  void bind(const resolved::Pattern& pattern, ShapeId shape);
  const Summary& summary_of(resolved::VarId var);
  void export_variable(resolved::VarId var);
  bool collect_violations();
  Signature signature(ShapeId function, std::size_t arity);
  void capture(Vertex repeats, ShapeId value);

  // ---- expressions.cpp
  ShapeId analyse(const resolved::Expr& expr);
  ShapeId analyse_variable(const resolved::Expr& expr, resolved::VarId var);
  ShapeId analyse_constructor(const resolved::Expr& expr, resolved::ConId con);
  ShapeId analyse_special(const resolved::Expr& expr, Special which);
  ShapeId analyse_call(const resolved::Expr& expr, const resolved::Apply& call);
  ShapeId analyse_section(const resolved::Expr& expr, const resolved::InfixSection& section);
  ShapeId analyse_operation(const resolved::Expr& expr, const resolved::Operation& operation);
  ShapeId analyse_comprehension(const resolved::Expr& expr,
                                const resolved::Comprehension& comprehension);
  ShapeId analyse_update(const resolved::Expr& expr, const resolved::Update& update);
  ShapeId own_copy(const resolved::Expr& expr);
  void operate(Operator op, ShapeId left, ShapeId right, ShapeId result, Span site);
  ShapeId apply(ShapeId function, ShapeId argument, Span site);
  ShapeId take(ShapeId container, std::size_t part, Span site);
  void store(ShapeId value, ShapeId container, std::size_t part, Span site);
  void note_sharing(const resolved::Expr& use, resolved::VarId var, Span span, Vertex shared,
                    Vertex copied);

  const resolved::Program& program_;
  const types::Typing& typing_;
  Callers callers_;
  Overlaps overlaps_;
  FlowGraph graph_;
  Shapes shapes_;
  std::vector<Binding> bindings_;  // By variable.
  std::vector<Repeater> repeaters_;
  bool has_show_functions_ = false;
  Vertex first_of_group_;  // The first vertex made for the current top-level group.
  std::vector<Violation> violations_;
};

}  // namespace m2c::uniqueness
