"""Holds src/ to the order of its folders, as docs/architecture.md describes it."""

import graphlib
import re
import sys
from pathlib import Path

SRC = Path(sys.argv[1])
GENERAL = ("base", "numeric", "draw")
QUEUE_WORDS = r"queue|sojourn|customer|threshold|polic(y|ies)|promise|scenario|\bserver|HwModel"
VERSION_WORDS = r"CHECK_VERSION|GTK \d|libadwaita|versions? of"


def in_order(folder):
    """A folder's subfolders, in the order in which its build file enters them, and then itself."""
    names = re.findall(r"subdir\('(\w+)'\)", (SRC / folder / "meson.build").read_text())
    return [inner for name in names for inner in in_order(folder / name)] + [folder]


ORDER = in_order(Path())


def objection(user, used):
    if user == used:
        return None
    if user.parts[0] in GENERAL and used.parts[0] not in ("base", "numeric"):
        return "which knows about queues"
    if (user.parts[0], used.parts[0]) == ("app", "cli"):
        return "the other program"
    if used.parts[0] == "solve" and user.parts[0] not in ("solve", "engine"):
        return "an engine, which only engine/ may use"
    return "against the order" if ORDER.index(used) > ORDER.index(user) else None


def module(path):
    return re.sub(r"(-private)?\.[ch]$", "", str(path))


faults = []
uses = {}
for path in sorted(file.relative_to(SRC) for file in SRC.rglob("*.[ch]")):
    text = (SRC / path).read_text()
    for header in map(Path, re.findall(r'^#\s*include "(?!config\.h)(.*)"', text, re.M)):
        if header.parent not in ORDER[:-1]:
            faults.append(f"{path} must name {header} by its path from src/")
        elif why := objection(path.parent, header.parent):
            faults.append(f"{path} includes {header}, {why}")
        if module(header) != module(path):
            uses.setdefault(module(path), set()).add(module(header))
    if path.parts[0] in GENERAL and (word := re.search(QUEUE_WORDS, text, re.I)):
        faults.append(f"{path} speaks of queues: “{word[0]}”")
    if path.stem != "hw-compat" and (word := re.search(VERSION_WORDS, text)):
        faults.append(f"{path} depends on a version, outside hw-compat.c: “{word[0]}”")

try:
    graphlib.TopologicalSorter(uses).prepare()
except graphlib.CycleError as circle:
    faults.append("these include each other: " + ", ".join(circle.args[1]))

assert len(uses) > 50, "the sources were not found"
sys.exit("\n".join(faults) or None)
