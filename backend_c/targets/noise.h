// Keeps an emulator's chatter out of the program's standard error, which it shares.
#pragma once

#include <string>
#include <thread>

#include "backend_c/toolchain/files.h"

namespace m2c::targets {

// While one lives, standard error passes through it, and loses its first line if that is `noise`.
// Standard output does so too if it is the same file, which keeps the two in order.
class NoiseFilter {
 public:
  explicit NoiseFilter(const std::string& noise);
  ~NoiseFilter();
  NoiseFilter(const NoiseFilter&) = delete;
  NoiseFilter& operator=(const NoiseFilter&) = delete;

 private:
  toolchain::Descriptor errors_;  // What standard error was.
  bool has_output_ = false;
  std::thread forwarder_;
};

}  // namespace m2c::targets
