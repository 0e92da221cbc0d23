// A text file built into the binary by tools/embed_files.py.
#pragma once

#include <string_view>

namespace m2c {

struct EmbeddedFile {
  std::string_view name;  // Relative to the folder that holds all the files of its group.
  std::string_view text;
};

}  // namespace m2c
