#include <gtest/gtest.h>

#include <string>

#include "frontend/syntax/lexer.h"
#include "frontend/syntax/parser.h"
#include "frontend/syntax/print.h"

namespace m2c::syntax {
namespace {

struct Lexed {
  explicit Lexed(const std::string& text, const std::string& path = "a.m")
      : tokens(tokenise(sources, sources.add(path, path, text), TextKind::Script, diagnostics)) {}

  Sources sources;
  Diagnostics diagnostics;
  Tokens tokens;
};

// The tokens, with literals in their usual spelling and faults by name.
std::string words(const std::string& text, const std::string& path = "a.m") {
  const Lexed lexed(text, path);
  std::string result;
  for (const Token& token : lexed.tokens.list) {
    if (token.is(TokenKind::End)) break;
    if (!result.empty()) result += ' ';
    if (token.literal != nullptr) {
      result += m2c::spelling(*token.literal);
    } else {
      result += token.fault != nullptr ? info(token.fault->kind).name : token.text;
    }
  }
  return result;
}

// A line for each error, then the declarations that are left.
std::string tree(const std::string& text) {
  Lexed lexed(text);
  const Script script = parse_script(lexed.tokens.list, lexed.diagnostics);
  std::string result;
  for (const Diagnostic* error : lexed.diagnostics.sorted()) {
    result += std::to_string(lexed.sources.line(error->span)) + ' ';
    result += std::string(info(error->kind).name) + '\n';
  }
  return result + print(script);
}

std::string grouped(const std::string& expression) {
  const std::string text = tree("x = " + expression);
  return text.starts_with("x = ") ? text.substr(4, text.size() - 6) : text;
}

TEST(Lexer, TakesTheLongestSymbol) {
  EXPECT_EQ(words("a::=b::c:d<-e<=f--g->$:-$*$$$h**..\\///|"),
            "a ::= b :: c : d <- e <= f -- g -> $:- $* $$ $h ** .. \\/ // |");
}

TEST(Lexer, ReadsNumbers) {
  EXPECT_EQ(words("010 0XfF 0o17 .5 25e-1 0x1.8p1 1e-400 7div 1..2"),
            "10 255 15 0.5 2.5 3.0 0.0 7 div 1 .. 2");
  EXPECT_EQ(words("0x10000000000000000"), "18446744073709551616");
  for (const char* bad : {"1e", "0x", "0o8", "1e400"}) EXPECT_EQ(words(bad), "bad-literal") << bad;
}

TEST(Lexer, ReadsEscapes) {
  EXPECT_EQ(words(R"("\0651\x00411\X01f600\1\&2" ''' '\"')"), R"("A1A1\X01f600\0012" '\'' '"')");
  EXPECT_EQ(words("\"a\\\nb\""), "\"ab\"");
  EXPECT_EQ(words(R"("\q" "\x" "\X110000" 'ab' x)"),
            "bad-escape bad-escape bad-escape bad-literal x");
}

TEST(Lexer, DropsWhatIsNotProgram) {
  EXPECT_EQ(words("#! m2c -exec\na || b\n%nolist\fc"), "a c");
  EXPECT_EQ(words("> a\n\nb\n\n>c"), "a c");
  EXPECT_EQ(words("#!m2c\n> a\n\nb"), "a");
  EXPECT_EQ(words("a\n\n> b", "essay.lit.m"), "b");
}

TEST(Lexer, ReadsUnderlinedKeywords) {
  EXPECT_EQ(words("_\bi_\bf a _\b< %_\bf_\br_\be_\be _\bx"), "if a _\b< %free bad-character");
}

TEST(Lexer, ReadsALibraryPathOnlyInADirective) {
  EXPECT_EQ(words("%include <a/b>\n%export c <d>\ne = f<g>h"),
            "%include <a/b> %export c <d> e = f < g > h");
}

TEST(Lexer, PrintsPlacesAndKinds) {
  const Lexed lexed("f\t= 'a'");
  EXPECT_EQ(print(lexed.tokens.list, lexed.sources),
            "1:1 name f\n1:9 delimiter =\n1:11 literal 'a'\n");
}

TEST(Parser, GroupsOperatorsByPower) {
  EXPECT_EQ(grouped("a : b \\/ c & ~ d = e + f * g ^ h . # i ! j $k l m"),
            "(a : (b \\/ (c & (~(d = (e + (f * (g ^ (h . (#(i ! (k j (l m)))))))))))))");
  EXPECT_EQ(grouped("a - b - c"), "((a - b) - c)");
  EXPECT_EQ(grouped("a -- b -- c"), "(a -- (b -- c))");
  EXPECT_EQ(grouped("a < b == c"), "(a < b = c)");
}

TEST(Parser, PrefixMinusTakesInProductsWhereverItStands) {
  EXPECT_EQ(grouped("-7 mod 3 + 1"), "((-(7 mod 3)) + 1)");
  EXPECT_EQ(grouped("2 ^ -1 * 4"), "(2 ^ (-(1 * 4)))");
}

TEST(Parser, ReadsSectionsAndBareOperators) {
  EXPECT_EQ(grouped("[+, -, #, (a*b+), (*a+b), (-a), ($f a), (a $f), ($f)]"),
            "[(+), (-), (#), ((a * b) +), (* (a + b)), (-a), ($f a), (f a), f]");
  EXPECT_EQ(grouped("(a+b*)"), "1 syntax\n");
}

TEST(Parser, ReadsEveryFormOfList) {
  EXPECT_EQ(grouped("([a..], [a,b..c], [a // b,c <- d; e; f <- g, h ..], c@(a:b))"),
            "([a ..], [a, b .. c], [a // b, c <- d; e; f <- g, h ..], c@(a : b))");
}

TEST(Parser, FindsTheNameThatIsDefined) {
  EXPECT_EQ(tree("(a $f b) c = 1\na : b = 2\nC a = 3"), "f a b c = 1;\n(a : b) = 2;\n(C a) = 3;\n");
}

TEST(Parser, LayoutAndSemicolonsAgree) {
  const std::string laid_out = tree(
      "f = a, if b\n"
      "  = c, otherwise\n"
      "    where\n"
      "    a = d where d = 1\n"
      "    c = 2\n"
      "g = 3");
  EXPECT_EQ(laid_out, tree("f = a, b; = c where a = d where d = 1;; c = 2;; g = 3"));
  EXPECT_EQ(laid_out,
            "f\n  = a, if b;\n  = c, otherwise\n    where\n    a\n      = d\n        where\n"
            "        d = 1;;\n    c = 2;;\ng = 3;\n");
}

TEST(Parser, ReadsTypeDeclarations) {
  EXPECT_EQ(tree("* $t ** ::= (A *) **! | t * num $B [num,bool]"),
            "t * ** ::= A * **! | B (t * num) [(num, bool)];\n");
  EXPECT_EQ(tree("f, g :: a -> b $c d -> ()\nh *, i :: type"),
            "f, g :: (a -> ((c b d) -> ()));\nh *, i :: type;\n");
  EXPECT_EQ(tree("abstype a\nwith f :: a\n     g :: a\na == b"),
            "abstype a with\n  f :: a;\n  g :: a;;\na == b;\n");
}

TEST(Parser, ReadsDirectives) {
  EXPECT_EQ(tree("%include <m> {f = *; t * == [*]} a/b -c D/E"),
            "%include <m> { t * == [*]; f = (*); } a/b -c D/E;\n");
  EXPECT_EQ(tree("%export a -b \"m\" +"), "%export + a \"m\" -b;\n");
  EXPECT_EQ(tree("%free { t :: type; a :: t; }"), "%free {\n  t :: type;\n  a :: t;\n}\n");
  EXPECT_EQ(tree("%foreign \"cbrt\" root :: num -> num"),
            "%foreign \"cbrt\" root :: (num -> num);\n");
}

TEST(Parser, GoesOnAfterEachError) {
  EXPECT_EQ(tree("a = (1\nb = 2\nc = 3 +\n  4\nd = 5 ]\ne = 6"),
            "1 unbalanced-bracket\n4 layout\n5 unbalanced-bracket\nb = 2;\ne = 6;\n");
}

TEST(Parser, DropsADefinitionThatAnOffsideLineCutShort) {
  EXPECT_EQ(tree("f = a\n where a = 1\ng = 2"), "2 layout\ng = 2;\n");
}

}  // namespace
}  // namespace m2c::syntax
