// A script taken through the optimiser, and questions about the result.
#pragma once

#include <cstddef>
#include <set>
#include <string>

#include "frontend/core/core.h"
#include "frontend/optimise/optimise.h"

namespace m2c::test {

// The root is `f`. Every pass is checked.
class Optimised {
 public:
  explicit Optimised(const std::string& script, std::set<std::string, std::less<>> disabled = {},
                     OptimiseLevel level = OptimiseLevel::kO2);

  [[nodiscard]] const core::Program& program() const { return program_; }
  [[nodiscard]] std::string text() const;

  // Counts over the whole program.
  [[nodiscard]] std::size_t definitions(const std::string& name) const;
  [[nodiscard]] std::size_t primitives(core::Prim op) const;
  [[nodiscard]] std::size_t cells(const std::string& constructor) const;
  [[nodiscard]] std::size_t matches(const std::string& constructor) const;
  [[nodiscard]] std::size_t suspensions() const;
  [[nodiscard]] std::size_t selections() const;
  [[nodiscard]] std::size_t unknown_calls() const;
  [[nodiscard]] std::size_t loops() const;

  // Of the last definition of this name, which is its worker if it has one: `!` for a parameter
  // that is passed by value, `_` for any other.
  [[nodiscard]] std::string parameters(const std::string& name) const;

 private:
  core::Program program_;
};

}  // namespace m2c::test
