#!/usr/bin/env python3
"""Writes examples/unseen.h from the Unicode Character Database.

    scripts/unseen_characters.py UCD_FOLDER > examples/unseen.h

The first line of each file names its version, which the table then names too.
"""

import argparse
import re
import sys
import textwrap
from itertools import groupby
from pathlib import Path

# Each class of unseen characters, and the file that lists it.
CLASSES = {
    "Cc": "extracted/DerivedGeneralCategory.txt",
    "Default_Ignorable_Code_Point": "DerivedCoreProperties.txt",
    "White_Space": "PropList.txt",
}


def read_class(path: Path, name: str) -> tuple[str, set[int]]:
    """The file's version, and the code points that it gives this property."""
    text = path.read_text(encoding="utf-8-sig")
    version = re.match(rf"# {path.stem}-([\d.]+)\.txt", text)
    rows = re.findall(rf"^(\w+)(?:\.\.(\w+))? *; {name}\b", text, re.MULTILINE)
    if not version or not rows:
        raise ValueError(f"{path} is not Unicode's file of that name: it lacks a version, or the class {name}")
    return version[1], {point for first, last in rows for point in range(int(first, 16), int(last or first, 16) + 1)}


def source(version: str, points: set[int]) -> str:
    runs = [[point for _, point in run] for _, run in groupby(enumerate(sorted(points)), lambda it: it[1] - it[0])]
    ranges = " ".join(f"{{0x{run[0]:04X},0x{run[-1]:04X}}}," for run in runs)
    body = textwrap.fill(ranges, 114, initial_indent="    ", subsequent_indent="    ").replace(",0x", ", 0x")
    return (
        "// Characters that a reader cannot see, or cannot tell from a space: controls, default-ignorable characters,\n"
        f"// and white space other than U+0020. From Unicode {version} (© Unicode, Inc., Unicode License v3).\n"
        "// Written by scripts/unseen_characters.py.\n\n"
        "#include <stdint.h>\n\n"
        "// The first and the last code point of each range, in rising order.\n"
        f"static const uint32_t UNSEEN[][2] = {{\n{body}\n}};\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the Unicode Character Database, unpacked")
    folder = parser.parse_args().folder
    try:
        classes = [read_class(folder / file, name) for name, file in CLASSES.items()]
    except (OSError, ValueError) as error:
        parser.error(str(error))
    versions = sorted({version for version, _ in classes})
    if len(versions) > 1:
        parser.error(f"the files are of different versions: {', '.join(versions)}")
    unseen = {point for _, points in classes for point in points} - {ord(" ")}
    sys.stdout.buffer.write(source(versions[0], unseen).encode())


if __name__ == "__main__":
    main()
