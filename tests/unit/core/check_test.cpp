// The Core checker refuses each kind of ill-formed program.
#include "frontend/core/check.h"

#include <gtest/gtest.h>

#include "frontend/core/print.h"

namespace m2c::core {
namespace {

class Check : public testing::Test {
 protected:
  // What is wrong with a program of this one definition.
  std::string fault(Expr* value) {
    const VarId root = program.global("root");
    program.definitions.push_back({root, value, ""});
    program.roots = {root};
    return check(program).value_or("");
  }
  Expr* use_x() { return program.variable(x); }

  Program program;
  VarId x = program.local("x");
  VarId label = program.local("label");
};

#define EXPECT_FAULT(value, words) EXPECT_NE(fault(value).find(words), std::string::npos)

TEST_F(Check, AcceptsAndPrintsAWellFormedProgram) {
  EXPECT_EQ(
      fault(program.lambda({x}, program.construct(kCons, {use_x(), program.construct(kNil)}))), "");
  EXPECT_EQ(print(program), "root x.0 = Cons x.0 Nil\n");
}

TEST_F(Check, RefusesAnUnboundVariable) { EXPECT_FAULT(use_x(), "outside the scope"); }

TEST_F(Check, RefusesASecondBinding) {
  EXPECT_FAULT(program.lambda({x}, program.lambda({x}, use_x())), "second binding");
}

TEST_F(Check, RefusesASharedNode) {
  Expr* one = program.integer(1);
  EXPECT_FAULT(program.primitive(Prim::Add, {one, one}), "two parents");
}

TEST_F(Check, RefusesAMissingAlternative) {
  EXPECT_FAULT(
      program.make(Case{program.boolean(true), x, {{kTrue, {}, program.integer(1)}}, nullptr}),
      "misses a value");
}

TEST_F(Check, RefusesAJumpFromASuspension) {
  Expr* body = program.let(x, program.make(Jump{label, {}}), use_x());
  EXPECT_FAULT(program.make(Join{false, {{label, {}, program.integer(1)}}, body}), "out of reach");
}

TEST_F(Check, RefusesALazyStrictField) {
  const ConId box =
      program.data_types[program.declare_data("box", {{"Box", {true}}})].constructors[0];
  EXPECT_FAULT(program.lambda({x}, program.construct(box, {use_x()})), "may not be evaluated");
}

TEST_F(Check, RefusesAnAnonymousWorker) {
  program.vars[x].by_value = true;
  EXPECT_FAULT(program.apply(program.lambda({x}, use_x()), {program.integer(1)}), "without a name");
}

}  // namespace
}  // namespace m2c::core
