#include "backend_c/toolchain/manifest.h"

#include <algorithm>
#include <vector>

namespace m2c::toolchain {
namespace {

std::string fingerprint(const FileContents& file) {
  return Key("input").add(file.error).add(file.identity).add(file.bytes).text();
}

// A note is fields that each end in a zero byte, which no path holds. The warnings may hold one, so
// they are whatever follows the empty field that ends the inputs.
std::string take_field(std::string_view& note) {
  const std::size_t end = std::min(note.find('\0'), note.size());
  std::string field(note.substr(0, end));
  note.remove_prefix(std::min(end + 1, note.size()));
  return field;
}

}  // namespace

FileContents RecordingReader::read(const std::string& path) const {
  FileContents file = files_.read(path);
  const auto [entry, is_new] = inputs_.emplace(path, fingerprint(file));
  if (!is_new && entry->second != fingerprint(file)) entry->second = "changed while being read";
  return file;
}

bool are_unchanged(const Inputs& inputs, const FileReader& files) {
  return std::all_of(inputs.begin(), inputs.end(), [&](const auto& input) {
    return fingerprint(files.read(input.first)) == input.second;
  });
}

void store_manifest(const Key& request, const Manifest& manifest, Cache& cache) {
  std::string note = manifest.executable + '\0';
  for (const auto& [path, result] : manifest.inputs) {
    note.append(result).append(1, '\0').append(path).append(1, '\0');
  }
  cache.store_note(request, note + '\0' + manifest.warnings);
}

std::optional<Manifest> find_manifest(const Key& request, const FileReader& files,
                                      const Cache& cache) {
  const std::optional<std::string> note = cache.find_note(request);
  if (!note) return std::nullopt;
  std::string_view rest = *note;
  Manifest manifest;
  manifest.executable = take_field(rest);
  for (std::string result = take_field(rest); !result.empty(); result = take_field(rest)) {
    manifest.inputs.emplace(take_field(rest), result);
  }
  manifest.warnings = rest;
  if (!are_unchanged(manifest.inputs, files) || !cache.holds(manifest.executable)) {
    return std::nullopt;
  }
  return manifest;
}

}  // namespace m2c::toolchain
