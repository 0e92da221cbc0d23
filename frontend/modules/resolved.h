// The resolved program: the standard environment and every script, flattened, each name an id.
//
// Later stages may rely on this, even after errors:
//   - each variable is bound once in the whole program, and no node has two parents;
//   - constructors in patterns, and typenames, have exactly their number of arguments;
//   - no synonym leads back to itself, even through the representations of one abstype (those of
//     different abstypes may mention each other);
//   - the body of a type declaration uses only the declaration's own type variables.
// What could not be parsed or resolved has been reported and stands as `Invalid`, which has any
// type. So a program with errors can be type-checked, but not compiled.
//
// A script with %free is copied for each %include of it. In a copy, a free type is a Synonym for
// its binding, and a free value is a global with a specification, defined as its binding. In a main
// script they are a Placeholder and a global of origin Free.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "frontend/core/primitives.h"
#include "frontend/source/span.h"
#include "frontend/support/id.h"
#include "frontend/syntax/literal.h"
#include "frontend/syntax/operators.h"

namespace m2c::resolved {

using VarId = Id<struct VarTag>;
using ConId = Id<struct ConTag>;
using TypeId = Id<struct TypeTag>;
// Expressions and patterns are numbered from 0, so that a stage can keep tables about them.
using ExprId = Id<struct ExprTag>;
using PatternId = Id<struct PatternTag>;

struct Invalid {};

// ---- Types, as written.

struct Type;
using Types = std::vector<const Type*>;

struct TypeVariable {
  std::uint32_t stars = 1;
};
struct NamedType {
  TypeId id;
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
  std::variant<Invalid, TypeVariable, NamedType, ListType, TupleType, FunctionType> node;
};

// ---- Patterns.

struct Pattern;
using Patterns = std::vector<const Pattern*>;

struct BindPattern {
  VarId var;
};
// A later occurrence of a variable in one left hand side: matches a value equal to the first.
struct RepeatPattern {
  VarId var;
};
struct LiteralPattern {
  LiteralValue value;  // Never a float.
};
struct ConstructorPattern {
  ConId con;
  Patterns fields;
};
struct ConsPattern {
  const Pattern* head = nullptr;
  const Pattern* tail = nullptr;
};
struct ListPattern {
  Patterns elements;
};
struct TuplePattern {
  Patterns elements;  // None, or at least two.
};
// p+k
struct PlusPattern {
  const Pattern* rest = nullptr;
  IntegerLiteral amount;  // Not negative.
};
// v@p names the cell that p matches: a ConsPattern, a TuplePattern or a ConstructorPattern, with
// fields. `cell` is an ordinary variable for the whole value, which Update may also name.
struct MarkedPattern {
  VarId cell;
  const Pattern* pattern = nullptr;
};
// Stands for a pattern with an error. Its parts have any types, and may bind variables.
struct InvalidPattern {
  Patterns parts;
};
struct Pattern {
  PatternId id;
  Span span;
  std::variant<InvalidPattern, BindPattern, RepeatPattern, LiteralPattern, ConstructorPattern,
               ConsPattern, ListPattern, TuplePattern, PlusPattern, MarkedPattern>
      node;
};

// ---- Expressions.

struct Expr;
using Exprs = std::vector<const Expr*>;

struct Variable {
  VarId id;
};
struct Constructor {
  ConId id;
};
struct Literal {
  LiteralValue value;
};
struct SpecialValue {
  Special which{};
};
// `f a b`, and also `a $f b`. The function is itself an Apply only if it was in parentheses.
struct Apply {
  const Expr* function = nullptr;
  Exprs arguments;  // At least one.
};
// An operator with the operands that it was given: `a+b`, `(a+)`, `(+b)` or `(+)`. A prefix
// operator has no `left`: `#xs` or `(#)`. The section `($f b)` is InfixSection.
struct Operation {
  Operator op{};
  Span op_span;
  const Expr* left = nullptr;
  const Expr* right = nullptr;
};
// `($f b)`: the function that takes a to `f a b`.
struct InfixSection {
  const Expr* function = nullptr;
  const Expr* right = nullptr;
};
// `a < b <= c`: two or more relations, and one operand more. A single relation is an Operation.
struct Relations {
  std::vector<Operator> relations;
  Exprs operands;
};
struct List {
  Exprs elements;
};
struct Tuple {
  Exprs elements;  // None, or at least two.
};
// [first, second .. last]
struct Range {
  const Expr* first = nullptr;
  const Expr* second = nullptr;  // Optional.
  const Expr* last = nullptr;    // Optional.
};
// `p <- list`. The script's `a, b <- list` is two of these.
struct Generator {
  const Pattern* pattern = nullptr;
  const Expr* list = nullptr;
};
// `p <- first, next ..`, where `next` is in the scope of p.
struct Recurrence {
  const Pattern* pattern = nullptr;
  const Expr* first = nullptr;
  const Expr* next = nullptr;
};
struct Filter {
  const Expr* condition = nullptr;
};
using Qualifier = std::variant<Generator, Recurrence, Filter>;
struct Comprehension {
  bool diagonal = false;  // Written with `//`.
  const Expr* element = nullptr;
  std::vector<Qualifier> qualifiers;  // At least one.
};
// v@(value) builds `value` in the cell that a MarkedPattern named. `value` is a whole application
// of that pattern's constructor: an Apply of a Constructor, an Operation of Cons, or a Tuple.
struct Update {
  VarId cell;
  Span cell_span;
  const Expr* value = nullptr;
};
struct Expr {
  ExprId id;
  Span span;  // With its parentheses, if it has any.
  std::variant<Invalid, Variable, Constructor, Literal, SpecialValue, Apply, Operation,
               InfixSection, Relations, List, Tuple, Range, Comprehension, Update>
      node;
};

// ---- Definitions.

struct Definition;

struct Alternative {
  const Expr* value = nullptr;
  const Expr* guard = nullptr;  // Null if it always applies, which only the last one can.
};
struct RightHandSide {
  std::vector<Alternative> alternatives;  // At least one.
  std::vector<Definition> locals;         // In source order, and all in scope of each other.
};
struct Equation {
  Span span;  // Of the left hand side.
  Patterns parameters;
  RightHandSide body;
};
// Equations may differ in their number of parameters, which may be none.
struct FunctionDefinition {
  VarId var;
  std::vector<Equation> equations;  // At least one.
};
struct PatternDefinition {
  const Pattern* pattern = nullptr;
  std::vector<VarId> vars;  // Those that the pattern binds.
  RightHandSide body;
};
struct Definition {
  Span span;  // Of the first left hand side.
  std::variant<FunctionDefinition, PatternDefinition> node;
};

// ---- What the ids stand for.

enum class Origin : std::uint8_t {
  Parameter,  // Bound by a pattern of an equation or a generator.
  Local,      // Defined in a `where`.
  Global,     // Defined by one of Program::definitions.
  // The rest are globals that have a specification and no definition.
  Unimplemented,  // Specified but not defined: an error if it is evaluated.
  Free,           // In the %free of the main script.
  Primitive,
  Foreign,  // %foreign "c_name" name :: type
};

struct VarInfo {
  std::string name;  // As its own script has it.
  Span span;         // The name, where it is first bound.
  Origin origin = Origin::Parameter;
  bool standard = false;  // Belongs to the standard environment.
  const Type* specification = nullptr;
  // The abstract types whose signature has this name. Its definition sees their representations.
  std::vector<TypeId> implements;
  core::Prim primitive{};  // If Origin::Primitive.
  std::string c_name;      // If Origin::Foreign: the directive's string, not yet checked.

  [[nodiscard]] bool is_global() const { return origin >= Origin::Global; }
};

struct Field {
  const Type* type = nullptr;
  bool strict = false;
};
struct ConInfo {
  std::string name;  // As `show` prints it: under its alias, if it has one.
  Span span;
  TypeId type;
  std::vector<Field> fields;
};

struct Builtin {};  // num and char
struct Placeholder {};
struct Algebraic {
  std::vector<ConId> constructors;
};
struct Synonym {
  const Type* body = nullptr;
};
struct Abstract {
  const Type* representation = nullptr;  // Invalid if the script gives none.
  std::vector<VarId> signature;
  VarId show;  // `showfoo`, if the signature has that name; its type is not yet checked.
};
struct TypeInfo {
  std::string name;  // Under its alias, if it has one.
  Span span;
  std::vector<std::uint32_t> parameters;  // The stars of each.
  std::variant<Placeholder, Builtin, Algebraic, Synonym, Abstract> definition;
  bool standard = false;
};

// What every program starts with.
inline constexpr TypeId kNum{0};
inline constexpr TypeId kChar{1};
inline constexpr TypeId kBool{2};
inline constexpr ConId kFalse{0};
inline constexpr ConId kTrue{1};

using Entity = std::variant<VarId, ConId, TypeId>;
using Names = std::map<std::string, Entity, std::less<>>;

// A whole program, and the owner of its nodes.
struct Program {
  Program() = default;
  Program(Program&&) = default;
  Program& operator=(Program&&) = default;
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() = default;

  IdTable<VarId, VarInfo> vars;
  IdTable<ConId, ConInfo> constructors;
  IdTable<TypeId, TypeInfo> types;
  // The standard environment's first, and a script's after those of the scripts it includes.
  std::vector<Definition> definitions;

  FileId main_file;  // Not valid if there is no script.
  Names standard;    // The standard environment, with its private part and the primitives.
  Names scope;       // All that the main script can name, such as `main`.
  Names exports;     // What a script that included the main script would get.
  VarId expression;  // A global defined as the expression given to the loader, if there was one.

  // Indexed by ExprId and PatternId.
  std::deque<Expr> expr_nodes;
  std::deque<Pattern> pattern_nodes;
  std::deque<Type> type_nodes;
};

}  // namespace m2c::resolved
