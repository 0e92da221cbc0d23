// The Miranda half of the standard environment, built into the binary.
#pragma once

#include "frontend/modules/load.h"

namespace m2c {

// stdenv.m is the public text, and the other scripts of this folder, joined, the private one.
[[nodiscard]] StandardEnvironment standard_environment();

}  // namespace m2c
