// The compiler's stages recurse as deep as a script is nested (frontend/source/limits.h), which is
// more than a process's usual stack allows.
#pragma once

#include <functional>

namespace m2c::cli {

// Calls `work`, which must not throw, on a thread with a large stack, and returns its result.
// Signals go to that thread. If a limit on memory leaves the stack too small for the work, the
// process ends with a message.
int call_on_large_stack(const std::function<int()>& work);

}  // namespace m2c::cli
