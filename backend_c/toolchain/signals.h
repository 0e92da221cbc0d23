// Ctrl-C and its relatives, turned into an exception while there is something to clean up.
#pragma once

#include <exception>

namespace m2c::toolchain {

// Whoever catches this last should end the process by the same signal.
class Interrupted : public std::exception {
 public:
  explicit Interrupted(int signal) : signal_(signal) {}
  [[nodiscard]] int signal() const { return signal_; }
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }

 private:
  int signal_;
};

// While one of these exists, a signal that would end the process is only noted. When the last one
// goes, a noted signal that no exception has reported takes its usual effect.
class DeferSignals {
 public:
  DeferSignals();
  ~DeferSignals();
  DeferSignals(const DeferSignals&) = delete;
  DeferSignals& operator=(const DeferSignals&) = delete;
};

// Throws Interrupted if a signal has been noted, and forgets the signal.
void throw_if_interrupted();

}  // namespace m2c::toolchain
