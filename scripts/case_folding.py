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

ROW = 16
# The letters of a block differ only in their last byte of UTF-8.
BLOCK = 64
CROSSINGS = """Ranges in which folding changes more than the last byte of some letters. Each has its first code point,
/// its length, and all but the last byte of those letters' folded forms."""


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


def level(items: list[int]) -> tuple[list[int], list[int]]:
    """Cuts `items` into rows. Returns each row's place among the distinct rows, and those. The first is all zero."""
    padded = items + [0] * (-len(items) % ROW)
    rows = [tuple(padded[start : start + ROW]) for start in range(0, len(padded), ROW)]
    distinct = list(dict.fromkeys([(0,) * ROW, *rows]))
    return [distinct.index(row) for row in rows], [item for row in distinct for item in row]


def source(version: str, letters: dict[int, tuple[int, int]]) -> str:
    assert all((letter + step) >> 16 == letter >> 16 for letter, both in letters.items() for step in both)
    distinct = [(0, 0), *sorted(set(letters.values()))]
    lines, kinds = level([distinct.index(letters.get(point, (0, 0))) for point in range(max(letters) + 1)])
    pages, lines = level(lines)
    return (
        f"//! Simple case folding, from CaseFolding.txt of Unicode {version} (© Unicode, Inc., Unicode License v3).\n"
        "//! Written by `scripts/case_folding.py`.\n//!\n"
        "//! A code point's *kind* is found in three steps. It gives distances, which wrap within the low 16 bits.\n\n"
        f"/// Code points to a line, and lines to a page.\npub(super) const ROW: usize = {ROW};\n"
        + table("PAGES", "u8", "For each page, its row in `LINES`.", pages)
        + table("LINES", "u8", "For each line of those rows, its row in `KINDS`.", lines)
        + table("KINDS", "u8", "For each code point of those rows, its kind.", kinds)
        + table("TO_FOLDED", "u16", "For each kind, the way to the folded form.", (s % 2**16 for s, _ in distinct))
        + table("TO_NEXT", "u16", "For each kind, the way to the next spelling.", (s % 2**16 for _, s in distinct))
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
