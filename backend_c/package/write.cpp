#include "backend_c/package/write.h"

#include <cstdio>
#include <filesystem>

#include "backend_c/package/package.h"
#include "backend_c/toolchain/error.h"

namespace m2c::package {
namespace {

void replace_files(const std::string& folder, std::span<const toolchain::TextFile> files) {
  const toolchain::ScratchFolder drafts(folder);
  for (const toolchain::TextFile& file : files) {
    toolchain::write_file(drafts.file(file.name), file.text);
  }
  for (const toolchain::TextFile& file : files) {
    const std::string path = folder + '/' + file.name;
    if (std::rename(drafts.file(file.name).c_str(), path.c_str()) != 0) {
      toolchain::fail_on_file("write", path);
    }
  }
}

}  // namespace

bool is_foreign_file(const std::string& path) {
  constexpr std::size_t kHeadingSize = 200;
  const std::string text = toolchain::read_file(path).value_or("");
  return !text.empty() && text.substr(0, kHeadingSize).find(kSignature) == std::string::npos;
}

void write_folder(const std::string& folder, std::span<const toolchain::TextFile> files) {
  const toolchain::DeferSignals until_whole;
  std::error_code fault;
  const bool is_new = std::filesystem::create_directories(folder, fault);
  if (fault) throw toolchain::Error("cannot make the folder " + folder + ": " + fault.message());
  try {
    replace_files(folder, files);
  } catch (const toolchain::Error&) {
    if (is_new) std::filesystem::remove_all(folder, fault);
    throw;
  }
}

}  // namespace m2c::package
