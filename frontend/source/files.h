// How the front end reaches files. Tests and fuzzers put their own in memory.
#pragma once

#include <map>
#include <string>
#include <utility>

namespace m2c {

struct FileContents {
  std::string error;  // Why the file cannot be read; empty if it can.
  std::string bytes;
  std::string identity;  // The same for every path to one file, through links too.
};

class FileReader {
 public:
  virtual ~FileReader() = default;
  [[nodiscard]] virtual FileContents read(const std::string& path) const = 0;
};

// The operating system's files. One longer than limits::kFileBytes is an error.
[[nodiscard]] const FileReader& disk_files();

class MemoryFiles final : public FileReader {
 public:
  explicit MemoryFiles(std::map<std::string, std::string> bytes_by_path)
      : bytes_by_path_(std::move(bytes_by_path)) {}
  [[nodiscard]] FileContents read(const std::string& path) const override;

 private:
  std::map<std::string, std::string> bytes_by_path_;
};

// All of `path` up to and with its last '/', so empty for a bare name.
[[nodiscard]] std::string folder_of(const std::string& path);
// Without `.`, and without each `..` that follows a name. Links are not considered.
[[nodiscard]] std::string normal_path(const std::string& path);

}  // namespace m2c
