// Errors and warnings as data. Only render.h turns them into text.
//
//   diagnostics.report(DiagnosticKind::TypeMismatch, right, "`++` needs text here, but ...")
//       .label(right, "this has type `num`")
//       .label(left, "this has type `[char]`")
//       .note("`area` is declared to return `num`", result_type)
//       .help("`shownum` turns a number into text", {right, "shownum (area s)"});
#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostic_kinds.h"
#include "frontend/source/span.h"

namespace m2c {

struct Label {
  Span span;
  std::string text;
};
struct Note {
  std::string text;
  Span span;  // Shown under the text, if valid.
};
struct Fix {
  Span span;  // Empty to insert.
  std::string replacement;
};
struct Help {
  std::string text;  // Lines after the first are an example, and are indented.
  std::optional<Fix> fix;
};

struct Diagnostic {
  DiagnosticKind kind{};
  Span span;  // Gets the carets. Not valid if the fault has no place in any file.
  std::string message;
  std::vector<Label> labels;  // One on `span` itself is written beside the carets.
  std::vector<Note> notes;
  std::vector<Help> helps;

  Diagnostic& label(Span place, std::string text);
  Diagnostic& note(std::string text, Span place = {});
  Diagnostic& help(std::string text);
  Diagnostic& help(std::string text, Fix fix);
  [[nodiscard]] bool is_error() const { return info(kind).severity == Severity::Error; }
};

// A diagnostic that is not reported yet.
[[nodiscard]] Diagnostic fault_at(DiagnosticKind kind, Span span, std::string message);

class Diagnostics {
 public:
  // The reference stays valid.
  Diagnostic& report(DiagnosticKind kind, Span span, std::string message);
  Diagnostic& report(Diagnostic diagnostic);

  [[nodiscard]] bool has_errors() const { return error_count_ > 0; }
  [[nodiscard]] std::size_t error_count() const { return error_count_; }
  // Whether more errors are known than are shown, so that costly advice would be wasted.
  [[nodiscard]] bool saturated() const { return error_count_ > kMostShown; }

  // Errors, then warnings, each in source order. Text that is checked several times, as a %free
  // script is, gives each of its diagnostics once.
  [[nodiscard]] std::vector<const Diagnostic*> sorted() const;

  static constexpr std::size_t kMostShown = 50;

 private:
  std::deque<Diagnostic> reported_;
  std::size_t error_count_ = 0;
};

}  // namespace m2c
