// Whatever is parsed can be printed, and what is printed parses to the same tree.
#include "frontend/source/render.h"
#include "frontend/syntax/lexer.h"
#include "frontend/syntax/parser.h"
#include "frontend/syntax/print.h"
#include "tests/fuzz/fuzzer.h"

namespace {

struct Outcome {
  std::string tree;
  std::string errors;
};

Outcome parse(const std::string& bytes) {
  m2c::Sources sources;
  m2c::Diagnostics diagnostics;
  const m2c::FileId file = sources.add("a.m", "a.m", bytes);
  const auto tokens = tokenise(sources, file, m2c::syntax::TextKind::Script, diagnostics);
  return {print(parse_script(tokens.list, diagnostics)), render_text(diagnostics, sources)};
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const Outcome first = parse(std::string(data, data + size));
  const Outcome second = parse(first.tree);
  // The printer's parentheses count as nesting.
  if (second.errors.find("[limit-exceeded]") != std::string::npos) return 0;
  m2c::fuzz::require(second.errors.empty() && second.tree == first.tree,
                     first.tree + "became\n" + second.tree + second.errors);
  return 0;
}
