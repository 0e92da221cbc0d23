#include "backend_c/emit/call_depth.h"

#include <algorithm>

#include "frontend/support/components.h"

namespace m2c::emit {
namespace {

constexpr std::size_t kLongestUncheckedChain = 2;

}  // namespace

CallDepth::CallDepth(const gcode::Program& program) : tail_length_(program.functions.size()) {
  Graph tail_calls;
  for (const gcode::Function& function : program.functions) {
    std::vector<std::size_t>& callees = tail_calls.emplace_back();
    bool calls = false;
    gcode::for_each_instruction(function.code, [&](const gcode::Instruction& instruction) {
      const auto* tail_call = std::get_if<gcode::TailCall>(&instruction.node);
      if (tail_call != nullptr) callees.push_back(tail_call->function.index());
      calls |= std::holds_alternative<gcode::Call>(instruction.node);
    });
    is_leaf_.push_back(!calls && callees.empty());
  }
  for (const Component& component : components(tail_calls)) {
    const std::size_t caller = component.nodes.front();
    for (const std::size_t callee : tail_calls[caller]) {
      tail_length_[caller] = std::max(tail_length_[caller], tail_length_[callee] + 1);
    }
  }
}

bool CallDepth::call_needs_check(gcode::FunctionId callee) const {
  return !is_leaf_[callee.index()];
}

bool CallDepth::tail_call_needs_check(gcode::FunctionId callee) const {
  return tail_length_[callee.index()] >= kLongestUncheckedChain;
}

}  // namespace m2c::emit
