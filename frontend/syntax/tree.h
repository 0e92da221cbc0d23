// The syntax tree: one script as it was written. Names are still text.
//
// A pattern is held as the expression that it looks like, because nothing tells the two apart until
// a later `=` or `<-`. The resolver decides whether it is one.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "frontend/source/diagnostics.h"
#include "frontend/source/span.h"
#include "frontend/syntax/literal.h"
#include "frontend/syntax/operators.h"

namespace m2c::syntax {

// Of a variable, a constructor or a type.
struct Name {
  std::string_view text;
  Span span;

  [[nodiscard]] bool is_constructor() const { return text[0] >= 'A' && text[0] <= 'Z'; }
};

// ---- Types.

struct Type;
using Types = std::vector<const Type*>;

struct TypeVariable {
  std::uint32_t stars = 1;
  Span span;
};
// `tree num`, and also `a $pair b`.
struct NamedType {
  Name name;
  Types arguments;
};
struct ListType {
  const Type* element = nullptr;
};
struct TupleType {
  Types elements;  // None, or at least two.
};
struct FunctionType {
  const Type* from = nullptr;
  const Type* to = nullptr;
};
struct Type {
  Span span;
  std::variant<TypeVariable, NamedType, ListType, TupleType, FunctionType> node;
};

// ---- Expressions and patterns.

struct Expr;
using Exprs = std::vector<const Expr*>;

struct Literal {
  const LiteralValue* value = nullptr;  // Owned by the tokens.
};
struct LastValue {};  // $$
// `f a b`, and also `a $f b` and `(a $f)`.
struct Apply {
  const Expr* function = nullptr;
  Exprs arguments;
};
// An operator with the operands that it was given: `a+b`, `(a+)`, `(+b)`, `(+)` or `#b`.
struct Operation {
  Operator op{};
  Span op_span;
  const Expr* left = nullptr;
  const Expr* right = nullptr;
};
// ($f b)
struct InfixSection {
  const Expr* function = nullptr;
  const Expr* right = nullptr;
};
// a < b <= c
struct Relations {
  std::vector<Operator> relations;  // At least two.
  Exprs operands;
};
struct List {
  Exprs elements;
};
struct Tuple {
  Exprs elements;  // None, or at least two.
};
struct Range {
  const Expr* first = nullptr;
  const Expr* second = nullptr;  // Optional.
  const Expr* last = nullptr;    // Optional.
};
// A filter `value`, a generator `patterns <- value`, or a recurrence `pattern <- value, next ..`.
struct Qualifier {
  Exprs patterns;
  const Expr* value = nullptr;
  const Expr* next = nullptr;
};
struct Comprehension {
  bool diagonal = false;
  const Expr* element = nullptr;
  std::vector<Qualifier> qualifiers;
};
// cell@value
struct Marked {
  Name cell;
  const Expr* value = nullptr;
};
struct Expr {
  using Node = std::variant<Name, Literal, Special, LastValue, Apply, Operation, InfixSection,
                            Relations, List, Tuple, Range, Comprehension, Marked>;

  Span span;                 // With its parentheses, if it has any.
  std::uint32_t height = 1;  // Of the tree below, which limits::kTreeDepth bounds.
  Node node;
};

// ---- Definitions.

struct Definition;

// A line that looks like a definition, but is indented so far that it continues the expression
// above, in which its `=` compares. That is allowed, and is taken as a slip if a name is undefined.
struct AbsorbedLine {
  std::vector<Name> names;  // Those left of the `=`: at least one.
  Diagnostic error;
};
struct Alternative {
  const Expr* value = nullptr;
  const Expr* guard = nullptr;  // Null if it always applies, which only the last one can.
  const AbsorbedLine* absorbed = nullptr;
};
struct RightHandSide {
  std::vector<Alternative> alternatives;
  std::vector<Definition> locals;
};
// One equation of a function, or the definition of a pattern's variables.
struct Definition {
  Span span;  // Of the left hand side.
  std::optional<Name> function;
  Exprs patterns;  // The function's parameters, or else the one pattern.
  RightHandSide body;
  // If it is indented as if to join a `where` that has ended, the column that it would need.
  std::uint32_t column_to_be_local = 0;
};

// ---- The other declarations.

// tree * **
struct TypeForm {
  Name name;
  std::vector<TypeVariable> parameters;
};

// a, b :: num
struct Specification {
  std::vector<Name> names;
  const Type* type = nullptr;
};
// a *, b :: type
struct Placeholders {
  std::vector<TypeForm> forms;
};
struct Signature {
  std::vector<TypeForm> types;
  std::vector<Specification> values;
};
struct Synonym {
  TypeForm form;
  const Type* body = nullptr;
};
struct Field {
  const Type* type = nullptr;
  bool strict = false;
};
struct Construct {
  Name name;
  std::vector<Field> fields;
};
struct Algebraic {
  TypeForm form;
  std::vector<Construct> constructs;
};
struct Abstype {
  Signature signature;
};

struct Path {
  std::string text;
  bool in_library = false;  // Written <text>.
  Span span;
};
struct ValueBinding {
  Name name;
  const Expr* value = nullptr;
};
// `new/old`, or `-old`.
struct Alias {
  std::optional<Name> new_name;
  Name old_name;
};
struct Include {
  Path path;
  std::vector<Synonym> type_bindings;
  std::vector<ValueBinding> value_bindings;
  std::vector<Alias> aliases;
};
struct Export {
  Span span;               // Of the word.
  bool own_names = false;  // `+`
  std::vector<Name> names;
  std::vector<Path> files;
  std::vector<Name> withheld;  // `-name`
};
struct Free {
  Span span;  // Of the word.
  Signature signature;
};
struct Foreign {
  std::string c_name;  // Or a whole prototype.
  Name name;
  const Type* type = nullptr;
};

using Declaration = std::variant<Definition, Specification, Placeholders, Synonym, Algebraic,
                                 Abstype, Include, Export, Free, Foreign>;

// A script, and the owner of its nodes. The tokens and the sources must outlive it.
struct Script {
  Script() = default;
  Script(Script&&) = default;
  Script& operator=(Script&&) = default;
  Script(const Script&) = delete;
  Script& operator=(const Script&) = delete;
  ~Script() = default;

  std::vector<Declaration> declarations;  // Without those that have a syntax error.
  // What those may have declared. To call such a name undefined would report one mistake twice.
  std::vector<std::string_view> lost_names;
  bool lost_unknown_names = false;  // As when an %include has a syntax error.

  std::deque<AbsorbedLine> absorbed_lines;
  std::deque<Expr> expr_nodes;
  std::deque<Type> type_nodes;
};

}  // namespace m2c::syntax
