#include "backend_c/toolchain/signals.h"

#include <array>
#include <atomic>
#include <csignal>

namespace m2c::toolchain {
namespace {

constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};

std::atomic<int> noted_signal{0};
int deferrals = 0;
std::array<struct sigaction, kEndingSignals.size()> usual_actions;

void note_signal(int signal) { noted_signal = signal; }

}  // namespace

DeferSignals::DeferSignals() {
  if (deferrals++ > 0) return;
  struct sigaction action {};
  action.sa_handler = note_signal;
  for (std::size_t i = 0; i < kEndingSignals.size(); ++i) {
    sigaction(kEndingSignals[i], nullptr, &usual_actions[i]);
    if (usual_actions[i].sa_handler != SIG_IGN) sigaction(kEndingSignals[i], &action, nullptr);
  }
}

DeferSignals::~DeferSignals() {
  if (--deferrals > 0) return;
  for (std::size_t i = 0; i < kEndingSignals.size(); ++i) {
    sigaction(kEndingSignals[i], &usual_actions[i], nullptr);
  }
  if (const int signal = noted_signal.exchange(0)) std::raise(signal);
}

void throw_if_interrupted() {
  if (const int signal = noted_signal.exchange(0)) throw Interrupted(signal);
}

}  // namespace m2c::toolchain
