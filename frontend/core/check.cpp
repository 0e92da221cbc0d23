#include "frontend/core/check.h"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>
#include <utility>

namespace m2c::core {
namespace {

class Checker {
 public:
  explicit Checker(const Program& program) : program_(program), vars_(program.vars.size()) {}

  std::optional<std::string> run() {
    std::string place = "the top level";
    try {
      for (const Definition& definition : program_.definitions) {
        require(program_.vars[definition.var].global, "a definition of the local", definition.var);
        bind(definition.var);
        describe(definition.var, *definition.value);
      }
      for (const VarId root : program_.roots) use(root);
      for (const Definition& definition : program_.definitions) {
        place = program_.vars[definition.var].name;
        right_hand_side(*definition.value);
      }
    } catch (const std::logic_error& fault) {
      return "in " + place + ": " + fault.what();
    }
    return std::nullopt;
  }

 private:
  struct State {
    bool bound = false;
    bool in_scope = false;
    bool evaluated = false;
    const Vars* params = nullptr;  // Of a label, or of a function with a by_value parameter.
    std::size_t region = 0;        // For a label, the region whose tails may jump to it.
  };

  static void require(bool holds, const char* fault) {
    if (!holds) throw std::logic_error(fault);
  }
  void require(bool holds, const char* fault, VarId var) const {
    if (holds) return;
    throw std::logic_error(std::string(fault) + " " + program_.vars[var].name + "." +
                           std::to_string(var.index()));
  }

  State& state(VarId var) {
    require(var.index() < vars_.size(), "an id that names no variable");
    return vars_[var.index()];
  }

  void bind(VarId var, bool evaluated = false) {
    State& bound = state(var);
    require(!bound.bound, "a second binding of", var);
    bound = {true, true, evaluated || program_.vars[var].by_value, nullptr, 0};
  }
  void unbind(const Vars& vars) {
    for (const VarId var : vars) state(var).in_scope = false;
  }

  [[nodiscard]] bool takes_values(const Vars& params) const {
    return std::any_of(params.begin(), params.end(),
                       [&](VarId param) { return program_.vars[param].by_value; });
  }

  void describe(VarId var, const Expr& value) {
    state(var).evaluated = !value.is<Variable>() && is_evaluated(value);
    const auto* lambda = value.as<Lambda>();
    if (lambda != nullptr && takes_values(lambda->params)) state(var).params = &lambda->params;
  }

  bool is_evaluated(const Expr& expr) {
    if (const auto* variable = expr.as<Variable>()) return state(variable->id).evaluated;
    return expr.is<Literal>() || expr.is<Construct>() || expr.is<Lambda>();
  }

  void use(VarId var) {
    require(state(var).in_scope, "a use outside the scope of", var);
    require(state(var).region == 0, "a use as a value of the label", var);
    require(state(var).params == nullptr, "an unsaturated use of the worker", var);
  }

  void call(VarId callee, const Vars& params, const Exprs& args) {
    require(args.size() >= params.size(), "too few arguments for", callee);
    for (std::size_t i = 0; i < params.size(); ++i) {
      require(!program_.vars[params[i]].by_value || is_evaluated(*args[i]),
              "an argument that may not be evaluated for", params[i]);
    }
  }

  // Checks an expression from which no jump can leave.
  void inner(const Expr& expr) {
    const std::size_t outer = std::exchange(region_, ++regions_);
    tail(expr);
    region_ = outer;
  }
  void operands(const Exprs& args) {
    for (const Expr* arg : args) {
      require(arg != nullptr, "a missing operand");
      const auto* construct = arg->as<Construct>();
      require(construct == nullptr ||
                  !program_.data_types[program_.constructors[construct->con].data].unboxed,
              "a stored unboxed tuple");
      inner(*arg);
    }
  }
  void right_hand_side(const Expr& value) {
    named_ = &value;
    inner(value);
  }

  void tail(const Expr& expr) {
    require(seen_.insert(&expr).second, "a node with two parents");
    if (const auto* lambda = expr.as<Lambda>()) {
      require(named_ == &expr || !takes_values(lambda->params), "a worker without a name");
    }
    std::visit([this](const auto& node) { visit(node); }, expr.node);
  }

  void visit(const Variable& variable) { use(variable.id); }
  void visit(const Literal& /*literal*/) {}
  void visit(const Construct& construct) {
    const ConInfo& con = program_.constructors[construct.con];
    require(con.arity() == construct.fields.size(), "a constructor with the wrong field count");
    operands(construct.fields);
    for (std::size_t i = 0; i < con.arity(); ++i) {
      require(!con.strict[i] || is_evaluated(*construct.fields[i]),
              "a strict field that may not be evaluated");
    }
  }
  void visit(const Primitive& primitive) {
    require(info(primitive.op).arity() == primitive.args.size(),
            "a primitive with the wrong number of arguments");
    operands(primitive.args);
  }
  void visit(const Apply& apply) {
    require(!apply.args.empty(), "an application without arguments");
    const auto* callee = apply.function->as<Variable>();
    if (callee != nullptr && state(callee->id).params != nullptr && state(callee->id).region == 0) {
      require(state(callee->id).in_scope, "a use outside the scope of", callee->id);
      call(callee->id, *state(callee->id).params, apply.args);
    } else {
      inner(*apply.function);
    }
    operands(apply.args);
  }
  void visit(const Lambda& lambda) {
    require(!lambda.params.empty(), "a lambda without parameters");
    for (const VarId param : lambda.params) bind(param);
    inner(*lambda.body);
    unbind(lambda.params);
  }
  void visit(const Let& let) {
    require(let.recursive ? !let.bindings.empty() : let.bindings.size() == 1,
            "a let with the wrong number of bindings");
    if (!let.recursive) right_hand_side(*let.bindings.front().value);
    for (const Binding& binding : let.bindings) {
      bind(binding.var);
      describe(binding.var, *binding.value);
    }
    if (let.recursive) {
      for (const Binding& binding : let.bindings) right_hand_side(*binding.value);
    }
    tail(*let.body);
    for (const Binding& binding : let.bindings) state(binding.var).in_scope = false;
  }
  void visit(const Case& choice) {
    inner(*choice.scrutinee);
    require(choice.otherwise != nullptr || is_exhaustive(choice), "a case that misses a value");
    bind(choice.value, true);
    for (const Alternative& alternative : choice.alternatives) {
      const auto* con = std::get_if<ConId>(&alternative.pattern);
      require(
          alternative.fields.size() == (con != nullptr ? program_.constructors[*con].arity() : 0),
          "a pattern with the wrong field count");
      for (std::size_t i = 0; i < alternative.fields.size(); ++i) {
        bind(alternative.fields[i], program_.constructors[*con].strict[i]);
      }
      tail(*alternative.body);
      unbind(alternative.fields);
    }
    if (choice.otherwise != nullptr) tail(*choice.otherwise);
    state(choice.value).in_scope = false;
  }
  void visit(const Join& join) {
    require(join.recursive ? !join.points.empty() : join.points.size() == 1,
            "a join with the wrong number of points");
    if (!join.recursive) join_point(join.points.front());
    for (const JoinPoint& point : join.points) {
      bind(point.label);
      state(point.label).params = &point.params;
      state(point.label).region = region_;
    }
    if (join.recursive) {
      for (const JoinPoint& point : join.points) join_point(point);
    }
    tail(*join.body);
    for (const JoinPoint& point : join.points) state(point.label).in_scope = false;
  }
  void visit(const Jump& jump) {
    const State& label = state(jump.label);
    require(label.in_scope && label.region == region_, "a jump out of reach of", jump.label);
    require(label.params->size() == jump.args.size(), "the wrong arguments for", jump.label);
    call(jump.label, *label.params, jump.args);
    operands(jump.args);
  }

  void join_point(const JoinPoint& point) {
    for (const VarId param : point.params) bind(param);
    tail(*point.body);
    unbind(point.params);
  }

  [[nodiscard]] bool is_exhaustive(const Case& choice) const {
    if (choice.alternatives.empty()) return false;
    const auto* con = std::get_if<ConId>(&choice.alternatives.front().pattern);
    return con != nullptr &&
           program_.data_types[program_.constructors[*con].data].constructors.size() ==
               choice.alternatives.size();
  }

  const Program& program_;
  std::vector<State> vars_;
  std::unordered_set<const Expr*> seen_;
  const Expr* named_ = nullptr;  // The right hand side being checked.
  std::size_t region_ = 0;
  std::size_t regions_ = 0;
};

}  // namespace

std::optional<std::string> check(const Program& program) { return Checker(program).run(); }

}  // namespace m2c::core
