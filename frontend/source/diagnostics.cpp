#include "frontend/source/diagnostics.h"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace m2c {

std::span<const DiagnosticInfo> all_diagnostics() {
  static constexpr std::array kTable = {
#define M2C_ROW(id, name, severity) DiagnosticInfo{name, Severity::severity},
      M2C_DIAGNOSTICS(M2C_ROW)
#undef M2C_ROW
  };
  return kTable;
}

const DiagnosticInfo& info(DiagnosticKind kind) {
  return all_diagnostics()[static_cast<std::size_t>(kind)];
}

Diagnostic& Diagnostic::label(Span place, std::string text) {
  labels.push_back({place, std::move(text)});
  return *this;
}

Diagnostic& Diagnostic::note(std::string text, Span place) {
  notes.push_back({std::move(text), place});
  return *this;
}

Diagnostic& Diagnostic::help(std::string text) {
  helps.push_back({std::move(text), std::nullopt});
  return *this;
}

Diagnostic& Diagnostic::help(std::string text, Fix fix) {
  helps.push_back({std::move(text), std::move(fix)});
  return *this;
}

Diagnostic fault_at(DiagnosticKind kind, Span span, std::string message) {
  return {kind, span, std::move(message), {}, {}, {}};
}

Diagnostic& Diagnostics::report(DiagnosticKind kind, Span span, std::string message) {
  return report(fault_at(kind, span, std::move(message)));
}

Diagnostic& Diagnostics::report(Diagnostic diagnostic) {
  if (diagnostic.is_error()) ++error_count_;
  return reported_.emplace_back(std::move(diagnostic));
}

std::vector<const Diagnostic*> Diagnostics::sorted() const {
  const auto key = [](const Diagnostic* diagnostic) {
    return std::tie(info(diagnostic->kind).severity, diagnostic->span, diagnostic->kind,
                    diagnostic->message);
  };
  std::vector<const Diagnostic*> result;
  result.reserve(reported_.size());
  for (const Diagnostic& diagnostic : reported_) result.push_back(&diagnostic);
  std::stable_sort(result.begin(), result.end(),
                   [&](const Diagnostic* a, const Diagnostic* b) { return key(a) < key(b); });
  const auto same = [&](const Diagnostic* a, const Diagnostic* b) { return key(a) == key(b); };
  result.erase(std::unique(result.begin(), result.end(), same), result.end());
  return result;
}

}  // namespace m2c
