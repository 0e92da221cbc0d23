#include "frontend/lower/readers.h"

#include <cstdint>
#include <utility>

#include "frontend/lower/build.h"

namespace m2c::lowering {

core::Expr* Readers::built_in(Shape shape) {
  if (shape == Shapes::kNum) return context().call("from_num");
  if (shape == Shapes::kChar) return context().call("from_char");
  const ShapeKind kind = context().shapes[shape].kind;
  if (kind == ShapeKind::Function || kind == ShapeKind::Abstract || kind == ShapeKind::Unknown) {
    return context().call("from_no_constant");
  }
  return nullptr;
}

core::Expr* Readers::derive(Shape shape, const core::Vars& given) {
  const ShapeInfo& info = context().shapes[shape];
  const core::VarId datum = program().local("datum");
  core::Expr* body = nullptr;
  if (info.kind == ShapeKind::List) {
    body =
        context().call("from_list", {call(info.parts.front(), given), program().variable(datum)});
  } else if (info.kind == ShapeKind::Tuple) {
    const std::size_t size = info.parts.size();
    body = read_form({"", context().constructors.tuple(size), info.parts}, given, datum,
                     mismatch("a tuple of " + std::to_string(size), datum));
  } else if (const Shape general = context().shapes.declared(info.name); general == shape) {
    body = mismatch("a value of type " + context().shapes.name(shape), datum);
    for (const resolved::ConId con : context().shapes.constructors(shape)) {
      const Form form{context().source.constructors[con].name, context().constructors[con],
                      context().shapes.fields(shape, con)};
      body = read_form(form, given, datum, body);
    }
  } else {
    const core::Vars parts = fresh_vars(program(), info.parts.size(), "read_part");
    body = call(general, parts, {program().variable(datum)});
    for (std::size_t i = 0; i < parts.size(); ++i) {
      body = program().let(parts[i], call(info.parts[i], given), body);
    }
  }
  return program().lambda({datum}, body);
}

core::Expr* Readers::read_form(const Form& form, const core::Vars& given, core::VarId datum,
                               core::Expr* otherwise) {
  const auto number = [&](std::size_t n) {
    return program().integer(static_cast<std::int64_t>(n));
  };
  core::Exprs fields;
  for (const Shape field : form.fields) {
    core::Expr* part =
        context().call("field_of", {number(fields.size()), program().variable(datum)});
    fields.push_back(call(field, given, {part}));
  }
  core::Expr* fits = context().call(
      "has_form", {text(program(), form.name), number(fields.size()), program().variable(datum)});
  return program().if_then_else(fits, construct_strictly(program(), form.con, std::move(fields)),
                                otherwise);
}

core::Expr* Readers::mismatch(const std::string& wanted, core::VarId datum) {
  return context().call("mismatch", {text(program(), wanted), program().variable(datum)});
}

}  // namespace m2c::lowering
