#include "frontend/lower/services.h"

#include <map>
#include <set>

#include "frontend/modules/walk.h"
#include "frontend/support/overloaded.h"

namespace m2c {
namespace {

class ServiceWalk {
 public:
  explicit ServiceWalk(const resolved::Program& program)
      : program_(program), definitions_(program.vars.size()) {
    for (const resolved::Definition& definition : program.definitions) {
      for (const resolved::VarId var : defined_by(definition)) {
        definitions_[var.index()] = &definition;
      }
    }
  }

  void reach(resolved::VarId var) {
    const resolved::Definition* definition = definitions_[var.index()];
    if (definition == nullptr || program_.vars[var].standard) return;
    if (reached_.insert(definition).second) pending_.push_back(definition);
  }

  std::vector<ServiceUse> finish() && {
    while (!pending_.empty()) {
      const resolved::Definition* definition = pending_.back();
      pending_.pop_back();
      walk(*definition);
    }
    return std::move(uses_);
  }

 private:
  void walk(const resolved::Definition& definition) {
    if (const auto* function = std::get_if<resolved::FunctionDefinition>(&definition.node)) {
      for (const resolved::Equation& equation : function->equations) walk(equation.body);
    } else {
      walk(std::get<resolved::PatternDefinition>(definition.node).body);
    }
  }

  void walk(const resolved::RightHandSide& body) {
    for (const resolved::Alternative& alternative : body.alternatives) {
      walk(alternative.value);
      walk(alternative.guard);
    }
    for (const resolved::Definition& local : body.locals) walk(local);
  }

  void walk(const resolved::Expr* expr) {
    if (expr == nullptr) return;
    std::visit(Overloaded{
                   [&](const resolved::Variable& it) {
                     const resolved::VarInfo& info = program_.vars[it.id];
                     if (info.standard) note_standard(info.name, expr->span);
                     reach(it.id);
                   },
                   [&](const resolved::Constructor& it) {
                     const resolved::ConInfo& info = program_.constructors[it.id];
                     if (program_.types[info.type].standard) note_standard(info.name, expr->span);
                   },
                   [&](const resolved::SpecialValue& it) {
                     note_standard(spelling(it.which), expr->span);
                   },
                   [](const auto&) {},
               },
               expr->node);
    resolved::for_each_child(*expr, [&](const resolved::Expr* child) { walk(child); });
  }

  void note_standard(std::string_view name, Span span) {
    static const std::map<std::string_view, Service> kNeeds{
        {"read", Service::Files},         {"readb", Service::Files},
        {"readvals", Service::Files},     {"filemode", Service::Files},
        {"filestat", Service::Files},     {"Tofile", Service::Files},
        {"Tofileb", Service::Files},      {"Appendfile", Service::Files},
        {"Appendfileb", Service::Files},  {"Closefile", Service::Files},
        {"getenv", Service::Environment}, {"system", Service::Commands},
        {"System", Service::Commands},
    };
    const auto found = kNeeds.find(name);
    if (found != kNeeds.end()) uses_.push_back({found->second, std::string(name), span});
  }

  const resolved::Program& program_;
  std::vector<const resolved::Definition*> definitions_;  // By variable, for the globals.
  std::set<const resolved::Definition*> reached_;
  std::vector<const resolved::Definition*> pending_;
  std::vector<ServiceUse> uses_;
};

}  // namespace

std::string_view name_of(Service service) {
  switch (service) {
    case Service::Files:
      return "files";
    case Service::Environment:
      return "environment";
    case Service::Commands:
      break;
  }
  return "commands";
}

std::vector<ServiceUse> services_used(const resolved::Program& program, Entry entry) {
  ServiceWalk walk(program);
  if (entry == Entry::Expression) walk.reach(program.expression);
  for (const auto& [name, entity] : entry == Entry::Library ? program.exports : program.scope) {
    const auto* var = std::get_if<resolved::VarId>(&entity);
    const bool is_root = entry == Entry::Library || (entry == Entry::Main && name == "main");
    if (var != nullptr && is_root) walk.reach(*var);
  }
  return std::move(walk).finish();
}

}  // namespace m2c
