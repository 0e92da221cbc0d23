#!/usr/bin/env python3
"""Prints the manual page. Subcommands and options come from `--help`, so the two always agree.

    make_man_page.py M2C
"""

import re
import subprocess
import sys
from pathlib import Path

TEMPLATE = Path(__file__).resolve().parent.parent / "cli" / "m2c.1.in"
# A term, then its description after two spaces, or on the next line if the term is long.
ENTRY = re.compile(r"^  (\S.*?)(?: *\n {4,}| {2,})(\S.*)$", re.MULTILINE)


def ask(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def roff(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")


def section(help_text: str, heading: str) -> str:
    return help_text.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]


def entries(help_text: str, heading: str) -> list[tuple[str, str]]:
    return ENTRY.findall(section(help_text, heading))


def definitions(terms: list[tuple[str, str]]) -> str:
    return "".join(f".TP\n\\fB{roff(term)}\\fP\n{roff(meaning)}.\n" for term, meaning in terms)


def main(m2c: str) -> None:
    commands = entries(ask(m2c, "--help"), "Subcommands")
    helps = {name: ask(m2c, name, "--help") for name, _ in commands}
    users: dict[tuple[str, str], list[str]] = {}
    for name, text in helps.items():
        for option in entries(text, "Options"):
            users.setdefault(option, []).append(name)

    usages = [re.findall(r"^Usage: (.*)", text, re.MULTILINE)[0] for text in helps.values()]
    options = [(term, f"{text}. For {', '.join(names)}") for (term, text), names in users.items()]
    examples = [line for text in helps.values() for line in section(text, "Examples").splitlines()]
    parts = {
        "VERSION": ask(m2c, "--version").strip(),
        "USAGES": "\n".join(map(roff, usages)),
        "COMMANDS": definitions(commands).rstrip(),
        "OPTIONS": definitions(options).rstrip(),
        "EXAMPLES": "\n".join(roff(line.strip()) for line in examples),
    }
    page = TEMPLATE.read_text()
    for placeholder, part in parts.items():
        page = page.replace(f"@{placeholder}@", part)
    print(page, end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
