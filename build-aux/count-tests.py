"""Prints "N passed, N failed" for a Meson test log, counting each case of a TAP program."""

import json
import re
import sys
from collections import Counter
from typing import Any


def count(program: dict[str, Any]) -> Counter[str]:
    outcomes: Counter[str] = Counter()
    for line in program.get("stdout", "").splitlines():
        if re.match(r"ok \d", line):
            outcomes["skipped" if "# SKIP" in line else "passed"] += 1
        elif re.match(r"not ok\b", line):
            outcomes["failed"] += 1
    if program["result"] not in ("OK", "SKIP"):
        outcomes["failed"] = max(outcomes["failed"], 1)
    elif not outcomes:
        outcomes["passed" if program["result"] == "OK" else "skipped"] = 1
    return outcomes


def main() -> None:
    total: Counter[str] = Counter()
    with open(sys.argv[1], encoding="utf-8") as log:
        for line in log:
            total += count(json.loads(line))
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")


if __name__ == "__main__":
    main()
