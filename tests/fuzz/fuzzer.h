// What the fuzz targets share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace m2c::fuzz {

// Stops the fuzzer, which saves the input.
inline void require(bool holds, const std::string& complaint) {
  if (holds) return;
  static_cast<void>(std::fputs((complaint + '\n').c_str(), stderr));
  std::abort();
}

}  // namespace m2c::fuzz
