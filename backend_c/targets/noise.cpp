#include "backend_c/targets/noise.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace m2c::targets {
namespace {

bool is_same_file(int a, int b) {
  struct stat first {};
  struct stat second {};
  return fstat(a, &first) == 0 && fstat(b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

// If `to` fails, `from` is closed, and so its writer fails in turn.
void forward_without(std::string line, toolchain::Descriptor from, int to) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  std::string held;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = read(from.number(), block.data(), block.size())) > 0;) {
    held.append(block.data(), static_cast<std::size_t>(count));
    if (held.size() < line.size() && line.starts_with(held)) continue;
    if (held.starts_with(line)) held.erase(0, line.size());
    line.clear();
    if (!toolchain::write_all(to, held)) return;
    held.clear();
  }
  static_cast<void>(toolchain::write_all(to, held));
}

}  // namespace

NoiseFilter::NoiseFilter(const std::string& noise) {
  if (noise.empty()) return;
  errors_ = toolchain::Descriptor(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  std::array<int, 2> ends{};
  if (!errors_.is_open() || pipe2(ends.data(), O_CLOEXEC) != 0) return;
  const toolchain::Descriptor write_end(ends[1]);
  forwarder_ =
      std::thread(forward_without, noise + '\n', toolchain::Descriptor(ends[0]), errors_.number());
  has_output_ = is_same_file(STDOUT_FILENO, STDERR_FILENO);
  if (has_output_) dup2(write_end.number(), STDOUT_FILENO);
  dup2(write_end.number(), STDERR_FILENO);
}

NoiseFilter::~NoiseFilter() {
  if (!forwarder_.joinable()) return;
  if (has_output_) dup2(errors_.number(), STDOUT_FILENO);
  dup2(errors_.number(), STDERR_FILENO);
  forwarder_.join();
}

}  // namespace m2c::targets
