#include "frontend/lift/outline.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>
#include <vector>

#include "frontend/core/walk.h"

namespace m2c::lifting {
namespace {

constexpr std::size_t kLargestPiece = 600;  // In nodes.
constexpr std::size_t kSmallestPiece = 8;   // Anything less is no larger than a call of it.
constexpr std::size_t kWidestCase = 128;

class Outliner {
 public:
  explicit Outliner(core::Program& program) : program_(program) {}

  void definition(core::Expr*& value) {
    measure(value);
    if (!escaped_.empty()) convert_joins(*value);
    escaped_.clear();
  }

 private:
  struct Piece {
    core::Expr** place = nullptr;
    std::size_t size = 1;
    std::set<core::VarId> labels;  // Those outside it that it jumps to.
  };

  Piece measure(core::Expr*& expr) {
    Piece whole{&expr, 1, {}};
    if (auto* choice = expr->as<core::Case>()) narrow(*choice);
    if (const auto* jump = expr->as<core::Jump>()) whole.labels.insert(jump->label);
    std::vector<Piece> parts;
    core::for_each_child(*expr, [&](core::Expr*& child) {
      Piece part = measure(child);
      // What is suspended becomes a supercombinator anyway.
      if (is_evaluated_in_place(*expr, child)) parts.push_back(std::move(part));
      ++whole.size;
    });
    for (const Piece& part : parts) whole.size += part.size - 1;
    std::stable_sort(parts.begin(), parts.end(),
                     [](const Piece& a, const Piece& b) { return a.size > b.size; });
    for (Piece& part : parts) {
      if (whole.size > kLargestPiece && part.size >= kSmallestPiece) {
        whole.size -= part.size - 1;
        cut(part);
      } else {
        whole.labels.merge(part.labels);
      }
    }
    core::for_each_binder(*expr, [&](core::VarId label) { whole.labels.erase(label); });
    return whole;
  }

  static bool is_evaluated_in_place(const core::Expr& parent, core::Expr* const& child) {
    if (const auto* let = parent.as<core::Let>()) return &child == &let->body;
    if (const auto* apply = parent.as<core::Apply>()) return &child == &apply->function;
    if (const auto* primitive = parent.as<core::Primitive>()) {
      const auto position = static_cast<std::size_t>(&child - primitive->args.data());
      return core::info(primitive->op).is_strict_in(position);
    }
    return core::has_tails(parent);
  }

  // Leaves the later alternatives of a very wide case to a case of their own.
  void narrow(core::Case& choice) {
    if (choice.alternatives.size() <= kWidestCase) return;
    const auto first_moved = choice.alternatives.begin() + kWidestCase;
    core::Case rest{
        program_.variable(choice.value),
        program_.local("rest"),
        {std::make_move_iterator(first_moved), std::make_move_iterator(choice.alternatives.end())},
        choice.otherwise};
    choice.alternatives.erase(first_moved, choice.alternatives.end());
    choice.otherwise = program_.make(std::move(rest));
  }

  void cut(const Piece& piece) {
    escaped_.insert(piece.labels.begin(), piece.labels.end());
    const core::VarId name = program_.local("part");
    *piece.place = program_.let(name, function({}, *piece.place), call(name, {}));
  }

  core::Expr* function(core::Vars params, core::Expr* body) {
    if (params.empty()) params.push_back(program_.local("unused"));
    return program_.lambda(std::move(params), body);
  }
  core::Expr* call(core::VarId name, core::Exprs args) {
    if (args.empty()) args.push_back(program_.construct(core::kUnit));
    return program_.apply(program_.variable(name), std::move(args));
  }

  void convert_joins(core::Expr& root) {
    find_escapes(root);
    core::for_each_node(root, [&](core::Expr& expr) {
      if (auto* jump = expr.as<core::Jump>(); jump != nullptr && escaped_.contains(jump->label)) {
        expr = *call(jump->label, std::move(jump->args));
      } else if (auto* join = expr.as<core::Join>(); join != nullptr && has_escaped(*join)) {
        core::Let let{join->recursive, {}, join->body};
        for (core::JoinPoint& point : join->points) {
          let.bindings.push_back({point.label, function(std::move(point.params), point.body)});
        }
        expr.node = std::move(let);
      }
    });
  }

  // The labels that an escaped join point jumps to escape as well. Returns those free in `expr`.
  std::set<core::VarId> find_escapes(const core::Expr& expr) {
    std::set<core::VarId> free;
    if (const auto* jump = expr.as<core::Jump>()) free.insert(jump->label);
    const auto* join = expr.as<core::Join>();
    if (join == nullptr) {
      core::for_each_child(expr,
                           [&](const core::Expr* child) { free.merge(find_escapes(*child)); });
      return free;
    }
    std::set<core::VarId> from_body = find_escapes(*join->body);
    for (const core::JoinPoint& point : join->points) free.merge(find_escapes(*point.body));
    if (has_escaped(*join)) {
      escaped_.insert(free.begin(), free.end());
      for (const core::JoinPoint& point : join->points) escaped_.insert(point.label);
    }
    free.merge(from_body);
    for (const core::JoinPoint& point : join->points) free.erase(point.label);
    return free;
  }

  [[nodiscard]] bool has_escaped(const core::Join& join) const {
    return std::any_of(join.points.begin(), join.points.end(), [&](const core::JoinPoint& point) {
      return escaped_.contains(point.label);
    });
  }

  core::Program& program_;
  std::unordered_set<core::VarId> escaped_;  // The labels that become functions.
};

}  // namespace

void outline_large_expressions(core::Program& program) {
  Outliner outliner(program);
  for (core::Definition& definition : program.definitions) outliner.definition(definition.value);
}

}  // namespace m2c::lifting
