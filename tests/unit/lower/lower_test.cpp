// The shape of the Core that lowering gives. What it means is tested by tests/conformance.
#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "frontend/core/check.h"
#include "frontend/core/print.h"
#include "frontend/core/walk.h"
#include "frontend/pipeline.h"

namespace m2c {
namespace {

using core::Prim;

CheckedProgram checked(const std::string& script, bool warn_missing_cases = false) {
  const MemoryFiles files({{"test.m", script}});
  return check_program(
      {.script = "test.m", .files = &files, .warn_missing_cases = warn_missing_cases});
}

// The whole of a script without `main`, which the Core checker has accepted.
class Lowered {
 public:
  explicit Lowered(const std::string& script, bool specialise = false) {
    CheckedProgram source = checked(script);
    std::optional<core::Program> result =
        lower_program(source, {.entry = Entry::Library, .specialise_comparisons = specialise});
    if (!result) throw std::runtime_error(source.diagnostics.sorted().front()->message);
    program_ = std::move(*result);
    EXPECT_EQ(core::check(program_), std::nullopt);
  }

  [[nodiscard]] std::size_t copies(const std::string& name) const {
    return std::count_if(program_.definitions.begin(), program_.definitions.end(),
                         [&](const auto& one) { return program_.vars[one.var].name == name; });
  }

  template <typename Node>
  [[nodiscard]] std::vector<Node> nodes(const std::string& name = "") const {
    std::vector<Node> found;
    for (const core::Definition& definition : program_.definitions) {
      if (!name.empty() && program_.vars[definition.var].name != name) continue;
      core::for_each_node(*definition.value, [&](const core::Expr& expr) {
        if (const Node* node = expr.as<Node>()) found.push_back(*node);
      });
    }
    return found;
  }

  [[nodiscard]] std::size_t uses(Prim op) const {
    const auto all = nodes<core::Primitive>();
    return std::count_if(all.begin(), all.end(), [&](const auto& one) { return one.op == op; });
  }

  [[nodiscard]] std::size_t depth() const {
    std::size_t deepest = 0;
    for (const auto& one : program_.definitions) deepest = std::max(deepest, depth_of(*one.value));
    return deepest;
  }

  [[nodiscard]] std::size_t definitions() const { return program_.definitions.size(); }
  [[nodiscard]] bool prints(const std::string& part) const {
    return core::print(program_).find(part) != std::string::npos;
  }

 private:
  static std::size_t depth_of(const core::Expr& expr) {
    std::size_t deepest = 0;
    core::for_each_child(
        expr, [&](const core::Expr* child) { deepest = std::max(deepest, depth_of(*child)); });
    return deepest + 1;
  }

  core::Program program_;
};

// `pattern` for each number below `count`, which takes the place of every `#`.
std::string repeated(const std::string& pattern, int count) {
  std::string text;
  for (int n = 0; n < count; ++n) {
    for (const char c : pattern) text += c == '#' ? std::to_string(n) : std::string(1, c);
  }
  return text;
}

std::vector<std::string> warnings(const std::string& script, bool missing_cases) {
  const CheckedProgram source = checked(script, missing_cases);
  std::vector<std::string> messages;
  for (const Diagnostic* one : source.diagnostics.sorted()) messages.push_back(one->message);
  return messages;
}
using Messages = std::vector<std::string>;

TEST(Match, ExhaustiveEquationsShareOneCaseAndCannotFail) {
  const Lowered core("len [] = 0\nlen (x:xs) = 1 + len xs\n");
  EXPECT_EQ(core.nodes<core::Case>().size(), 1U);
  EXPECT_TRUE(core.nodes<core::Join>().empty());
  EXPECT_EQ(core.uses(Prim::Fail), 0U);
}

TEST(Match, ARightHandSideThatManyTestsReachIsNotCopied) {
  const Lowered core("f [1] [2] = 0\nf a b = 7 * 8\n");
  EXPECT_EQ(core.uses(Prim::Multiply), 1U);
  EXPECT_EQ(core.nodes<core::Jump>().size(), 6U);
}

TEST(Match, ATupleIsSelectedFromUnlessAPartIsTested) {
  EXPECT_EQ(Lowered("f (a,b) = 1\n").nodes<core::Let>().size(), 2U);
  EXPECT_TRUE(Lowered("f (a,[]) = 1\n").nodes<core::Let>().empty());
}

TEST(Match, AMissingCaseNamesItsDefinition) {
  EXPECT_TRUE(Lowered("\nf [] = 1\n").prints("<f test.m:2>"));
}

TEST(Sites, AStandardFunctionFailsAtItsUse) {
  const Lowered core("first xs = hd xs\nthird xs = xs ! 2\nstop = error \"no\"\n");
  EXPECT_TRUE(core.prints("hd_at <first test.m:1>"));
  EXPECT_TRUE(core.prints("subscript_at <third test.m:2>"));
  EXPECT_TRUE(core.prints("prim_error <stop test.m:3>"));
}

TEST(Lists, AComprehensionNeedsNoStandardFunction) {
  EXPECT_EQ(Lowered("f xs = [(a,b) | a <- xs; a ~= []; b:c <- a]\n").definitions(), 1U);
}

TEST(Lists, ADisplayIsNotCopiedByAppend) {
  EXPECT_EQ(Lowered("f c xs = \"ab\" ++ [c] ++ xs\n").copies("append"), 0U);
}

TEST(Lists, ALongDisplayIsConstantUnlessItsCellsAreOverwritten) {
  const std::string table = "%export t g\nt n = [" + repeated("#,", 300) + "0]\n";
  EXPECT_EQ(Lowered(table + "f c@(a, b) = c@(b, a)\ng n = f (n, 1)\n").copies("t_items"), 1U);
  EXPECT_EQ(Lowered(table + "f c@(a : b) = c@(0 : b)\ng n = f (t n)\n").copies("t_items"), 0U);
}

TEST(Scale, ALongDisplayIsShallow) {
  EXPECT_LT(Lowered("xs = [" + repeated("#,", 3000) + "0]\n").depth(), 270U);
  EXPECT_LT(Lowered("f x = [" + repeated("x+#,", 3000) + "0]\n").depth(), 270U);
}

TEST(Scale, ManyEquationsAreShallow) {
  EXPECT_LT(Lowered(repeated("f # x = 1\nf x # = 2\n", 1000)).depth(), 300U);
}

TEST(Scale, ShowIsAsSmallAsTheGraphOfItsType) {
  std::string script = "t0 == num\n";
  for (int n = 0; n < 40; ++n) {
    const std::string half = "t" + std::to_string(n);
    script += "t" + std::to_string(n + 1) + " == (" + half + "," + half + ")\n";
  }
  EXPECT_EQ(Lowered(script + "f :: t40 -> [char]\nf = show\n").copies("show_tuple"), 40U);
}

TEST(Comparisons, NumbersAndEnumerationsHavePrimitivesAtEveryLevel) {
  const Lowered core("c ::= R | G\nf a b = a + 1 < b\ng x = x >= G\nh c = c = 'a'\n");
  EXPECT_EQ(core.uses(Prim::NumLess), 1U);
  EXPECT_EQ(core.uses(Prim::WordLessEqual), 1U);
  EXPECT_EQ(core.uses(Prim::WordEqual), 1U);
}

constexpr const char* kLeast = "%export a b\nleast x y = x, if x < y\n          = y, otherwise\n";

TEST(Specialise, AFunctionIsCopiedForEachTypeThatItCompares) {
  const std::string script =
      kLeast + std::string("a = least 1 (least 2 3)\nb = least \"x\" \"y\"\n");
  const Lowered copied(script, true);
  EXPECT_EQ(copied.copies("least"), 2U);
  EXPECT_EQ(copied.copies("order_text"), 1U);
  EXPECT_EQ(copied.uses(Prim::Less), 0U);
  const Lowered plain(script);
  EXPECT_EQ(plain.copies("least"), 1U);
  EXPECT_EQ(plain.uses(Prim::Less), 1U);
}

TEST(Specialise, TypesReachLocalAndStandardFunctions) {
  const Lowered core("%export a\nf xs = g xs where g ys = sort (ys -- [max ys])\na = f [(1,'a')]\n",
                     true);
  EXPECT_EQ(core.uses(Prim::Less) + core.uses(Prim::LessEqual) + core.uses(Prim::Equal), 0U);
}

TEST(Specialise, TypesThatAreNotComparedMakeNoCopies) {
  const Lowered core("%export a\nf k v = v, if k = k\na = (f 1 'a', f 2 True)\n", true);
  EXPECT_EQ(core.copies("f"), 1U);
}

TEST(Specialise, AValueThatIsNoFunctionStaysShared) {
  const Lowered core("%export a\nnone = sort []\na = (1 : none, 'a' : none)\n", true);
  EXPECT_EQ(core.copies("none"), 1U);
}

TEST(Specialise, PolymorphicRecursionMakesFewCopies) {
  const Lowered core("%export a\nf :: * -> bool\nf x = x = x \\/ f [x] \\/ f (x,x)\na = f 1\n",
                     true);
  EXPECT_LE(core.copies("f"), 9U);
}

TEST(Coverage, AnEquationThatOthersHideIsReported) {
  EXPECT_EQ(warnings("f [] = 0\nf (x:xs) = 1\nf [x] = 2\n", false),
            Messages{"this equation of `f` is never used"});
}

TEST(Coverage, GuardsAndRepeatedVariablesHideNothing) {
  EXPECT_EQ(warnings("f [x] y = 0, if x\nf [x] x = 1\nf [x] y = 2\n", false), Messages{});
}

TEST(Coverage, AMissingCaseIsReportedOnRequestWithAnExample) {
  const std::string script = "t ::= A | B num t\nf (A,x) = 0\nf (B n A,[]) = 1\n";
  EXPECT_EQ(warnings(script, false), Messages{});
  EXPECT_EQ(warnings(script, true),
            Messages{"no equation is sure to apply to `f ((B _ (B _ _)),_)`"});
  EXPECT_EQ(warnings("g = h 1 where h 0 = 1\n", true),
            Messages{"no equation is sure to apply to `h 1`"});
  EXPECT_EQ(warnings("f [] ys = 0\nf xs [] = 1\nf (x:xs) (y:ys) = 2\n", true), Messages{});
}

}  // namespace
}  // namespace m2c
