#include "frontend/types/dependencies.h"

#include <algorithm>
#include <utility>

#include "frontend/modules/walk.h"
#include "frontend/support/components.h"

namespace m2c::types {
namespace {

Groups groups_in(const std::vector<resolved::Definition>& definitions, const Graph& uses) {
  Groups groups;
  for (Component& component : components(uses)) {
    if (component.nodes.front() >= definitions.size()) continue;
    std::sort(component.nodes.begin(), component.nodes.end());
    Group& group = groups.emplace_back();
    group.recursive = component.cyclic;
    for (const std::size_t node : component.nodes) group.definitions.push_back(&definitions[node]);
  }
  return groups;
}

Groups local_groups(const resolved::RightHandSide& body, const Graph& uses) {
  constexpr std::size_t kNobody = SIZE_MAX;
  const std::size_t locals = body.locals.size();
  const std::size_t several = body.alternatives.size();  // The guards count as several.
  std::vector<std::size_t> needed_by(locals, kNobody);
  const auto add_user = [&](std::size_t& known, std::size_t user) {
    if (user != kNobody) known = known == kNobody || known == user ? user : several;
  };
  for (std::size_t user = 0; user <= several; ++user) {
    for (const std::size_t local : uses[locals + user]) add_user(needed_by[local], user);
  }

  Groups groups = groups_in(body.locals, uses);
  const auto index = [&](const resolved::Definition* local) {
    return static_cast<std::size_t>(local - body.locals.data());
  };
  for (std::size_t i = groups.size(); i-- > 0;) {
    std::size_t user = kNobody;
    for (const auto* member : groups[i].definitions) add_user(user, needed_by[index(member)]);
    if (user < several) groups[i].alternative = user;
    // What an unused definition names must still be in its scope.
    if (user == kNobody) user = several;
    for (const auto* member : groups[i].definitions) {
      for (const std::size_t local : uses[index(member)]) add_user(needed_by[local], user);
    }
  }
  return groups;
}

class DependencyWalk {
 public:
  explicit DependencyWalk(const resolved::Program& program)
      : program_(program), homes_(program.vars.size()) {}

  Dependencies run() && {
    Block top{Graph(program_.definitions.size())};
    unspecified_uses_.resize(top.uses.size());
    house(program_.definitions, &top);
    walk(program_.definitions, top);
    result_.globals = groups_in(program_.definitions, top.uses);
    result_.inference_order = groups_in(program_.definitions, unspecified_uses_);
    return std::move(result_);
  }

 private:
  // The top level, or one `where`.
  struct Block {
    Graph uses;
    std::size_t current = 0;  // The definition that is being walked.
  };
  // Where a variable is defined, while that block is being walked.
  struct Home {
    Block* block = nullptr;
    std::size_t definition = 0;
  };

  void house(const std::vector<resolved::Definition>& definitions, Block* block) {
    for (std::size_t i = 0; i < definitions.size(); ++i) {
      for (const resolved::VarId var : defined_by(definitions[i])) homes_[var.index()] = {block, i};
    }
  }

  void walk(const std::vector<resolved::Definition>& definitions, Block& block) {
    for (const resolved::Definition& definition : definitions) {
      if (const auto* function = std::get_if<resolved::FunctionDefinition>(&definition.node)) {
        for (const resolved::Equation& equation : function->equations) walk(equation.body);
      } else {
        walk(std::get<resolved::PatternDefinition>(definition.node).body);
      }
      ++block.current;
    }
  }

  // After the locals, the block has a user for each alternative's value, then one for all guards.
  void walk(const resolved::RightHandSide& body) {
    const std::size_t users = body.locals.size() + body.alternatives.size() + 1;
    Block block{Graph(body.locals.empty() ? 0 : users)};
    house(body.locals, &block);
    walk(body.locals, block);
    for (const resolved::Alternative& alternative : body.alternatives) {
      walk(alternative.value);
      ++block.current;
    }
    for (const resolved::Alternative& alternative : body.alternatives) walk(alternative.guard);
    house(body.locals, nullptr);
    if (!body.locals.empty()) result_.locals.emplace(&body, local_groups(body, block.uses));
  }

  void use(resolved::VarId var) {
    const auto [block, definition] = homes_[var.index()];
    if (block == nullptr) return;
    block->uses[block->current].push_back(definition);
    if (program_.vars[var].is_global() && program_.vars[var].specification == nullptr) {
      unspecified_uses_[block->current].push_back(definition);
    }
  }

  void walk(const resolved::Expr* expr) {
    if (expr == nullptr) return;
    if (const auto* variable = std::get_if<resolved::Variable>(&expr->node)) use(variable->id);
    if (const auto* update = std::get_if<resolved::Update>(&expr->node)) use(update->cell);
    resolved::for_each_child(*expr, [&](const resolved::Expr* child) { walk(child); });
  }

  const resolved::Program& program_;
  std::vector<Home> homes_;
  Graph unspecified_uses_;  // At the top level.
  Dependencies result_;
};

}  // namespace

Dependencies analyse_dependencies(const resolved::Program& program) {
  return DependencyWalk(program).run();
}

}  // namespace m2c::types
