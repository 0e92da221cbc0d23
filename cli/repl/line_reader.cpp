#include "cli/repl/line_reader.h"

#include <histedit.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <new>
#include <utility>

#include "backend_c/toolchain/files.h"
#include "backend_c/toolchain/signals.h"

namespace m2c::cli {
namespace {

constexpr int kLinesRemembered = 1000;

// Makes the folder too. Empty if the user has no home.
std::string history_file() {
  std::string folder = toolchain::environment_variable("XDG_STATE_HOME");
  if (!folder.starts_with('/')) {
    folder = toolchain::environment_variable("HOME");
    if (!folder.starts_with('/')) return "";
    folder += "/.local/state";
  }
  std::string path = folder + "/m2c/history";
  for (std::size_t end = 0; (end = path.find('/', end + 1)) != std::string::npos;) {
    mkdir(path.substr(0, end).c_str(), S_IRWXU);
  }
  return path;
}

class LineEditor final : public LineReader {
 public:
  explicit LineEditor(Completer completer)
      : completer_(std::move(completer)),
        history_(history_init(), history_end),
        editor_(el_init("m2c", stdin, stdout, stderr), el_end) {
    if (!history_ || !editor_) throw std::bad_alloc();
    HistEvent ignored;
    history(history_.get(), &ignored, H_SETSIZE, kLinesRemembered);
    history(history_.get(), &ignored, H_SETUNIQUE, 1);
    history(history_.get(), &ignored, H_LOAD, history_file_.c_str());

    EditLine* const editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_PROMPT, prompt);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, history_.get());
    el_set(editor, EL_ADDFN, "complete-name", "Complete a Miranda name", on_tab);
    el_set(editor, EL_BIND, "^I", "complete-name", nullptr);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    el_source(editor, nullptr);
  }

  std::optional<std::string> next_line() override {
    int length = 0;
    const char* const text = el_gets(editor_.get(), &length);
    toolchain::throw_if_interrupted();
    if (text == nullptr) {
      std::puts("");
      return std::nullopt;
    }
    std::string line = text;
    if (line.ends_with('\n')) line.pop_back();
    if (!line.empty()) {
      HistEvent ignored;
      history(history_.get(), &ignored, H_ENTER, line.c_str());
      history(history_.get(), &ignored, H_SAVE, history_file_.c_str());
    }
    return line;
  }

 private:
  static const char* prompt(EditLine* /*editor*/) { return "Miranda "; }

  static unsigned char on_tab(EditLine* editor, int /*key*/) {
    void* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    return static_cast<LineEditor*>(self)->complete();
  }

  // Adds what all the candidates have in common, or else lists them.
  unsigned char complete() {
    const LineInfo& line = *el_line(editor_.get());
    const char* begin = line.cursor;
    while (begin != line.buffer && continues_name(begin[-1])) --begin;
    const std::string start(begin, line.cursor);
    const std::vector<std::string> names = completer_(start);
    if (names.empty()) return CC_ERROR;

    const std::string& first = names.front();
    const std::string& last = names.back();
    const std::string common(
        first.begin(), std::mismatch(first.begin(), first.end(), last.begin(), last.end()).first);
    if (common.size() > start.size() || names.size() == 1) {
      el_insertstr(editor_.get(), common.substr(start.size()).c_str());
      return CC_REFRESH;
    }
    std::printf("\n%s", fill_lines(names).c_str());
    return CC_REDISPLAY;
  }

  Completer completer_;
  std::string history_file_ = history_file();
  std::unique_ptr<History, void (*)(History*)> history_;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_;
};

class PlainLines final : public LineReader {
 public:
  std::optional<std::string> next_line() override {
    std::string line;
    for (char c = 0;;) {
      const ssize_t count = read(STDIN_FILENO, &c, 1);
      if (count < 0 && errno == EINTR) {
        toolchain::throw_if_interrupted();
      } else if (count <= 0) {
        return line.empty() ? std::nullopt : std::optional(line);
      } else if (c == '\n') {
        return line;
      } else {
        line += c;
      }
    }
  }
};

}  // namespace

std::unique_ptr<LineReader> edit_lines(Completer completer) {
  // Text is UTF-8 whatever the locale, and libedit would drop what the locale cannot decode.
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) std::setlocale(LC_CTYPE, "");
  return std::make_unique<LineEditor>(std::move(completer));
}

std::unique_ptr<LineReader> read_plain_lines() { return std::make_unique<PlainLines>(); }

bool continues_name(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '\'';
}

std::string fill_lines(const std::vector<std::string>& words) {
  constexpr std::size_t kWidth = 79;
  std::string text;
  std::string line;
  for (const std::string& word : words) {
    if (!line.empty() && line.size() + 2 + word.size() > kWidth) {
      text += std::exchange(line, "") + '\n';
    }
    line += "  " + word;
  }
  return line.empty() ? text : text + line + '\n';
}

}  // namespace m2c::cli
