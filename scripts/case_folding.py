#!/usr/bin/env python3
"""Writes src/set/unicode/case_table.rs from Unicode's CaseFolding.txt.

    scripts/case_folding.py CaseFolding.txt > src/set/unicode/case_table.rs

The file is part of the Unicode Character Database. Its first line names the version, which the table then names too.
"""

import argparse
import re
import sys
import textwrap
from collections.abc import Iterable
from pathlib import Path

BLOCK = 64
CROSSINGS = """Stretches of a block in which letters fold into another block. Each has its first code point, its length,
/// and the bytes that those folded forms share in UTF-8, which are all but the last."""


def simple_folding(lines: Iterable[str]) -> dict[int, int]:
    """The mappings of status C and S."""
    rows = (line.partition("#")[0].split(";") for line in lines)
    return {int(row[0], 16): int(row[2], 16) for row in rows if len(row) > 2 and row[1].strip() in ("C", "S")}


def steps(folding: dict[int, int]) -> dict[int, tuple[int, int]]:
    """For each letter that has a case, how far away its folded form is, and how far its next spelling."""
    spellings: dict[int, list[int]] = {}
    for letter, folded in sorted(folding.items()):
        spellings.setdefault(folded, [folded]).append(letter)
    return {
        letter: (folded - letter, after - letter)
        for folded, cycle in spellings.items()
        for letter, after in zip(cycle, cycle[1:] + cycle[:1], strict=True)
    }


def crossings(letters: dict[int, tuple[int, int]]) -> list[tuple[int, int, list[int]]]:
    moved: dict[tuple[int, bytes], list[int]] = {}
    for letter, (step, _) in sorted(letters.items()):
        if letter // BLOCK != (letter + step) // BLOCK:
            moved.setdefault((letter // BLOCK, chr(letter + step).encode()[:-1]), []).append(letter)
    return [(run[0], run[-1] - run[0] + 1, list(shared.ljust(3, b"\0"))) for (_, shared), run in moved.items()]


def table(name: str, kind: str, comment: str, items: Iterable[object]) -> str:
    words = [f"{item},".replace(" ", "") for item in items]
    body = textwrap.fill(" ".join(words), 120, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False)
    return f"\n/// {comment}\n#[rustfmt::skip]\npub(super) static {name}: [{kind}; {len(words)}] = [\n{body}\n];\n"


def source(version: str, letters: dict[int, tuple[int, int]]) -> str:
    cased = sorted({letter // BLOCK for letter in letters})
    rows = [cased.index(block) + 1 if block in cased else 0 for block in range(cased[-1] + 1)]
    distinct = [(0, 0), *sorted(set(letters.values()))]
    points = (block * BLOCK + point for block in cased for point in range(BLOCK))
    kinds = [0] * BLOCK + [distinct.index(letters.get(point, (0, 0))) for point in points]
    return (
        f"//! Simple case folding, from CaseFolding.txt of Unicode {version} (© Unicode, Inc., Unicode License v3).\n"
        "//! Written by `scripts/case_folding.py`.\n\n"
        f"/// Code points to a block.\npub(super) const BLOCK: usize = {BLOCK};\n"
        + table("ROWS", "u8", "For each block, its row in `KINDS`. Row 0 is for blocks where no letter has a case.", rows)
        + table("KINDS", "u8", "For each row, and each code point of its block, an index in `STEPS`.", kinds)
        + table("STEPS", "(i32, i32)", "How far away a letter's folded form is, and its next spelling.", distinct)
        + table("CROSSINGS", "(u32, u8, [u8; 3])", CROSSINGS, crossings(letters))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path, help="Unicode's CaseFolding.txt")
    path = parser.parse_args().file
    try:
        text = path.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        parser.error(f"cannot read {path}: {error}")
    version = re.match(r"# CaseFolding-([\d.]+)\.txt", text)
    if not version:
        parser.error(f"{path} does not begin as CaseFolding.txt does")
    sys.stdout.buffer.write(source(version[1], steps(simple_folding(text.splitlines()))).encode())


if __name__ == "__main__":
    main()
