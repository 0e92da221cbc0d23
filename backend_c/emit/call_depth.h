// Which direct calls must first check the C stack. The runtime leaves room for a few frames beyond
// the last check, so a call needs none if it cannot lead far.
#pragma once

#include <cstddef>
#include <vector>

#include "backend_c/gcode/gcode.h"

namespace m2c::emit {

class CallDepth {
 public:
  explicit CallDepth(const gcode::Program& program);

  [[nodiscard]] bool call_needs_check(gcode::FunctionId callee) const;
  // A C compiler need not reuse the frame for a tail call.
  [[nodiscard]] bool tail_call_needs_check(gcode::FunctionId callee) const;

 private:
  std::vector<bool> is_leaf_;             // It makes no direct call.
  std::vector<std::size_t> tail_length_;  // Of the longest chain of tail calls from it.
};

}  // namespace m2c::emit
