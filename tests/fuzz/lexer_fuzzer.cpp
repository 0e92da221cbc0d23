// Any bytes decode to text, and its tokens lie in order within it.
#include "frontend/source/render.h"
#include "frontend/syntax/lexer.h"
#include "frontend/syntax/print.h"
#include "tests/fuzz/fuzzer.h"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using m2c::fuzz::require;
  m2c::Sources sources;
  m2c::Diagnostics diagnostics;
  const m2c::FileId file = sources.add("a.m", "a.m", std::string(data, data + size));
  const auto tokens = tokenise(sources, file, m2c::syntax::TextKind::Script, diagnostics);

  std::uint32_t reached = 0;
  for (const m2c::syntax::Token& token : tokens.list) {
    require(token.span.begin >= reached, "tokens overlap");
    require(token.span.end > token.span.begin || &token == &tokens.list.back(), "an empty token");
    reached = token.span.end;
    if (token.fault != nullptr && !diagnostics.saturated()) diagnostics.report(*token.fault);
  }
  require(reached <= sources[file].text.size(), "a token lies past the end");
  require(print(tokens.list, sources).empty() == (tokens.list.size() == 1), "tokens are not shown");
  require(render_text(diagnostics, sources).find('\x1b') == std::string::npos,
          "a script's text can steer the terminal");
  require(render_json(diagnostics, sources).empty() != diagnostics.has_errors(), "errors are lost");
  return 0;
}
