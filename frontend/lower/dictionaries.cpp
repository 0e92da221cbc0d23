#include "frontend/lower/dictionaries.h"

#include "frontend/lower/build.h"

namespace m2c::lowering {

core::Expr* Dictionaries::call(Shape shape, const core::Vars& given, core::Exprs args) {
  const ShapeInfo& info = context_.shapes[shape];
  if (info.kind == ShapeKind::Parameter) {
    return context_.call(given[info.parameters - 1], std::move(args));
  }
  if (core::Expr* ready = built_in(shape)) return program().apply(ready, std::move(args));

  core::VarId name = functions_[shape];
  if (!name.valid()) {
    name = functions_[shape] = program().global(prefix_ + context_.shapes.name(shape));
    const core::Vars parameters = fresh_vars(program(), info.parameters, prefix_ + "part");
    core::Expr* function = derive(shape, parameters);
    core::Vars& params = function->as<core::Lambda>()->params;
    params.insert(params.begin(), parameters.begin(), parameters.end());
    context_.define(name, function);
  }
  core::Exprs all;
  for (std::size_t i = 0; i < info.parameters; ++i) all.push_back(program().variable(given[i]));
  all.insert(all.end(), args.begin(), args.end());
  return context_.call(name, std::move(all));
}

}  // namespace m2c::lowering
