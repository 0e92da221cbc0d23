// The rules of the grammar, which the parse_ files share. Private to this folder.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "frontend/syntax/cursor.h"
#include "frontend/syntax/tree.h"

namespace m2c::syntax {

// Each rule takes the tokens that it parses, or throws SyntaxError.
class Grammar {
 public:
  // `script` gets the nodes.
  Grammar(Cursor& in, Script& script) : in_(in), script_(script) {}

  Declaration declaration();
  RightHandSide command();

 private:
  // Binding powers, the loosest first.
  enum class Power : std::uint8_t;

  // Counts one level of recursion for as long as it lives, and refuses one too many.
  class Level {
   public:
    Level(std::size_t& depth, std::size_t limit, Span span);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    Level(Level&&) = delete;
    Level& operator=(Level&&) = delete;
    ~Level() { --depth_; }

   private:
    std::size_t& depth_;
  };
  Level nest();  // For a bracket, a prefix operator or a `where`.
  Level link();  // For an infix operator that groups to the right.

  // parse_script.cpp
  Declaration any_declaration();
  Include include();
  void bindings(Include& directive);
  Alias alias();
  Export exports();
  Free free();
  Foreign foreign();
  Name name(std::string_view wanted);

  // parse_definition.cpp
  Definition definition();
  Definition left_hand_side();
  RightHandSide right_hand_side(const Token& head);
  const Expr* guard();
  void note_if_absorbed();
  std::vector<Definition> where_clause(std::uint32_t head_column);

  // parse_expression.cpp
  const Expr* expression();
  const Expr* whole_pattern();
  const Expr* operation(Power least);
  const Expr* relations(const Expr* first);
  const Expr* operand();
  const Expr* application();
  const Expr* simple();
  const Expr* parenthesised();
  const Expr* bracketed();
  Qualifier qualifier();
  Exprs more_expressions(const Expr* first);
  [[nodiscard]] std::optional<Power> next_power() const;
  Expr* combine(const Token& op, const Expr* left, const Expr* right);
  Expr* make(Span span, Expr::Node node);

  // parse_type.cpp
  [[nodiscard]] std::optional<TokenKind> symbol_after_type_forms() const;
  Declaration specification();
  Synonym synonym();
  Algebraic algebraic();
  Abstype abstype();
  Signature signature();
  std::vector<TypeForm> type_forms();
  TypeForm type_form();
  TypeVariable type_variable();
  Construct construct();
  Field field(const Type* type);
  const Type* type_block();
  const Type* type();
  const Type* infix_type();
  const Type* applied_type();
  const Type* simple_type();
  const Type* make(Type type);

  Cursor& in_;
  Script& script_;
  std::size_t nesting_ = 0;
  std::size_t links_ = 0;
  // The first token of the left hand side being parsed, where `=` is not an operator; or null.
  const Token* left_start_ = nullptr;
  // The column of the last declaration or local definition to be finished.
  std::uint32_t sibling_column_ = 0;
  std::uint32_t sibling_where_column_ = 0;  // The margin of its `where`, if it has one.
  const AbsorbedLine* absorbed_ = nullptr;  // In the alternative being parsed.
};

// The name in a Name, Constructor, InfixName or InfixConstructor token.
[[nodiscard]] Name name_of(const Token& token);

}  // namespace m2c::syntax
