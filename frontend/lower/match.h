// Match compilation (book ch. 5): equations with nested patterns become one-level cases.
//
//   zip (a:as) (b:bs) = E         join fail = F in
//   zip as bs = F                 case x of a:as -> case y of b:bs -> E; [] -> jump fail
//                                           []   -> jump fail
//
// Rows are tried from the top and patterns from the left. Laziness makes that order visible, so
// tests are never reordered to get a smaller tree. No right hand side is copied: FATBAR is a Join,
// and FAIL a Jump to it.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "frontend/lower/comparisons.h"
#include "frontend/lower/context.h"
#include "frontend/lower/pattern_tests.h"
#include "frontend/lower/specialise.h"

namespace m2c::lowering {

// The right side of a FATBAR, which is built only if something on the left can fail.
class Fallback {
 public:
  explicit Fallback(core::Program& program) : program_(&program) {}

  core::Expr* jump();
  [[nodiscard]] bool is_used() const { return label_.valid(); }
  // `attempt` FATBAR `otherwise`.
  core::Expr* join(core::Expr* attempt, core::Expr* otherwise);

 private:
  core::Program* program_;
  core::VarId label_;
};

struct MatchRow {
  std::vector<const Test*> tests;  // The leftmost is last.
  std::size_t number = 0;
};
using MatchRows = std::vector<MatchRow>;

class Matcher {
 public:
  // Lowers the right hand side of a row, once the variables of its patterns are bound.
  using Body = std::function<core::Expr*(std::size_t row, Fallback& fallback)>;

  Matcher(Context& context, Specialiser& specialiser, Comparisons& comparisons, core::SiteId site,
          Body body)
      : context_(context),
        specialiser_(specialiser),
        comparisons_(comparisons),
        site_(site),
        body_(std::move(body)) {}

  // The leftmost of `subjects` is last, as in a row.
  core::Expr* match(core::Vars subjects, MatchRows rows, Fallback& fallback);

 private:
  core::Expr* first_that_applies(std::size_t count, Fallback& fallback, const Body& attempt);
  core::Expr* match_run(core::Vars subjects, MatchRows rows, Fallback& fallback);
  core::Expr* match_choices(core::VarId subject, const core::Vars& rest, MatchRows rows,
                            Fallback& fallback);
  core::Expr* match_product(core::VarId subject, core::Vars rest, MatchRows rows,
                            Fallback& fallback);
  core::Expr* open_if_evaluated(core::VarId subject, core::ConId con, core::VarId cell,
                                const core::Vars& fields, core::Expr* body);
  core::Expr* match_number_or_repeat(core::VarId subject, core::Vars rest, MatchRow row,
                                     Fallback& fallback);
  core::Expr* condition(const Test& test, core::VarId subject);
  void complete(core::Case& choice, Fallback& fallback);
  core::Vars open_fields(MatchRows& rows, std::size_t count, core::VarId whole);
  const Test& take_test(MatchRow& row, core::VarId subject);

  Context& context_;
  core::Program& program_ = context_.program;
  Specialiser& specialiser_;
  Comparisons& comparisons_;
  core::SiteId site_;
  Body body_;
  Test wildcard_;
};

// A variable for what the rows test at `depth` from their leftmost, with a name from the script.
[[nodiscard]] core::VarId subject_for(Context& context, const MatchRows& rows, std::size_t depth);

}  // namespace m2c::lowering
