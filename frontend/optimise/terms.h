// Questions about Core expressions, and ways to copy them, that several passes share.
#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>

#include "frontend/core/core.h"

namespace m2c::opt {

// A variable, a literal or a constructor without fields: free to copy.
[[nodiscard]] bool is_atom(const core::Expr& expr);
// A literal, a constructor or a lambda: evaluated as it stands.
[[nodiscard]] bool is_value(const core::Expr& expr);
[[nodiscard]] bool is_failure(const core::Expr& expr);
// The variable that `expr` is, or an id that is not valid.
[[nodiscard]] core::VarId variable_of(const core::Expr& expr);
// The variable that `expr` applies, or an id that is not valid.
[[nodiscard]] core::VarId callee_of(const core::Expr& expr);

// `case product of (.., field, ..) -> field`. The collector performs these, which is what keeps
// one half of a lazy pair from holding the other (book 23.3), so passes move them with care.
struct Selection {
  core::VarId product;
  std::size_t field = 0;
};
[[nodiscard]] std::optional<Selection> as_selection(const core::Program& program,
                                                    const core::Expr& expr);

// The number of nodes, counted no further than just past `limit`.
[[nodiscard]] std::size_t size_of(const core::Expr& expr, std::size_t limit = SIZE_MAX - 1);
// The locals and labels that `expr` uses and does not bind, in order of first use.
[[nodiscard]] core::Vars free_variables(const core::Program& program, const core::Expr& expr);
[[nodiscard]] bool mentions(const core::Expr& expr, core::VarId var);
// Whether cells are overwritten in place, so that a copy of one may not be replaced by the
// original.
[[nodiscard]] bool recycles_cells(const core::Program& program);
// Whether a site is the user's, not the standard environment's.
[[nodiscard]] bool is_from_script(const core::Program& program, core::SiteId site);

// A new local with the name and site of `var`.
core::VarId local_like(core::Program& program, core::VarId var, bool by_value = false);
core::Exprs variables(core::Program& program, const core::Vars& vars);
core::Expr* call(core::Program& program, core::VarId function, core::Exprs args);

// A copy with new binders, and with free variables changed as `renaming` says.
using Renaming = std::unordered_map<core::VarId, core::VarId>;
core::Expr* clone(core::Program& program, const core::Expr& expr, Renaming renaming = {});

// A copy of `\captured -> expr` that can stand at the top level. If `expr` is a lambda, its
// parameters follow `captured`.
core::Expr* close_over(core::Program& program, const core::Vars& captured, const core::Expr& expr);

}  // namespace m2c::opt
