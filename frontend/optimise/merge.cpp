#include "frontend/optimise/merge.h"

#include <string>
#include <unordered_map>
#include <utility>

#include "frontend/core/print.h"
#include "frontend/core/walk.h"
#include "frontend/optimise/call_graph.h"
#include "frontend/optimise/terms.h"

namespace m2c::opt {

using namespace core;

namespace {

// Text that is the same for two definitions if they are the same but for the names they bind.
class Fingerprint {
 public:
  Fingerprint(const Program& program, const Definition& definition) : program_(program) {
    bound_[definition.var] = 0;
    add(*definition.value);
  }
  std::string take() { return std::move(text_); }

 private:
  void add(std::size_t number) { text_ += std::to_string(number) + ' '; }

  void add(VarId var) {
    const auto found = bound_.find(var);
    text_ += found != bound_.end() ? 'b' : 'g';
    add(found != bound_.end() ? found->second : var.index());
  }

  void add(const Pattern& pattern) {
    add(pattern.index());
    if (const auto* con = std::get_if<ConId>(&pattern)) add(con->index());
    if (const auto* integer = std::get_if<Integer>(&pattern)) add(integer->value);
    if (const auto* character = std::get_if<Character>(&pattern)) add(character->code);
  }

  void add(const Expr& expr) {
    text_ += '(';
    add(expr.node.index());
    for_each_binder(expr, [&](VarId var) {
      text_ += program_.vars[var].by_value ? '!' : '_';
      bound_.emplace(var, bound_.size());
    });
    if (const auto* variable = expr.as<Variable>()) add(variable->id);
    if (const auto* jump = expr.as<Jump>()) add(jump->label);
    if (const auto* construct = expr.as<Construct>()) add(construct->con.index());
    if (const auto* literal = expr.as<Literal>()) text_ += print(program_, literal->value);
    if (const auto* primitive = expr.as<Primitive>()) {
      add(static_cast<std::size_t>(primitive->op));
      add(primitive->site.index());
    }
    if (const auto* choice = expr.as<Case>()) {
      for (const Alternative& alternative : choice->alternatives) add(alternative.pattern);
    }
    if (const auto* join = expr.as<Join>()) {
      for (const JoinPoint& point : join->points) add(point.params.size());
    }
    for_each_child(expr, [&](const Expr* child) { add(*child); });
    text_ += ')';
  }

  const Program& program_;
  std::unordered_map<VarId, std::size_t> bound_;
  std::string text_;
};

}  // namespace

void merge_equal_functions(Program& program) {
  Renaming survivors;
  const auto redirect = [&](Expr& value) {
    for_each_node(value, [&](Expr& expr) {
      const auto found = survivors.find(variable_of(expr));
      if (found != survivors.end()) expr.as<Variable>()->id = found->second;
    });
  };
  std::unordered_map<std::string, VarId> first_of_its_kind;
  for (const DefinitionGroup& group : dependency_order(program)) {
    for (const std::size_t member : group.members) redirect(*program.definitions[member].value);
    const Definition& definition = program.definitions[group.members.front()];
    if (group.members.size() > 1 || !definition.value->is<Lambda>()) continue;
    const auto [first, is_new] =
        first_of_its_kind.emplace(Fingerprint(program, definition).take(), definition.var);
    if (!is_new) survivors[definition.var] = first->second;
  }
}

}  // namespace m2c::opt
