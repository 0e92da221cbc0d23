// Resolves the names in definitions, patterns and expressions. Private to this folder.
//
// A group of definitions, at the top level or after `where`, takes two passes, because its names
// are in scope throughout: declare() binds them all, and define() resolves the right hand sides.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "frontend/modules/module.h"

namespace m2c::modules {

// The equations of one function, or one definition of a pattern, after the first pass.
struct Declared {
  std::vector<const syntax::Definition*> equations;
  std::vector<resolved::VarId> vars;           // The function, or what the pattern binds.
  const resolved::Pattern* pattern = nullptr;  // Null for a function.
};

class BodyResolver {
 public:
  BodyResolver(Module& module, Context& context) : module_(module), context_(context) {}

  // `origin` is Global or Local.
  std::vector<Declared> declare(const std::vector<const syntax::Definition*>& definitions,
                                resolved::Origin origin);
  resolved::Definition define_global(const Declared& declared);
  // For a free name's binding, or a command. `last_value` is what `$$` stands for, if anything.
  resolved::Definition define_as(resolved::VarId var, Span span, const syntax::RightHandSide& body,
                                 resolved::VarId last_value = {});

 private:
  using ExprNode = decltype(resolved::Expr::node);
  using PatternNode = decltype(resolved::Pattern::node);

  // The patterns of one left hand side or generator, in which a name may be repeated.
  struct Binder {
    resolved::Origin origin{};
    resolved::VarId group_start;  // Variables from here on were bound by this `where`.
    resolved::VarId start;        // And from here on, by these patterns.
    std::vector<resolved::VarId> vars{};
  };
  // What a cell holds: a constructor, or else a tuple, or else (with no size) a `:`.
  struct Shape {
    resolved::ConId constructor;
    std::size_t tuple_size = 0;
    friend bool operator==(const Shape&, const Shape&) = default;
  };
  struct Cell {
    std::optional<Shape> shape;  // Nothing if its pattern has an error.
    Span pattern;
  };

  // resolve_definition.cpp
  resolved::Definition define(const Declared& declared);
  resolved::Equation equation(const syntax::Definition& definition);
  resolved::RightHandSide right_hand_side(const syntax::RightHandSide& body);
  resolved::Alternative resolve_alternative(const syntax::Alternative& alternative);
  const resolved::Expr* whole_expression(const syntax::Expr* expr);
  void warn_of_unused(const std::vector<Declared>& locals);
  [[nodiscard]] bool always_applies(const resolved::Equation& equation) const;
  [[nodiscard]] Binder new_binder(resolved::Origin origin) const;
  resolved::VarId bind(const syntax::Name& name, Binder& binder);
  [[nodiscard]] resolved::VarId find_local(std::string_view name) const;
  void unbind_to(std::size_t count);
  void start_global(std::span<const syntax::Definition* const> equations);

  // resolve_pattern.cpp
  const resolved::Pattern* pattern(const syntax::Expr& expr, Binder& binder);
  resolved::Patterns patterns(const syntax::Exprs& exprs, Binder& binder);
  PatternNode pattern_node(const syntax::Expr& expr, Binder& binder);
  PatternNode name_pattern(const syntax::Name& name, Binder& binder);
  PatternNode applied_pattern(const syntax::Expr& expr, Binder& binder);
  PatternNode operator_pattern(const syntax::Operation& operation, Span span, Binder& binder);
  PatternNode marked_pattern(const syntax::Marked& marked, Binder& binder);
  PatternNode bad_pattern(Span span, std::string message, const syntax::Exprs& parts,
                          Binder& binder);
  [[nodiscard]] bool is_irrefutable(const resolved::Pattern& pattern) const;

  // resolve_expression.cpp
  const resolved::Expr* expression(const syntax::Expr* expr);  // Null gives null.
  resolved::Exprs expressions(const syntax::Exprs& exprs);
  const resolved::Expr* make(Span span, ExprNode node);
  ExprNode convert(const syntax::Name& name);
  ExprNode convert(const syntax::Operation& operation);
  ExprNode convert(const syntax::Comprehension& comprehension);
  ExprNode convert(const syntax::Marked& marked);
  ExprNode last_value(Span span);
  void add_qualifiers(const syntax::Qualifier& qualifier, std::vector<resolved::Qualifier>& into);
  [[nodiscard]] std::optional<Shape> shape_built_by(const resolved::Expr& value) const;

  // resolve_name.cpp
  // A variable or a constructor. If there is none, says why and what may have been meant.
  std::optional<resolved::Entity> find_value(const syntax::Name& name);
  [[nodiscard]] const syntax::AbsorbedLine* absorbed_definition_of(std::string_view name) const;
  void advise_on_undefined(const syntax::Name& name, Diagnostic& error) const;

  Module& module_;
  Context& context_;

  // The variables that each name has stood for, the innermost last; and the names in binding order.
  std::unordered_map<std::string_view, std::vector<resolved::VarId>> locals_;
  std::vector<std::string_view> bound_;
  std::unordered_map<resolved::VarId, Cell> cells_;
  std::unordered_set<resolved::VarId> unused_;         // Local definitions.
  std::unordered_set<resolved::VarId> being_defined_;  // A local's uses of itself do not count.

  // About the top-level definition in hand.
  std::span<const syntax::Definition* const> equations_;
  std::unordered_set<std::string_view> reported_names_;
  resolved::VarId last_value_;
  std::size_t errors_before_ = 0;
  const syntax::Operation* difference_ =
      nullptr;  // The last `--`, which may be meant as a comment.
  // Set when an expression turns out not to be Miranda, so that the rest of it gives no errors.
  bool muted_ = false;
};

}  // namespace m2c::modules
