// How the toolchain fails.
#pragma once

#include <stdexcept>

namespace m2c::toolchain {

// A fault of the machine and not of the script, such as a full disk or a missing C compiler. The
// message is complete, and is meant for the user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace m2c::toolchain
