// `show`, built from a type out of the parts in miralib/show.m.
//
// Each function takes a value and the text that follows it. As in mira, a value whose type is a
// parameter of the shown type is always shown as a field.
#pragma once

#include <unordered_map>

#include "frontend/lower/dictionaries.h"

namespace m2c::lowering {

class Showers : public Dictionaries {
 public:
  explicit Showers(Context& context) : Dictionaries(context, "show_") {}

  core::Expr* show(Shape shape, core::Expr* value) {
    return call(shape, {}, {value, program().construct(core::kNil)});
  }

 private:
  core::Expr* built_in(Shape shape) override;
  core::Expr* derive(Shape shape, const core::Vars& given) override;

  // The same as `call`, with the parentheses that a field of a constructor needs.
  core::Expr* call_as_field(Shape shape, const core::Vars& given, core::Exprs args = {});
  core::VarId bracketing(Shape algebraic);
  core::Expr* show_tuple(const ShapeList& parts, const core::Vars& given, core::VarId value,
                         core::VarId rest);
  core::Expr* show_constructors(Shape shape, const core::Vars& given, core::VarId value,
                                core::VarId rest);
  core::Expr* show_abstract(Shape shape, const core::Vars& given, core::VarId value,
                            core::VarId rest);
  core::Expr* after(char first, core::Expr* rest);

  std::unordered_map<resolved::TypeId, core::VarId> bracketings_;
};

}  // namespace m2c::lowering
