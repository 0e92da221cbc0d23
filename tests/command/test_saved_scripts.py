"""However a script was saved, and wherever, it means what the clean file means."""

from harness.command import CommandTest

SCRIPT = """\
|| Café.
%include "lib/thé vert"

main = greeting ++ tail, if True
     = "", otherwise
        where
        tail = " \\
é"
"""
LIBRARY = '> greeting = "olé"\n\nProse.\n'
OUTPUT = "olé é"


def mixed_line_ends(text: str) -> bytes:
    lines = text.splitlines()
    return "".join(line + ("\r\n" if n % 2 else "\n") for n, line in enumerate(lines)).encode()


def variants(text: str) -> dict[str, bytes]:
    marked = "\ufeff" + text
    return {
        "clean": text.encode(),
        "CRLF": text.replace("\n", "\r\n").encode(),
        "CR": text.replace("\n", "\r").encode(),
        "mixed": mixed_line_ends(text),
        "byte order mark": marked.encode(),
        "UTF-16LE": marked.replace("\n", "\r\n").encode("utf-16-le"),
        "UTF-16BE": marked.encode("utf-16-be"),
        "UTF-16 unmarked": text.encode("utf-16-le"),
        "UTF-32": marked.encode("utf-32-le"),
        "Latin-1": text.encode("latin-1"),
        "tabs": text.replace(" " * 8, "\t").encode(),
        "no final newline": text.rstrip().encode(),
        "form feed": (text + "\f\n").encode(),
    }


class SavedScriptsTest(CommandTest):
    def test_every_variant_gives_the_same_output(self) -> None:
        for name, script in variants(SCRIPT).items():
            with self.subTest(name):
                self.write("mes cours/lib/thé vert.m", variants(LIBRARY)[name])
                path = self.write("mes cours/été 1.m", script)
                self.assert_prints(self.m2c("run", "-O0", path), OUTPUT)

    def test_links_lead_to_the_same_types(self) -> None:
        shapes = self.write("shapes.m", "shape ::= Dot")
        (self.folder / "soft.m").symlink_to(shapes)
        (self.folder / "hard.m").hardlink_to(shapes)
        self.write("unit.m", '%include "soft"\nunit = Dot')
        self.write("main.m", '%include "unit"\n%include "hard"\nmain = unit = Dot')
        self.assert_prints(self.m2c("check", "main.m"), "")

    def test_a_tilde_is_the_home_folder(self) -> None:
        self.write("home/one.m", "one = 1")
        self.write("main.m", '%include "~/one"\nmain = one')
        self.assert_prints(self.m2c("check", "main.m", env={"HOME": f"{self.folder}/home"}), "")

    def test_a_binary_file_is_refused_briefly(self) -> None:
        self.write("data.m", bytes(range(256)) * 4000)
        result = self.m2c("check", "data.m")
        self.assert_fails(result, 1, "probably not a script")
        self.assertLess(len(result.err), 1000)
