#include "tests/property/oracle/reducer.h"

#include <utility>

#include "tests/property/oracle/numbers.h"

namespace m2c::oracle {
namespace {

constexpr std::size_t kDeepestEvaluation = 50'000;

bool is_redex(const Node& node) {
  return node.as<Application>() != nullptr || node.as<Operation>() != nullptr ||
         node.as<Choice>() != nullptr || node.as<Indirection>() != nullptr;
}

bool matches(const core::Pattern& pattern, const Node& value) {
  if (const auto* con = std::get_if<core::ConId>(&pattern)) return value.get<Data>().con == *con;
  if (const auto* character = std::get_if<core::Character>(&pattern)) {
    return value.get<core::Character>() == *character;
  }
  const auto* integer = std::get_if<mpz_class>(&value.get<Number>());
  return integer != nullptr && *integer == std::get<core::Integer>(pattern).value;
}

}  // namespace

Reducer::Reducer(const core::Program& program, std::size_t steps)
    : program_(program),
      steps_left_(steps),
      global_templates_(program.vars.size()),
      globals_(program.vars.size()) {
  for (const core::Definition& definition : program.definitions) {
    global_templates_[definition.var.index()] = definition.value;
  }
}

void Reducer::run(core::VarId global) { evaluate(look_up(global, nullptr)); }

std::string Reducer::text_of(core::VarId global) {
  std::string text;
  write(look_up(global, nullptr), text);
  return text;
}

void Reducer::trace(std::string_view function) {
  for (const core::Definition& definition : program_.definitions) {
    const auto* lambda = definition.value->as<core::Lambda>();
    if (lambda != nullptr && program_.vars[definition.var].name == function) {
      traced_body_ = lambda->body;
    }
  }
}

// ---- Instantiation

const Environment* Reducer::bind(core::VarId var, Node* node, const Environment* outer) {
  return &environments_.emplace_back(Environment{var, node, outer});
}

Node* Reducer::look_up(core::VarId var, const Environment* environment) {
  if (const core::Expr* global_template = global_templates_[var.index()]) {
    Node*& global = globals_[var.index()];
    if (global == nullptr) {
      global = make(BlackHole{});
      global->content = Indirection{instantiate(*global_template, nullptr)};
    }
    return global;
  }
  for (; environment != nullptr; environment = environment->outer) {
    if (environment->var == var) return environment->node;
  }
  throw std::logic_error("`" + program_.vars[var].name + "` is not in scope");
}

Node* Reducer::instantiate(const core::Expr& expr, const Environment* environment) {
  if (const auto* variable = expr.as<core::Variable>()) return look_up(variable->id, environment);
  if (const auto* choice = expr.as<core::Case>()) return make(Choice{choice, environment});
  if (const auto* apply = expr.as<core::Apply>()) {
    return make(Application{instantiate(*apply->function, environment),
                            instantiate(apply->args, environment)});
  }
  if (const auto* construct = expr.as<core::Construct>()) {
    return make(Data{construct->con, instantiate(construct->fields, environment)});
  }
  if (const auto* primitive = expr.as<core::Primitive>()) {
    return make(Operation{primitive->op, instantiate(primitive->args, environment)});
  }
  if (const auto* lambda = expr.as<core::Lambda>()) {
    return make(Function{&lambda->params, lambda->body, environment, {}});
  }
  if (const auto* literal = expr.as<core::Literal>()) return instantiate(literal->value);
  if (const auto* let = expr.as<core::Let>()) return instantiate(*let, environment);
  if (const auto* join = expr.as<core::Join>()) return instantiate(*join, environment);
  const auto& jump = std::get<core::Jump>(expr.node);
  return make(Application{look_up(jump.label, environment), instantiate(jump.args, environment)});
}

Nodes Reducer::instantiate(const core::Exprs& exprs, const Environment* environment) {
  Nodes nodes;
  nodes.reserve(exprs.size());
  for (const core::Expr* expr : exprs) nodes.push_back(instantiate(*expr, environment));
  return nodes;
}

Node* Reducer::instantiate(const core::Constant& constant) {
  if (const auto* small = std::get_if<core::Integer>(&constant)) {
    return make(Number(mpz_class(small->value)));
  }
  if (const auto* big = std::get_if<core::BigInteger>(&constant)) {
    return make(Number(mpz_class(big->decimal)));
  }
  if (const auto* real = std::get_if<core::Float>(&constant)) return make(Number(real->value));
  if (const auto* character = std::get_if<core::Character>(&constant)) return make(*character);
  if (const auto* text = std::get_if<core::Text>(&constant)) return make(text);
  return make(std::get<core::SiteId>(constant));
}

// Variables are unique, so a let that is not recursive can be treated as one that is.
Node* Reducer::instantiate(const core::Let& let, const Environment* outer) {
  const Environment* inner = outer;
  for (const core::Binding& binding : let.bindings) {
    inner = bind(binding.var, make(BlackHole{}), inner);
  }
  for (const core::Binding& binding : let.bindings) {
    look_up(binding.var, inner)->content = Indirection{instantiate(*binding.value, inner)};
  }
  return instantiate(*let.body, inner);
}

// A join point is a local function, and a jump is a call of it.
Node* Reducer::instantiate(const core::Join& join, const Environment* outer) {
  const Environment* inner = outer;
  for (const core::JoinPoint& point : join.points) {
    inner = bind(point.label, make(BlackHole{}), inner);
  }
  for (const core::JoinPoint& point : join.points) {
    look_up(point.label, inner)->content = Function{&point.params, point.body, inner, {}};
  }
  return instantiate(*join.body, inner);
}

// ---- Reduction

void Reducer::spend_step() {
  if (steps_left_ == 0) throw NoResult("too many steps");
  --steps_left_;
}

// Each redex on the way is a black hole until the value is known, and then points to it.
Node* Reducer::evaluate(Node* node) {
  if (++depth_ > kDeepestEvaluation) throw NoResult("too deep");
  Nodes roots;
  while (is_redex(*node)) {
    spend_step();
    roots.push_back(node);
    const Node redex{std::exchange(node->content, BlackHole{})};
    if (const auto* indirection = redex.as<Indirection>()) {
      node = indirection->target;
    } else if (const auto* application = redex.as<Application>()) {
      node = reduce(*application);
    } else if (const auto* choice = redex.as<Choice>()) {
      node = reduce(*choice);
    } else {
      node = reduce(redex.get<Operation>());
    }
  }
  if (node->as<BlackHole>() != nullptr) throw NoResult("black hole");
  for (Node* root : roots) root->content = Indirection{node};
  --depth_;
  return node;
}

Node* Reducer::reduce(const Application& application) {
  Function function = evaluate(application.function)->get<Function>();
  Nodes& args = function.args;
  args.insert(args.end(), application.args.begin(), application.args.end());
  const core::Vars& params = *function.params;
  if (args.size() < params.size()) return make(std::move(function));

  if (function.body == traced_body_) {
    traced_.insert(whole(evaluate(args.front())->get<Number>()).get_si());
  }
  const Environment* environment = function.environment;
  for (std::size_t i = 0; i < params.size(); ++i) {
    if (program_.vars[params[i]].by_value) evaluate(args[i]);
    environment = bind(params[i], args[i], environment);
  }
  Node* result = instantiate(*function.body, environment);
  args.erase(args.begin(), args.begin() + static_cast<std::ptrdiff_t>(params.size()));
  return args.empty() ? result : make(Application{result, std::move(args)});
}

Node* Reducer::reduce(const Choice& redex) {
  const core::Case& choice = *redex.choice;
  Node* value = evaluate(instantiate(*choice.scrutinee, redex.environment));
  const Environment* environment = bind(choice.value, value, redex.environment);
  for (const core::Alternative& alternative : choice.alternatives) {
    if (!matches(alternative.pattern, *value)) continue;
    for (std::size_t i = 0; i < alternative.fields.size(); ++i) {
      environment = bind(alternative.fields[i], value->get<Data>().fields[i], environment);
    }
    return instantiate(*alternative.body, environment);
  }
  if (choice.otherwise == nullptr) throw std::logic_error("a case is not exhaustive");
  return instantiate(*choice.otherwise, environment);
}

}  // namespace m2c::oracle
