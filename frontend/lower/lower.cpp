#include "frontend/lower/lower.h"

#include <utility>

#include "frontend/lower/build.h"
#include "frontend/lower/context.h"
#include "frontend/lower/translator.h"

namespace m2c {
namespace lowering {
namespace {

bool is_message_list(Context& context, Shape shape) {
  const ShapeInfo& info = context.shapes[shape];
  const auto messages = std::get<resolved::TypeId>(context.source.standard.at("sys_message"));
  return info.kind == ShapeKind::List && context.shapes[info.parts.front()].name == messages;
}

// Messages are obeyed, text is written as it is, and any other value is shown.
core::VarId runner(Context& context, Showers& showers, resolved::VarId var, bool end_line) {
  core::Program& program = context.program;
  const Shape shape = context.shapes.of(context.typing.scheme_of(var).type);
  const auto write = [&](core::Expr* output) {
    return program.primitive(core::Prim::Stdout, {program.boolean(false), output});
  };
  core::Expr* value = program.variable(context.names.use(var));
  core::Expr* effect = nullptr;
  if (is_message_list(context, shape)) {
    effect = context.call("obey", {value});
  } else {
    effect = write(shape == Shapes::kText ? value : showers.show(shape, value));
    if (end_line)
      effect = program.strict_let(program.local("done"), effect, write(text(program, "\n")));
  }
  const core::VarId root = program.global("run");
  context.define(root, effect);
  return root;
}

}  // namespace
}  // namespace lowering

core::Program lower(const TypedProgram& typed, const LowerOptions& options) {
  core::Program program;
  lowering::Context context(typed, program);
  lowering::Translator translator(context, options);
  if (options.entry == Entry::Library) {
    for (const auto& [name, entity] : typed.program.exports) {
      if (const auto* var = std::get_if<resolved::VarId>(&entity)) {
        program.roots.push_back(context.names.use(*var));
      }
    }
  } else {
    const bool is_main = options.entry == Entry::Main;
    const resolved::VarId var = is_main ? std::get<resolved::VarId>(typed.program.scope.at("main"))
                                        : typed.program.expression;
    program.roots.push_back(lowering::runner(context, translator.showers(), var, !is_main));
  }
  translator.define_globals();
  return program;
}

}  // namespace m2c
