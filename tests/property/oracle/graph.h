// The graph that the oracle reduces (book ch. 10). Nothing in it is ever collected.
#pragma once

#include <gmpxx.h>

#include <stdexcept>
#include <variant>
#include <vector>

#include "frontend/core/core.h"

namespace m2c::oracle {

// The program has no result: it fails, or it needs more than the oracle will spend.
class NoResult : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Node;
using Nodes = std::vector<Node*>;

// The nodes that a template's free variables stand for, innermost first.
struct Environment {
  core::VarId var;
  Node* node = nullptr;
  const Environment* outer = nullptr;
};

// ---- Values

using Number = std::variant<mpz_class, double>;
struct Data {
  core::ConId con;
  Nodes fields;
};
struct Function {
  const core::Vars* params = nullptr;
  const core::Expr* body = nullptr;
  const Environment* environment = nullptr;
  Nodes args;  // Fewer than the parameters.
};

// ---- Redexes, and what they are overwritten with

struct Application {
  Node* function = nullptr;
  Nodes args;
};
struct Operation {
  core::Prim op{};
  Nodes args;
};
// Only the alternative that is chosen is instantiated.
struct Choice {
  const core::Case* choice = nullptr;
  const Environment* environment = nullptr;
};
struct Indirection {
  Node* target = nullptr;
};
struct BlackHole {};

struct Node {
  std::variant<BlackHole, Number, core::Character, const core::Text*, core::SiteId, Data, Function,
               Application, Operation, Choice, Indirection>
      content;

  template <typename Content>
  [[nodiscard]] const Content* as() const {
    return std::get_if<Content>(&content);
  }
  // Throws std::bad_variant_access if a pass has made the program ill-typed.
  template <typename Content>
  [[nodiscard]] const Content& get() const {
    return std::get<Content>(content);
  }
};

}  // namespace m2c::oracle
