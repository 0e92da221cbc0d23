// Functions that are built from a type, as `show` and `readvals` are.
//
// A type may be nested (`t * ::= T (t [*])`), so a declaration gets one function that takes those
// for its parameters, rather than one for each use. Every other shape with parts gets a function
// that passes them on, which keeps the code as small as the graph of the type.
#pragma once

#include <string>
#include <unordered_map>
#include <utility>

#include "frontend/lower/context.h"

namespace m2c::lowering {

class Dictionaries {
 public:
  Dictionaries(Context& context, std::string prefix)
      : context_(context), prefix_(std::move(prefix)) {}
  Dictionaries(const Dictionaries&) = delete;
  Dictionaries& operator=(const Dictionaries&) = delete;
  virtual ~Dictionaries() = default;

  // The function for `shape`, applied to `args`. `given` are those for its Parameters.
  core::Expr* call(Shape shape, const core::Vars& given, core::Exprs args = {});

 protected:
  // The function for a shape that the standard environment has ready, or null.
  virtual core::Expr* built_in(Shape shape) = 0;
  // The function for any other shape, as a Lambda.
  virtual core::Expr* derive(Shape shape, const core::Vars& given) = 0;

  Context& context() { return context_; }
  core::Program& program() { return context_.program; }

 private:
  Context& context_;
  std::string prefix_;
  std::unordered_map<Shape, core::VarId> functions_;
};

}  // namespace m2c::lowering
