// A C function as the simulated stack leaves it: statements over C locals, with no G-stack yet.
//
// Which locals must be saved around a statement that can collect is known only when the whole
// function has been seen. liveness.h works that out, and writer.h then writes the C.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "frontend/core/core.h"

namespace m2c::emit {

using LocalId = Id<struct LocalTag>;
using PlaceId = Id<struct PlaceTag>;
using SymbolId = Id<struct SymbolTag>;
// A row of the simulator's trace, if one is kept (explain.h).
using RowId = Id<struct RowTag>;
// A node of the graph of CAFs that code may use (caf_uses.h).
using UsesId = Id<struct UsesTag>;

// A piece of C, and what it refers to.
struct Fragment {
  std::string text;
  std::vector<LocalId> locals;
  std::vector<SymbolId> symbols;
  std::vector<UsesId> uses;

  Fragment() = default;
  // NOLINTBEGIN(google-explicit-constructor): plain text is a fragment.
  Fragment(std::string plain) : text(std::move(plain)) {}
  Fragment(const char* plain) : text(plain) {}
  // NOLINTEND(google-explicit-constructor)
  Fragment& operator+=(const Fragment& more);
};
using Fragments = std::vector<Fragment>;

// `pattern`, with the next of `parts` in place of each `$`.
[[nodiscard]] Fragment compose(std::string_view pattern, const Fragments& parts);
[[nodiscard]] Fragment join(const Fragments& parts, const char* separator = ", ");

struct Local {
  std::string name;
  bool naked = false;   // A double.
  bool traced = false;  // It may point to a cell.
};

// What the rest of a function needs. Both are in order.
struct Live {
  std::vector<LocalId> locals;
  std::vector<UsesId> uses;

  [[nodiscard]] bool has(LocalId local) const;
  friend bool operator==(const Live&, const Live&) = default;
};

// Has no effect, so it is dropped if the local is not needed.
struct Define {
  LocalId local;
  Fragment value;
};
// Has an effect, and does not collect.
struct Perform {
  Fragment action;
};

// `function(ctx, sp, args...)`, which may collect.
struct Invocation {
  Fragment function;
  Fragments args;
  Fragments stacked;  // Go on the G-stack, at the callee's `sp`.
  // What is done with the result, if not just taken: a pattern for `compose`.
  std::string wrapper = "$";
};
struct Invoke {
  LocalId result;
  Invocation call;
  // If this holds, it has set the result and the call is not made.
  std::optional<Fragment> shortcut;
  bool in_place = false;    // The result is a local that exists already.
  bool unfinished = false;  // It may return a suspension or a tail call.
  bool checks_c_stack = false;
  bool checks_g_stack = false;
  Live after;
};

struct NewCell {
  LocalId local;
  std::string pointer;  // Makes a value of the cell's address: a pattern for `compose`.
  Fragments words;      // The header, then the fields.
};
// The cells may hold each other.
struct Allocate {
  std::vector<NewCell> cells;
  Live before;
};
// Sets the cell's local to `value` if every condition holds, and otherwise builds the cell.
struct Speculate {
  std::vector<LocalId> temporaries;  // The conditions set these.
  Fragments conditions;
  Fragment value;
  NewCell fallback;
  Live before;
};

struct Statement {
  std::variant<Define, Perform, Invoke, Allocate, Speculate> node;
  core::SiteId site;
  RowId row;
  bool dead = false;
};

struct Block;

struct Return {
  Fragments stacked;  // Go on the G-stack first.
  Fragment value;
  bool checks_c_stack = false;
};
struct Goto {
  PlaceId place;
  Fragments args;
};
struct Arm {
  Fragment test;  // A condition, or with a selector a constant. That of the last arm is ignored.
  std::unique_ptr<Block> body;
};
struct Choose {
  std::optional<Fragment> selector;
  std::vector<Arm> arms;
};

struct Block {
  std::vector<Statement> statements;
  std::variant<Return, Goto, Choose> exit;
  RowId first_row;
  RowId exit_row;
  std::vector<PlaceId> places;  // Those that it declares, outermost first.
};

struct Place {
  std::string name;
  std::vector<LocalId> params;
  std::unique_ptr<Block> body;
  Live live;  // On arrival, parameters included.
};

struct Routine {
  IdTable<LocalId, Local> locals;
  IdTable<PlaceId, Place> places;
  std::vector<LocalId> params;  // Those of the C function, after `ctx` and `sp`.
  bool is_entry = false;        // It is an m2_entry, and `params` is empty.
  bool naked_result = false;
  bool stacks_checked = false;  // By m2_eval, which is its only caller.
  core::SiteId site;
  Block body;

  [[nodiscard]] Fragment read(LocalId local) const;
};

}  // namespace m2c::emit
