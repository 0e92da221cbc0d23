#!/usr/bin/env python3
"""Checks that includes point one way: cli to backend_c to frontend, and rts to none of them."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

FORBIDDEN = {
    "frontend": ("backend_c/", "cli/", "rts/", "tests/"),
    "backend_c": ("cli/", "tests/"),
    "cli": ("tests/",),
    "rts": ("frontend/", "backend_c/", "cli/", "tests/"),
}


def main() -> int:
    faults = [
        f"{path.relative_to(ROOT)}: {layer} may not include {included}"
        for layer, forbidden in FORBIDDEN.items()
        for path in sorted((ROOT / layer).rglob("*"))
        if path.suffix in (".h", ".c", ".cpp")
        for included in re.findall(r'^#include "(.*)"', path.read_text("utf-8"), re.MULTILINE)
        if included.lstrip("./").startswith(forbidden)
    ]
    print("\n".join(faults), end="\n" if faults else "")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
