"""Cross compilers for other operating systems, through --cc and through a package."""

from harness.command import CommandTest
from targets.test_packages import MIXTURE, STRICT, assert_is_mixture


class Hosted(CommandTest):
    def test_big_endian_linux(self) -> None:
        words = ["--cc=powerpc-linux-gnu-gcc", "--cflags=-static", "-o", "program"]
        self.assert_prints(self.m2c("build", *words, MIXTURE.script), "")
        assert_is_mixture(self, "qemu-ppc", "program")

    def test_packages_build_with_mingw(self) -> None:
        self.succeeds(self.m2c("package", MIXTURE.script, "-o", "program"))
        self.succeeds(self.m2c("package", "--library", MIXTURE.script, "-o", "library"))
        for folder in ("program", "library"):
            tools = ["CC=x86_64-w64-mingw32-gcc", "AR=x86_64-w64-mingw32-ar"]
            self.succeeds(self.call("make", "-C", folder, *tools, "CFLAGS=-O2 " + " ".join(STRICT)))
        self.assertEqual((self.folder / "program/mixture.exe").read_bytes()[:2], b"MZ")
