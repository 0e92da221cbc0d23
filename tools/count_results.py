#!/usr/bin/env python3
"""Prints "N passed, N failed" for a run of CI, and fails if anything did.

    count_results.py JUNIT.xml TEST_STATUS LINT_STATUS

The linters count as one check. So do tests that failed without leaving a record.
"""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree


def main(report: str, test_status: str, lint_status: str) -> int:
    text = Path(report).read_text(errors="replace") if Path(report).exists() else "<none/>"
    # meson copies a test's output as it is, and XML allows no escape codes.
    cases = list(ElementTree.fromstring(re.sub(r"[\x00-\x08\x0b-\x1f]", "", text)).iter("testcase"))
    outcomes = [{child.tag for child in case} for case in cases]
    ran = [tags for tags in outcomes if "skipped" not in tags]
    failed = sum(bool(tags & {"failure", "error"}) for tags in ran)
    passed = len(ran) - failed
    if failed == 0 and (test_status != "0" or not ran):
        failed = 1
    if lint_status == "0":
        passed += 1
    else:
        failed += 1
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
