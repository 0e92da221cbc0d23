#include "backend_c/toolchain/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <list>
#include <utility>

#include "backend_c/toolchain/error.h"

namespace m2c::toolchain {
namespace {

mode_t permissions_for(FileKind kind) {
  const mode_t mask = umask(0);
  umask(mask);
  return (kind == FileKind::kExecutable ? 0777U : 0666U) & ~mask;
}

void write_to_device(const std::string& path, std::string_view bytes) {
  Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (!device.is_open() || !write_all(device.number(), bytes) || !device.close()) {
    fail_on_file("write", path);
  }
}

// A hidden file beside `path` that is to take its place, and is removed if it does not.
class Draft {
 public:
  explicit Draft(const std::string& path) : path_(path) {
    std::error_code absent;
    target_ = std::filesystem::canonical(path, absent);
    if (absent) target_ = path;
  }
  ~Draft() {
    if (!name_.empty()) unlink(name_.c_str());
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  void fill(std::string_view bytes, FileKind kind) {
    std::string name = target_.parent_path() / ".m2c-XXXXXX";
    Descriptor file(mkostemp(name.data(), O_CLOEXEC));
    if (!file.is_open()) fail_on_file("write", path_);
    name_ = std::move(name);
    fchmod(file.number(), permissions_for(kind));  // Some file systems have no permissions.
    if (!write_all(file.number(), bytes) || !file.close()) fail_on_file("write", path_);
  }

  void put_in_place() {
    if (rename(name_.c_str(), target_.c_str()) != 0) fail_on_file("write", path_);
    name_.clear();
  }

 private:
  std::string path_;
  std::filesystem::path target_;
  std::string name_;
};

}  // namespace

Descriptor::Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() { close(); }

bool Descriptor::close() { return !is_open() || ::close(std::exchange(number_, -1)) == 0; }

void fail_on_file(std::string_view action, std::string_view path) {
  throw Error(fmt::format("cannot {} {}: {}", action, path, std::strerror(errno)));
}

std::optional<std::string> read_file(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) return std::nullopt;
  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  std::array<char, 1 << 14> block{};
  for (;;) {
    const ssize_t count = read(file.number(), block.data(), block.size());
    if (count == 0) return bytes;
    if (count > 0) {
      bytes.append(block.data(), static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      return std::nullopt;
    }
  }
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void write_file(const std::string& path, std::string_view bytes, FileKind kind) {
  write_files(std::array{OutputFile{path, bytes, kind}});
}

void write_files(std::span<const OutputFile> files) {
  std::vector<const OutputFile*> replaced;
  for (const OutputFile& file : files) {
    struct stat status {};
    if (stat(file.path.c_str(), &status) != 0 || S_ISREG(status.st_mode)) {
      replaced.push_back(&file);
    } else {
      write_to_device(file.path, file.bytes);  // A folder fails here, before anything is replaced.
    }
  }
  const DeferSignals until_in_place;
  std::list<Draft> drafts;
  for (const OutputFile* file : replaced) {
    drafts.emplace_back(file->path).fill(file->bytes, file->kind);
  }
  for (Draft& draft : drafts) draft.put_in_place();
}

OutputFolder::OutputFolder(const std::string& path) {
  std::filesystem::path folder;
  for (const std::filesystem::path& part : std::filesystem::path(path)) {
    std::error_code fault;
    if (create_directory(folder /= part, fault)) made_.insert(made_.begin(), folder);
    if (fault) {
      remove_empty();
      throw Error("cannot make the folder " + path + ": " + fault.message());
    }
  }
}

OutputFolder::~OutputFolder() { remove_empty(); }

void OutputFolder::remove_empty() const {
  for (const std::string& folder : made_) rmdir(folder.c_str());
}

ScratchFolder::ScratchFolder(const std::string& parent) : path_(parent + "/m2c-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) fail_on_file("make a folder in", parent);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::file(std::string_view name) const {
  return fmt::format("{}/{}", path_, name);
}

std::string temporary_folder() {
  const std::string folder = environment_variable("TMPDIR");
  return folder.starts_with('/') ? folder : "/tmp";
}

std::string environment_variable(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace m2c::toolchain
