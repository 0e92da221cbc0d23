#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "frontend/modules/load.h"

namespace m2c {
namespace {

using Libraries = std::map<std::string, std::string>;

// A script, loaded with a standard environment of two names.
struct Loaded {
  explicit Loaded(const std::string& script, Libraries libraries = {}, LoadRequest request = {}) {
    libraries["main.m"] = script;
    const MemoryFiles files(std::move(libraries));
    request.standard = {"same x = inner x", "inner x = prim_force x"};
    request.script = "main.m";
    request.files = &files;
    result = load_program(request, sources, diagnostics);
  }

  // `FILE:LINE kind`, for each diagnostic.
  [[nodiscard]] std::string faults() const {
    std::string text;
    for (const Diagnostic* fault : diagnostics.sorted()) {
      if (!text.empty()) text += ", ";
      text += sources[fault->span.file].path + ':' + std::to_string(sources.line(fault->span));
      text += ' ' + std::string(info(fault->kind).name);
    }
    return text;
  }
  [[nodiscard]] std::string exports() const {
    std::string text;
    for (const auto& entry : result.program.exports) text += entry.first + ' ';
    return text;
  }
  template <typename Key>
  [[nodiscard]] Key find(const std::string& name) const {
    return std::get<Key>(result.program.scope.at(name));
  }
  // The first equation of the last definition.
  [[nodiscard]] const resolved::Equation& last_equation() const {
    return std::get<resolved::FunctionDefinition>(result.program.definitions.back().node)
        .equations[0];
  }

  Sources sources;
  Diagnostics diagnostics;
  LoadedProgram result;
};

TEST(Resolver, ScriptsSeeOnlyThePublicEnvironment) {
  EXPECT_EQ(Loaded("a = same True\nb = inner\nc = prim_force").faults(),
            "main.m:2 undefined-name, main.m:3 undefined-name");
  EXPECT_EQ(Loaded("inner = 1\nsame = 2").faults(), "main.m:2 name-clash");
}

TEST(Resolver, BuiltInNamesHaveTheirFixedIds) {
  const Loaded loaded("");
  EXPECT_EQ(loaded.find<resolved::TypeId>("num"), resolved::kNum);
  EXPECT_EQ(loaded.find<resolved::TypeId>("char"), resolved::kChar);
  EXPECT_EQ(loaded.find<resolved::TypeId>("bool"), resolved::kBool);
  EXPECT_EQ(loaded.find<resolved::ConId>("True"), resolved::kTrue);
}

TEST(Resolver, ARepeatedVariableRefersToItsFirstUse) {
  const Loaded loaded("f x x = x");
  const resolved::Equation& equation = loaded.last_equation();
  const resolved::VarId first = std::get<resolved::BindPattern>(equation.parameters[0]->node).var;
  EXPECT_EQ(std::get<resolved::RepeatPattern>(equation.parameters[1]->node).var, first);
  EXPECT_EQ(std::get<resolved::Variable>(equation.body.alternatives[0].value->node).id, first);
}

TEST(Resolver, AWhereHidesAParameter) {
  const Loaded loaded("f x = x where x = 1");
  const auto used =
      std::get<resolved::Variable>(loaded.last_equation().body.alternatives[0].value->node);
  EXPECT_EQ(loaded.result.program.vars[used.id].origin, resolved::Origin::Local);
}

TEST(Resolver, ScopesEnd) {
  EXPECT_EQ(Loaded("a = ([x | x <- []], x)").faults(), "main.m:1 undefined-name");
  EXPECT_EQ(Loaded("f 0 = y\nf n = y where y = n").faults(), "main.m:1 undefined-name");
}

TEST(Resolver, ALocalIsUnusedIfOnlyItUsesItself) {
  EXPECT_EQ(Loaded("a = 1 where b = b").faults(), "main.m:1 unused-local");
  EXPECT_EQ(Loaded("a = b where (b, c) = (1, 2)").faults(), "");
}

TEST(Resolver, OnlyADefinitionSeparatesEquations) {
  EXPECT_EQ(Loaded("f 0 = 1\nf :: num -> num\nf n = 2").faults(), "");
  EXPECT_EQ(Loaded("f 0 = 1\ng = 2\nf n = 3").faults(), "main.m:3 name-clash");
}

TEST(Resolver, JudgesUnreachableEquationsAsMiraDoes) {
  EXPECT_EQ(Loaded("t ::= T num\nf (T a, b) = 1\nf c = 2").faults(),
            "main.m:3 unreachable-equation");
  EXPECT_EQ(Loaded("f (T a, b) = 1\nf c = 2\nt ::= T num").faults(), "");
  EXPECT_EQ(Loaded("f (a, a) = 1\nf b = 2, if True\nf c = 3").faults(), "");
}

TEST(Resolver, AMarkerKeepsItsConstructor) {
  EXPECT_EQ(Loaded("f c@(a:b) = c@(a:[])\ng p = q@(b, a) where q@(a, b) = p").faults(), "");
  EXPECT_EQ(Loaded("f c@(a:b) = c@(a, b)\ng c = c@(1:c)\nh c@[] = c").faults(),
            "main.m:1 bad-marker, main.m:2 bad-marker, main.m:3 bad-marker");
}

TEST(Resolver, RepresentationsMayMentionOtherAbstypes) {
  const std::string equations = "\na == [b]\nb == [a]\nf = []\ng = []";
  EXPECT_EQ(Loaded("abstype a with f :: a\nabstype b with g :: b" + equations).faults(), "");
  EXPECT_EQ(Loaded("abstype a, b with f :: a; g :: b" + equations).faults(),
            "main.m:2 cyclic-synonym");
}

TEST(Resolver, ASyntaxErrorExcusesTheNamesThatItLoses) {
  EXPECT_EQ(Loaded("t ::= A | B (\nf :: t\nf = )\ng = (f, A, B, h)").faults(),
            "main.m:1 unbalanced-bracket, main.m:3 unbalanced-bracket, main.m:4 undefined-name");
}

TEST(Libraries, ExportLists) {
  const Libraries library = {{"lib.m", "t ::= T\nu = T"}};
  const std::string rest = "\n%include \"lib\" v/u\ns ::= S\na = 1";
  EXPECT_EQ(Loaded(rest, library).exports(), "S a s ");
  EXPECT_EQ(Loaded("%export -s" + rest, library).exports(), "a ");
  EXPECT_EQ(Loaded("%export t a" + rest, library).exports(), "T a t ");
  EXPECT_EQ(Loaded("%export \"./lib.m\" -t +" + rest, library).exports(), "S a s v ");
}

TEST(Libraries, ADiamondSharesOneType) {
  const Libraries libraries = {{"t.m", "t ::= T"}, {"in/left.m", "%export t\n%include \"../t\""}};
  const Loaded loaded("%include \"in/left\"\n%include \"t\" u/t U/T", libraries);
  EXPECT_EQ(loaded.find<resolved::TypeId>("t"), loaded.find<resolved::TypeId>("u"));
  EXPECT_EQ(loaded.faults(), "main.m:2 type-clash");
  EXPECT_EQ(loaded.result.files.size(), 4U);
}

TEST(Libraries, EachInstanceOfAFreeScriptHasItsOwnTypes) {
  const Libraries libraries = {
      {"box.m", "%free { e :: type; }\nbox ::= Box e"},
      {"outer.m", "%export box\n%free { f :: type; }\n%include \"box\" {e == [f];}"}};
  const Loaded loaded("%include \"outer\" {f == num;}\n%include \"outer\" {f == num;} b/box B/Box",
                      libraries);
  EXPECT_EQ(loaded.faults(), "");
  EXPECT_NE(loaded.find<resolved::TypeId>("box"), loaded.find<resolved::TypeId>("b"));
}

TEST(Libraries, ABindingCannotCloseACycle) {
  EXPECT_EQ(
      Loaded("%include \"m\" {e == row;}", {{"m.m", "%free { e :: type; }\nrow == [e]"}}).faults(),
      "m.m:2 cyclic-synonym");
}

TEST(Libraries, CyclesOfFilesAreRefused) {
  EXPECT_EQ(Loaded("%include \"a\"\nx = y", {{"a.m", "%include \"main\""}}).faults(),
            "a.m:1 cyclic-include");
  EXPECT_EQ(Loaded("%insert \"a\"", {{"a", "%insert \"./a\""}}).faults(), "a:1 cyclic-include");
}

TEST(Libraries, NamesInAngleBracketsAreInTheLibraryFolder) {
  LoadRequest request;
  request.library_folder = "/lib";
  const Loaded loaded("%include <ex/a>",
                      {{"/lib/ex/a.m", "%export b\n%include \"../b\""}, {"/lib/b.m", "b = 1"}},
                      request);
  const Span defined = loaded.result.program.vars[loaded.find<resolved::VarId>("b")].span;
  EXPECT_EQ(loaded.sources[defined.file].portable_name, "<b.m>");
  EXPECT_EQ(Loaded("%include <ex/a>").faults(), "main.m:1 unreadable-file");
}

TEST(Sessions, OnlyTheHistoryThatIsUsedMustBeSound) {
  LoadRequest request;
  request.history = {"gone", "a", "[$$]"};
  request.expression = "($$, b) where b = a";
  const Loaded loaded("a = 1", {}, request);
  EXPECT_EQ(loaded.faults(), "");
  EXPECT_TRUE(loaded.result.program.expression.valid());
  EXPECT_EQ(Loaded("a = $$").faults(), "main.m:1 undefined-name");
}

}  // namespace
}  // namespace m2c
