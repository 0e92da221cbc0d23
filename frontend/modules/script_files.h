// Finds, reads and parses scripts, each once, and pastes in what they %insert.
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/modules/load.h"
#include "frontend/syntax/lexer.h"
#include "frontend/syntax/tree.h"

namespace m2c::modules {

// One file, however many paths lead to it.
struct ScriptFile {
  FileId id;
  syntax::Tokens tokens;
  std::optional<syntax::Script> script;  // Once it has been parsed.
  std::size_t parsed_tokens = 0;
};

// Bounds the growth of a program by %insert, %free and `a, b <- list`, each of which can double it.
class CopyBudget {
 public:
  explicit CopyBudget(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  // False from the first time that too much has been spent, which is reported at `place`.
  bool spend(std::size_t items, Span place);

 private:
  Diagnostics& diagnostics_;
  std::size_t spent_ = 0;
};

class ScriptFiles {
 public:
  ScriptFiles(const LoadRequest& request, Sources& sources, Diagnostics& diagnostics,
              CopyBudget& budget)
      : request_(request), sources_(sources), diagnostics_(diagnostics), budget_(budget) {}

  // Null if the file cannot be read, which is reported.
  ScriptFile* open_main(const std::string& path);
  ScriptFile* open_included(const syntax::Path& path);
  // Text that is in no file. `name` is what diagnostics call it.
  ScriptFile& add_text(const std::string& name, std::string_view text, syntax::TextKind kind);

  struct Pasted {
    std::vector<syntax::Token> tokens;
    bool complete = true;  // False if some text is missing, for a reason that has been reported.
  };
  // The file's tokens, with each %insert replaced by those of the file that it names.
  Pasted paste(const ScriptFile& file);
  const syntax::Script& parse(ScriptFile& file);

  [[nodiscard]] std::vector<FileRead> take_files_read() { return std::move(files_read_); }

 private:
  struct Location {
    std::string path;
    std::string portable_name;
  };

  std::optional<Location> locate(const syntax::Path& path);
  ScriptFile* open(const Location& location, Span directive);
  void paste_into(Pasted& result, std::vector<const ScriptFile*>& open_files, std::uint32_t indent);
  const ScriptFile* open_inserted(const syntax::Token& directive, const syntax::Token& name,
                                  const std::vector<const ScriptFile*>& open_files);

  const LoadRequest& request_;
  Sources& sources_;
  Diagnostics& diagnostics_;
  CopyBudget& budget_;
  std::deque<ScriptFile> files_;
  std::map<std::string, ScriptFile*> by_path_;
  std::map<std::string, ScriptFile*> by_identity_;
  std::vector<FileRead> files_read_;
};

// With `.m`, which the name of an included script may leave out.
[[nodiscard]] std::string with_script_extension(const std::string& path);

}  // namespace m2c::modules
