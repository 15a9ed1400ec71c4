#!/usr/bin/env python3
"""Writes src/set/unicode/word_table.rs from the Unicode Character Database.

    scripts/word_characters.py UCD_FOLDER > src/set/unicode/word_table.rs

Word characters are those of `\\w` in Unicode Technical Standard 18, less the two marks that choose how an emoji is
drawn. Use the version that the case folding has.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from case_folding import table

PAGE = 256
# Beyond this code point there are only a few ranges, which would not be worth the pages up to them.
NEAR = 0x20000
# They end emoji such as the warning sign. As word characters they would hide the word that follows.
PRESENTATION_SELECTORS = {0xFE0E, 0xFE0F}
PROPERTIES = {
    "DerivedCoreProperties.txt": {"Alphabetic"},
    "PropList.txt": {"Join_Control"},
    "extracted/DerivedGeneralCategory.txt": {"Mn", "Mc", "Me", "Nd", "Pc"},
}


def code_points(text: str, values: set[str]) -> Iterator[int]:
    for first, last, value in re.findall(r"^([0-9A-F]+)(?:\.\.([0-9A-F]+))? *; (\w+)", text, re.MULTILINE):
        if value in values:
            yield from range(int(first, 16), int(last or first, 16) + 1)


def source(version: str, points: set[int]) -> str:
    edges = sorted(points ^ {point + 1 for point in points})
    near = [edge for edge in edges if edge < NEAR]
    pages = [sum(edge < page * PAGE for edge in near) for page in range(NEAR // PAGE + 1)]
    return (
        f"//! The word characters of Unicode {version} (© Unicode, Inc., Unicode License v3).\n"
        "//! Written by `scripts/word_characters.py`.\n//!\n"
        "//! An *edge* is a code point at which a range of them starts or ends. So a word character has an odd\n"
        "//! number of edges up to itself.\n\n"
        f"/// Code points to a page.\npub(super) const PAGE: u32 = {PAGE};\n"
        + table("PAGES", "u16", "For each page, the number of edges before it.", pages)
        + table("EDGES", "u8", "The place of each edge in its page.", (edge % PAGE for edge in near))
        + table("FAR_EDGES", "u32", "The edges that lie beyond the pages.", edges[len(near) :])
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the unpacked Unicode Character Database")
    folder = parser.parse_args().folder
    points: set[int] = set()
    versions: set[str] = set()
    for name, values in PROPERTIES.items():
        try:
            text = (folder / name).read_text(encoding="utf-8-sig")
        except (OSError, UnicodeError) as error:
            parser.error(f"cannot read {folder / name}: {error}")
        version = re.match(r"# \w+-([\d.]+)\.txt", text)
        if not version:
            parser.error(f"{folder / name} does not name its version in its first line")
        versions.add(version[1])
        points.update(code_points(text, values))
    if len(versions) > 1:
        parser.error(f"the files are of different versions: {', '.join(sorted(versions))}")
    sys.stdout.buffer.write(source(versions.pop(), points - PRESENTATION_SELECTORS).encode())


if __name__ == "__main__":
    main()
