// What lets an unchanged script skip the whole compiler: a note in the cache of every file that the
// front end looked for, with what it found, and of the warnings and the executable that resulted.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "backend_c/toolchain/cache.h"
#include "frontend/source/files.h"

namespace m2c::toolchain {

// For each path that was tried, a fingerprint of the result, even if that was a failure.
using Inputs = std::map<std::string, std::string>;

// Reads from another reader, and keeps a record of it.
class RecordingReader final : public FileReader {
 public:
  explicit RecordingReader(const FileReader& files) : files_(files) {}

  [[nodiscard]] FileContents read(const std::string& path) const override;
  [[nodiscard]] const Inputs& inputs() const { return inputs_; }

 private:
  const FileReader& files_;
  mutable Inputs inputs_;
};

// Whether reading each of the inputs now would give what it gave then.
[[nodiscard]] bool are_unchanged(const Inputs& inputs, const FileReader& files);

struct Manifest {
  std::string executable;  // A path in the cache.
  std::string warnings;
  Inputs inputs;
};

// `request` must cover everything other than the inputs on which the executable depends.
void store_manifest(const Key& request, const Manifest& manifest, Cache& cache);

// Nothing unless the inputs are unchanged and the executable is intact.
[[nodiscard]] std::optional<Manifest> find_manifest(const Key& request, const FileReader& files,
                                                    const Cache& cache);

}  // namespace m2c::toolchain
