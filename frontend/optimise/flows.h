// Where the arguments of top-level functions go, which says whether a specialised copy would gain.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "frontend/core/core.h"
#include "frontend/optimise/globals.h"

namespace m2c::opt {

struct Parameter {
  core::VarId function;
  std::size_t position = 0;
  friend auto operator<=>(const Parameter&, const Parameter&) = default;
};

// Answers on demand, from the definitions as they then stand.
class Flows {
 public:
  explicit Flows(const Globals& globals) : globals_(globals) {}

  // It is applied, here or by a function that it is passed to.
  [[nodiscard]] bool is_applied(Parameter parameter);
  // It is taken apart, is never needed whole, and the function calls itself with a new one.
  [[nodiscard]] bool is_rebuilt(Parameter parameter);
  [[nodiscard]] bool is_matched(Parameter parameter);
  // A recursion walks along it, and uses each cell once at most.
  [[nodiscard]] bool is_consumed(Parameter parameter);
  // It yields constructors one after another, each with a call that makes the next.
  [[nodiscard]] bool is_producer(const core::Expr& expr) const;
  // Some path through it ends in a known function that waits for arguments.
  [[nodiscard]] bool makes_function(core::VarId function) const;

  void forget(core::VarId function);

 private:
  struct Flow {
    bool applied = false;
    bool matched = false;
    bool whole = false;
    bool rebuilt = false;
    std::vector<Parameter> passed_to;
    std::vector<Parameter> consumed_by;  // Of it, or of one of its fields.
  };
  class Tracer;

  const Flow& flow(Parameter parameter);
  bool is_applied(Parameter parameter, std::set<Parameter>& seen);
  bool is_consumed(Parameter parameter, std::vector<Parameter>& path, int& steps);
  bool is_producer(const core::Expr& expr, bool built, std::set<core::VarId>& seen) const;
  bool makes_function(core::VarId function, int& steps) const;

  const Globals& globals_;
  std::unordered_map<core::VarId, std::unordered_map<std::size_t, Flow>> flows_;
};

}  // namespace m2c::opt
