// Core's constructors for those of the script.
#pragma once

#include <vector>

#include "frontend/core/core.h"
#include "frontend/modules/resolved.h"

namespace m2c::lowering {

// Declares a type in Core when one of its constructors is first asked for.
class Constructors {
 public:
  Constructors(const resolved::Program& source, core::Program& program);

  core::ConId operator[](resolved::ConId con);
  // `()` for no fields.
  core::ConId tuple(std::size_t size) { return size == 0 ? core::kUnit : program_.tuple(size); }

 private:
  const resolved::Program& source_;
  core::Program& program_;
  std::vector<core::ConId> declared_;
};

}  // namespace m2c::lowering
