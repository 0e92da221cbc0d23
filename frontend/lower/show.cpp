#include "frontend/lower/show.h"

#include <utility>

#include "frontend/lower/build.h"

namespace m2c::lowering {

core::Expr* Showers::built_in(Shape shape) {
  if (shape == Shapes::kNum) return context().call("shows_num");
  if (shape == Shapes::kChar) return context().call("shows_char");
  if (shape == Shapes::kText) return context().call("shows_string");
  if (shape == Shapes::kUnknown) return context().call("shows_nothing");
  if (context().shapes[shape].kind == ShapeKind::Function) return context().call("shows_function");
  return nullptr;
}

core::Expr* Showers::derive(Shape shape, const core::Vars& given) {
  const ShapeInfo& info = context().shapes[shape];
  const core::VarId value = program().local("value");
  const core::VarId rest = program().local("rest");
  core::Expr* body = nullptr;
  if (info.kind == ShapeKind::List) {
    body = context().call("shows_list", {call(info.parts.front(), given), program().variable(value),
                                         program().variable(rest)});
  } else if (info.kind == ShapeKind::Tuple) {
    body = show_tuple(info.parts, given, value, rest);
  } else if (info.kind == ShapeKind::Abstract) {
    body = show_abstract(shape, given, value, rest);
  } else if (const Shape general = context().shapes.declared(info.name); general == shape) {
    body = show_constructors(shape, given, value, rest);
  } else {
    const core::Vars parts = fresh_vars(program(), info.parts.size(), "show_part");
    body = call(general, parts, variables(program(), {value, rest}));
    for (std::size_t i = 0; i < parts.size(); ++i) {
      body = program().let(parts[i], call_as_field(info.parts[i], given), body);
    }
  }
  return program().lambda({value, rest}, body);
}

core::Expr* Showers::call_as_field(Shape shape, const core::Vars& given, core::Exprs args) {
  if (shape == Shapes::kNum) return context().call("shows_num_field", std::move(args));
  const bool algebraic = context().shapes[shape].kind == ShapeKind::Algebraic;
  const core::VarId brackets = algebraic ? bracketing(shape) : core::VarId();
  if (!brackets.valid()) return call(shape, given, std::move(args));
  args.insert(args.begin(), call(shape, given));
  return context().call(brackets, std::move(args));
}

// The function that puts parentheses around the constructors of a type that have fields, if any do.
core::VarId Showers::bracketing(Shape algebraic) {
  const auto [known, added] = bracketings_.try_emplace(context().shapes[algebraic].name);
  if (!added) return known->second;

  const core::Vars params{program().local("show"), program().local("value"),
                          program().local("rest")};
  const std::vector<resolved::ConId>& all = context().shapes.constructors(algebraic);
  std::vector<core::Alternative> bare;
  for (const resolved::ConId con : all) {
    const resolved::ConInfo& info = context().source.constructors[con];
    if (!info.fields.empty()) continue;
    bare.push_back({context().constructors[con],
                    {},
                    text(program(), info.name, program().variable(params[2]))});
  }
  if (bare.size() == all.size()) return {};

  core::Expr* body = context().call("shows_bracketed", variables(program(), params));
  if (all.size() > 1) {
    body = program().make(
        core::Case{program().variable(params[1]), program().local("value"), std::move(bare), body});
  }
  known->second = program().global("bracket_" + context().shapes.name(algebraic));
  context().define(known->second, program().lambda(params, body));
  return known->second;
}

// The bracket comes before the tuple is evaluated, since a match would not force it.
core::Expr* Showers::show_tuple(const ShapeList& parts, const core::Vars& given, core::VarId value,
                                core::VarId rest) {
  const core::Vars fields = fresh_vars(program(), parts.size(), "part");
  core::Expr* shown = after(')', program().variable(rest));
  for (std::size_t i = parts.size(); i-- > 0;) {
    shown = call(parts[i], given, {program().variable(fields[i]), shown});
    if (i > 0) shown = after(',', shown);
  }
  const core::ConId con = context().constructors.tuple(parts.size());
  return after(
      '(',
      program().make(core::Case{
          program().variable(value), program().local("value"), {{con, fields, shown}}, nullptr}));
}

core::Expr* Showers::show_constructors(Shape shape, const core::Vars& given, core::VarId value,
                                       core::VarId rest) {
  const std::vector<resolved::ConId>& all = context().shapes.constructors(shape);
  core::Case choice{program().variable(value), program().local("value"), {}, nullptr};
  for (const resolved::ConId con : all) {
    const ShapeList shapes = context().shapes.fields(shape, con);
    const core::Vars fields = fresh_vars(program(), shapes.size(), "field");
    core::Expr* shown = program().variable(rest);
    for (std::size_t i = fields.size(); i-- > 0;) {
      shown = call_as_field(shapes[i], given, {program().variable(fields[i]), shown});
      if (i > 0) shown = after(' ', shown);
    }
    const std::string name = context().source.constructors[con].name + (fields.empty() ? "" : " ");
    if (all.size() == 1 && !fields.empty()) {
      choice.alternatives.push_back({context().constructors[con], fields, shown});
      return text(program(), name, program().make(std::move(choice)));
    }
    choice.alternatives.push_back(
        {context().constructors[con], fields, text(program(), name, shown)});
  }
  return program().make(std::move(choice));
}

core::Expr* Showers::show_abstract(Shape shape, const core::Vars& given, core::VarId value,
                                   core::VarId rest) {
  const ShapeInfo& info = context().shapes[shape];
  const resolved::VarId own_show = context().typing.declaration_of(info.name).show;
  if (!own_show.valid()) return text(program(), "<abstract ob>", program().variable(rest));
  core::Exprs args;
  for (const Shape part : info.parts) {
    args.push_back(context().call("shown_by", {call_as_field(part, given)}));
  }
  args.push_back(program().variable(value));
  core::Expr* shown = context().call(context().names.use(own_show), std::move(args));
  return context().call("append", {shown, program().variable(rest)});
}

core::Expr* Showers::after(char first, core::Expr* rest) {
  const core::Character character{static_cast<char32_t>(first)};
  return program().construct(core::kCons, {program().literal(character), rest});
}

}  // namespace m2c::lowering
