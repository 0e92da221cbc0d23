#include <gtest/gtest.h>

#include <algorithm>

#include "tests/unit/backend/compiled.h"

namespace m2c::test {
namespace {

std::size_t largest_function(const lifted::Program& program) {
  std::size_t largest = 0;
  for (const lifted::Function& function : program.functions) {
    std::size_t size = 0;
    lifted::for_each_block(function.body, [&](const lifted::Block& block) {
      ++size;
      for (const lifted::Step& step : block.steps) {
        const auto* allocate = std::get_if<lifted::Allocate>(&step);
        size += allocate != nullptr ? allocate->cells.size() : 1;
      }
    });
    largest = std::max(largest, size);
  }
  return largest;
}

TEST(Lift, GivesALocalFunctionOnlyTheVariablesThatItNeeds) {
  const Compiled program(R"(
main = show (f 1 2 3)
f a b c = g c
          where
          g x = h x + a
          h y = y + b
)");
  EXPECT_TRUE(has(program.lifted_text("f.g"), "f.g a b x ="));
  EXPECT_TRUE(has(program.lifted_text("f.h"), "f.h b y ="));
}

TEST(Lift, PassesNoParameterForAConstant) {
  const Compiled program(R"(
main = show (f 1)
f a = g a
      where
      g x = x + k
      k = 5
)");
  EXPECT_TRUE(has(program.lifted_text("f.g"), "f.g x ="));
}

TEST(Lift, SuspendsAKnownCallOfAtomsAsOneCell) {
  const Compiled program("main = show (f 1)\nf n = [g n]\ng n = n\n");
  EXPECT_TRUE(has(program.lifted_text("f"), "let t = suspend g n\n"));
}

TEST(Lift, BuildsNoArgumentOfACallThatIsSuspended) {
  const Compiled program("main = show (f 1)\nf n = [g (g (g n))]\ng n = n\n");
  EXPECT_EQ(occurrences(program.lifted_text("f"), "suspend"), 1U);
}

TEST(Lift, MakesSelectorsOfLazyPatterns) {
  const Compiled program("main = show (f (1, 2))\nf p = [b] where (a, b) = p\n");
  EXPECT_TRUE(has(program.lifted_text("f"), "let b = select 1 p\n"));
}

TEST(Lift, EvaluatesAVariableOnce) {
  const Compiled program("main = show (f 1)\nf x = x * x + x\n");
  EXPECT_EQ(occurrences(program.lifted_text("f"), "eval x"), 1U);
}

TEST(Lift, TiesRecursiveCells) {
  const Compiled program("main = show (hd (f 1))\nf x = xs where xs = x : xs\n");
  EXPECT_TRUE(has(program.lifted_text("f"), "letrec xs = Cons x xs\n"));
}

TEST(Lift, MakesConstantDataStaticUnlessItIsCyclic) {
  const Compiled program("main = show (hd table, hd ones)\ntable = [(1, 'a')]\nones = 1 : ones\n");
  EXPECT_THROW(static_cast<void>(program.id("table")), std::invalid_argument);
  EXPECT_TRUE(has(program.lifted_text("ones"), "Cons 1 ones"));
}

TEST(Lift, BoundsTheSizeOfEveryFunction) {
  std::string equations;
  std::string items = "f 0";
  for (int i = 0; i < 700; ++i) {
    equations += "f " + std::to_string(i) + " = f " + std::to_string(i + 1) + " + 1\n";
    items += i < 300 ? ", f " + std::to_string(i) : "";
  }
  const Compiled program("main = show [" + items + "]\n" + equations + "f n = 0\n");
  EXPECT_LT(largest_function(program.supercombinators()), 1000U);
}

}  // namespace
}  // namespace m2c::test
