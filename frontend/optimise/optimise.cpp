#include "frontend/optimise/optimise.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "frontend/core/check.h"
#include "frontend/optimise/call_graph.h"

namespace m2c {

void optimise(core::Program& program, const OptimiseOptions& options) {
  opt::drop_unreachable(program);
  if (!options.check) return;
  if (const auto fault = core::check(program)) throw std::logic_error("lowering: " + *fault);
}

}  // namespace m2c
