// The functions with which `readvals` turns a parsed datum into a value of its type. They are
// built out of the parts in miralib/readvals.m.
#pragma once

#include <string>

#include "frontend/lower/dictionaries.h"

namespace m2c::lowering {

class Readers : public Dictionaries {
 public:
  explicit Readers(Context& context) : Dictionaries(context, "read_") {}

 private:
  core::Expr* built_in(Shape shape) override;
  core::Expr* derive(Shape shape, const core::Vars& given) override;

  struct Form {
    std::string name;  // Empty for a tuple.
    core::ConId con;
    ShapeList fields;
  };
  core::Expr* read_form(const Form& form, const core::Vars& given, core::VarId datum,
                        core::Expr* otherwise);
  core::Expr* mismatch(const std::string& wanted, core::VarId datum);
};

}  // namespace m2c::lowering
