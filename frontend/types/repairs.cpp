#include "frontend/types/repairs.h"

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "frontend/types/infer.h"

namespace m2c::types {
namespace {

constexpr std::size_t kMostTrials = 24;
// The expression nodes that all trials together may check.
constexpr std::size_t kTrialNodes = 200'000;

// The files as they were first read, but one with a new text. To read a pipe again could hang.
class EditedFiles final : public FileReader {
 public:
  EditedFiles(std::span<const FileRead> files, std::string path, std::string text)
      : path_(std::move(path)), text_(std::move(text)) {
    for (const FileRead& file : files) by_path_.emplace(file.path, &file);
  }

  [[nodiscard]] FileContents read(const std::string& path) const override {
    const auto found = by_path_.find(path);
    if (found == by_path_.end()) return {"It could not be read before", {}, {}};
    return {{}, path == path_ ? text_ : found->second->bytes, found->second->identity};
  }

 private:
  std::map<std::string_view, const FileRead*> by_path_;
  std::string path_;
  std::string text_;
};

std::size_t count_errors(const std::vector<Diagnostic>& diagnostics) {
  return static_cast<std::size_t>(std::count_if(
      diagnostics.begin(), diagnostics.end(), [](const Diagnostic& it) { return it.is_error(); }));
}

class Trials {
 public:
  Trials(const LoadRequest& request, std::span<const FileRead> files, const Sources& sources,
         std::size_t load_errors, std::size_t errors)
      : request_(request),
        files_(files),
        sources_(sources),
        load_errors_(load_errors),
        errors_(errors) {}

  bool works(const Fix& fix) {
    if (++trials_ > kMostTrials || nodes_ > kTrialNodes) return false;
    const SourceFile& file = sources_[fix.span.file];
    std::string text = file.text;
    text.replace(fix.span.begin, fix.span.end - fix.span.begin, fix.replacement);

    LoadRequest request = request_;
    if (request.expression && is_text_of(*request.expression, file)) request.expression = text;
    const EditedFiles files(files_, file.path, std::move(text));
    request.files = &files;

    Sources sources;
    Diagnostics diagnostics;
    const LoadedProgram loaded = load_program(request, sources, diagnostics);
    nodes_ += loaded.program.expr_nodes.size();
    const Inference inference = infer_types(loaded.program, sources);
    // Another error on the line could hide what is wrong with the repair.
    const auto is_on_the_line = [&](const Diagnostic& it) {
      return it.span.valid() && it.span.file == fix.span.file &&
             sources.line(it.span) == sources_.line(fix.span);
    };
    return diagnostics.error_count() <= load_errors_ &&
           count_errors(inference.diagnostics) < errors_ &&
           std::none_of(inference.diagnostics.begin(), inference.diagnostics.end(), is_on_the_line);
  }

 private:
  static bool is_text_of(const std::string& expression, const SourceFile& file) {
    return file.text == expression || file.text == expression + '\n';
  }

  const LoadRequest& request_;
  std::span<const FileRead> files_;
  const Sources& sources_;
  std::size_t load_errors_;
  std::size_t errors_;
  std::size_t trials_ = 0;
  std::size_t nodes_ = 0;
};

}  // namespace

void keep_working_repairs(const LoadRequest& request, std::span<const FileRead> files,
                          const Sources& sources, std::size_t load_errors,
                          std::vector<Diagnostic>& diagnostics) {
  Trials trials(request, files, sources, load_errors, count_errors(diagnostics));
  for (Diagnostic& diagnostic : diagnostics) {
    bool repaired = false;
    for (Help& help : std::exchange(diagnostic.helps, {})) {
      if (help.fix) {
        if (repaired || !trials.works(*help.fix)) continue;
        repaired = true;
      }
      diagnostic.helps.push_back(std::move(help));
    }
  }
}

}  // namespace m2c::types
