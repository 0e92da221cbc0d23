"""Scripts that call C through %foreign."""

from harness.command import CommandTest, Result

LIBRARY = """
#include <stdint.h>
uint64_t complement(uint64_t n) { return ~n; }
int64_t same(int64_t n) { return n; }
_Bool either(_Bool a, int b) { return a || b; }
int answer(void) { return 42; }
char shifted(char c, uint8_t by) { return (char)(c + by); }
float half(float x) { return x / 2; }
"""

DECLARATIONS = """
%foreign "hypot" hypot :: num->num->num
%foreign "acos" acos :: num->num
%foreign "toupper" upper :: char->char
%foreign "int abs(int n);" magnitude :: num->num
%foreign "size_t strlen(const char *)" bytes :: [char]->num
%foreign "char *strchr(const char *text, int c)" from :: [char]->char->[char]
%foreign "uint64_t complement(uint64_t)" complement :: num->num
%foreign "int64_t same(int64_t)" same :: num->num
%foreign "bool either(bool, int)" either :: bool->bool->bool
%foreign "int answer(void)" answer :: num
%foreign "char shifted(char, uint8_t)" shifted :: char->num->char
%foreign "float half(float)" half :: num->num
"""


class Foreign(CommandTest):
    def run_with(self, main: str, *flags: str) -> Result:
        library = self.write("library.c", LIBRARY)
        self.write("calls.m", f"{DECLARATIONS}main = {main}\n")
        return self.m2c("run", "--check-core", f"--link={library}", *flags, "calls.m")

    def test_each_form_passes_both_ways(self) -> None:
        self.environment["M2C_STRESS"] = "1"
        main = (
            "show (hypot 3 4, map upper \"a1\", magnitude (-7), bytes \"caf\\233\", "
            "map (from \"key=value\") \"=?\", complement 0, complement (2^64-1), same (-(2^63)), "
            "either False True, answer, shifted 'a' 2, half 3)"
        )
        shown = (
            '(5.0,"A1",7,5,["=value",""],18446744073709551615,0,-9223372036854775808,'
            "True,42,'c',1.5)"
        )
        for level in ("-O0", "-O2"):
            self.assert_prints(self.run_with(main, level), shown)

    def test_a_value_that_c_cannot_take_is_an_error_at_the_call(self) -> None:
        calls = {
            "magnitude (2^31)": "cannot call abs: an argument is outside the range",
            "complement (-1)": "cannot call complement",
            "same (2^63)": "cannot call same",
            "same (2^64)": "cannot call same",
            "magnitude 1.5": "integer",
            "acos 2": "not a finite number",
            'bytes "a\\000b"': "null character",
        }
        self.write("library.c", LIBRARY)
        self.write("calls.m", f"{DECLARATIONS}main = [{', '.join(calls)}] ! numval ($* ! 1)\n")
        self.succeeds(self.m2c("build", "-O0", "--link=library.c", "calls.m", "-o", "calls"))
        for number, message in enumerate(calls.values()):
            result = self.call(self.folder / "calls", str(number))
            self.assert_fails(result, 1, message, "main (calls.m:14)")

    def test_a_prototype_must_fit_the_type(self) -> None:
        directives = {
            '"" f :: num': "neither the name nor the prototype",
            '"f(); g" f :: num': "neither the name nor the prototype",
            '"while" f :: num': "neither the name nor the prototype",
            '"int f(int)" f :: num': "1 in the prototype, but 0 in the type",
            '"void f(int)" f :: num->num': "a `num` cannot pass as C's `void`",
            '"int f(double)" f :: char->num': "a `char` cannot pass as C's `double`",
            '"int f(int *p)" f :: [char]->num': "a `[char]` cannot pass as C's `int *`",
            f'"f" f :: {"num->" * 13}num': "at most 12 parameters",
        }
        for directive, message in directives.items():
            self.write("wrong.m", f"%foreign {directive}\n")
            self.assert_fails(self.m2c("check", "wrong.m"), 1, "wrong.m:1:", message)
