// The oracle: graph reduction of Core by template instantiation (book ch. 11, 12).
//
// Applying a function builds a copy of its body, with the arguments in place of the parameters,
// and the root of the redex is overwritten with an indirection to the result. It is written to be
// plainly right, and uses nothing of the optimiser, the back end or the runtime.
#pragma once

#include <cstddef>
#include <deque>
#include <set>
#include <string>
#include <string_view>

#include "tests/property/oracle/graph.h"

namespace m2c::oracle {

class Reducer {
 public:
  // After `steps` reductions, whatever is being evaluated has no result.
  Reducer(const core::Program& program, std::size_t steps);

  // Reduces a global to weak head normal form, for its effects.
  void run(core::VarId global);
  // The value of a global of type [char], in UTF-8.
  [[nodiscard]] std::string text_of(core::VarId global);
  // Notes the first argument, an integer, of each call of the global function with this name.
  void trace(std::string_view function);

  [[nodiscard]] const std::string& output() const { return output_; }
  [[nodiscard]] const std::set<long>& traced() const { return traced_; }

 private:
  // reducer.cpp
  template <typename Content>
  Node* make(Content content) {
    return &nodes_.emplace_back(Node{std::move(content)});
  }
  const Environment* bind(core::VarId var, Node* node, const Environment* outer);
  Node* look_up(core::VarId var, const Environment* environment);
  Node* instantiate(const core::Expr& expr, const Environment* environment);
  Nodes instantiate(const core::Exprs& exprs, const Environment* environment);
  Node* instantiate(const core::Constant& constant);
  Node* instantiate(const core::Let& let, const Environment* outer);
  Node* instantiate(const core::Join& join, const Environment* outer);
  void spend_step();
  Node* evaluate(Node* node);
  Node* reduce(const Application& application);
  Node* reduce(const Choice& redex);

  // primitives.cpp
  Node* reduce(const Operation& operation);
  int compare(Node* a, Node* b);
  void force(Node* node);
  Node* boolean(bool value);
  Node* prepend(std::u32string_view characters, Node* rest);
  void write(Node* list, std::string& text);

  const core::Program& program_;
  std::size_t steps_left_;
  std::size_t depth_ = 0;
  std::deque<Node> nodes_;
  std::deque<Environment> environments_;
  std::vector<const core::Expr*> global_templates_;  // Both by VarId.
  Nodes globals_;
  std::string output_;
  const core::Expr* traced_body_ = nullptr;
  std::set<long> traced_;
};

}  // namespace m2c::oracle
