// Turns every way in which a command can fail into a message and an exit status.
#pragma once

#include <functional>

namespace m2c::cli {

// Thrown once a script's errors have been printed.
struct ScriptRefused {};

// The result of `work`, or the status for its failure. Only toolchain::Interrupted passes through.
int reporting_faults(const std::function<int()>& work);

}  // namespace m2c::cli
