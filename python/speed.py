"""Times the installed module beside bytes and re, and prints the table of docs/python.md."""

import argparse
import gzip
import platform
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import thimble

DICTIONARY = Path("/usr/share/dictd/gcide.dict.dz")
MANUAL = Path(__file__).parent.parent / "docs/python.md"
TABLE = re.compile(r"(?<=<!-- begin table: make bench-python -->\n).*(?=<!-- end table -->)", re.DOTALL)
TEXT_SIZE = 4 << 20
NEEDLE_COUNT = 8
ROUNDS = 5

# A task for one needle, done by Python alone and by Thimble. Both must give the same result.
Contest = tuple[Callable[[], object], Callable[[], object]]


def samples(text: bytes, length: int, count: int = NEEDLE_COUNT) -> list[bytes]:
    """What follows the first start of a word after each of some evenly spaced offsets."""
    word = re.compile(rb"\b[A-Za-z].{%d}" % (length - 1), re.DOTALL)
    found = (word.search(text, len(text) * (2 * step + 1) // (2 * count)) for step in range(count))
    return [match[0] for match in found if match]


def absent(text: bytes, needle: bytes) -> bytes:
    """The needle with its middle byte changed to the commonest letter that makes it occur nowhere."""
    middle = len(needle) // 2
    changed = (needle[:middle] + bytes([letter]) + needle[middle + 1 :] for letter in b"etaoinshrdlucmfwypvbgkqjxz\0")
    return next(candidate for candidate in changed if candidate not in text)


def find(text: bytes, needle: bytes) -> Contest:
    return partial(text.find, needle), partial(thimble.Pattern(needle).find, text)


def rfind(text: bytes, needle: bytes) -> Contest:
    return partial(text.rfind, needle), partial(thimble.Pattern(needle).rfind, text)


def count(text: bytes, needle: bytes) -> Contest:
    return partial(text.count, needle), partial(thimble.Pattern(needle, non_overlapping=True).count, text)


def finditer(text: bytes, needle: bytes) -> Contest:
    def loop() -> list[int]:
        offsets, at = [], -1
        while (at := text.find(needle, at + 1)) >= 0:
            offsets.append(at)
        return offsets

    pattern = thimble.Pattern(needle)
    return loop, lambda: list(pattern.finditer(text))


def by_line(lines: list[bytes], needle: bytes) -> Contest:
    pattern = thimble.Pattern(needle)
    return lambda: [line.find(needle) for line in lines], lambda: [pattern.find(line) for line in lines]


def by_line_unprepared(lines: list[bytes], needle: bytes) -> Contest:
    return by_line(lines, needle)[0], lambda: [thimble.Pattern(needle).find(line) for line in lines]


def split(text: bytes, needle: bytes) -> Contest:
    stream = thimble.Stream(thimble.Pattern(needle))
    chunks = [memoryview(text)[at : at + (1 << 16)] for at in range(0, len(text), 1 << 16)]

    def remove() -> bytes:
        pieces = [piece for chunk in chunks for piece in stream.split(chunk)] + stream.flush()
        return b"".join([piece.data for piece in pieces if piece.kind == thimble.DATA])

    return partial(text.replace, needle, b""), remove


def several(text: bytes, needles: list[bytes]) -> Contest:
    regex, prepared = re.compile(b"|".join(map(re.escape, needles))), thimble.Set(needles)
    return lambda: [m.start() for m in regex.finditer(text)], lambda: [m.start for m in prepared.find_all(text)]


def rows(text: bytes) -> Iterator[tuple[str, str, list[Contest]]]:
    missing = {length: [absent(text, needle) for needle in samples(text, length)] for length in [4, 16, 64]}
    words, lines = samples(text, 8), text[: len(text) // 8].splitlines()
    for length, needles in missing.items():
        yield f"`find`, absent, {length} bytes", "`bytes.find`", [find(text, needle) for needle in needles]
    yield "`find`, absent, 1 byte", "`bytes.find`", [find(text, absent(text, b"e"))]
    yield "`rfind`, absent, 16 bytes", "`bytes.rfind`", [rfind(text, needle) for needle in missing[16]]
    yield "`count`, 8 bytes", "`bytes.count`", [count(text, word) for word in words]
    yield "`finditer`, 8 bytes", "a loop of `bytes.find`", [finditer(text, word) for word in words]
    yield "`finditer`, line ends", "a loop of `bytes.find`", [finditer(text, b"\n")]
    yield "`find` in each line, 8 bytes", "`bytes.find`", [by_line(lines, word) for word in words]
    yield "the same, with a new `Pattern` each time", "`bytes.find`", [by_line_unprepared(lines, w) for w in words]
    yield "`Stream.split` and join, 8 bytes", "`bytes.replace`", [split(text, word) for word in words]
    yield "`Set.find_all`, 16 needles of 8 bytes", "`re.finditer`", [several(text, samples(text, 8, 16))]


def measure(contest: Contest) -> list[float]:
    """The median seconds of each side, in alternating runs."""
    if contest[0]() != contest[1]():
        sys.exit(f"The results differ: {contest}")
    seconds: list[list[float]] = [[], []]
    for _ in range(ROUNDS):
        for side, times in zip(contest, seconds, strict=True):
            start = time.perf_counter()
            side()
            times.append(time.perf_counter() - start)
    return [statistics.median(times) for times in seconds]


def machine() -> str:
    about = Path("/proc/cpuinfo")
    model = re.search(r"^model name\s*: (.*)", about.read_text(), re.MULTILINE) if about.exists() else None
    return f"{model[1] if model else platform.machine()} ({thimble.backend()}), CPython {platform.python_version()}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, nargs="?", help="the text to search, instead of Debian's dict-gcide")
    parser.add_argument("--publish", action="store_true", help="also write the table into docs/python.md")
    arguments = parser.parse_args()
    if not (arguments.file or DICTIONARY).is_file():
        sys.exit(f"{arguments.file or DICTIONARY} is missing: name a file, or install Debian's dict-gcide.")
    with arguments.file.open("rb") if arguments.file else gzip.open(DICTIONARY) as file:
        text = file.read(TEXT_SIZE)
    if len(samples(text, 64)) < NEEDLE_COUNT:
        sys.exit("The text has too few words to take needles from.")

    table = "| task | peer | peer, ms | Thimble, ms | speed-up | worst needle |\n|---|---|--:|--:|--:|--:|\n"
    for task, peer, contests in rows(text):
        times = [measure(contest) for contest in contests]
        theirs, ours = (1000 * statistics.geometric_mean(side) for side in zip(*times, strict=True))
        worst = f"{min(a / b for a, b in times):.1f}" if len(times) > 1 else ""
        table += f"| {task} | {peer} | {theirs:.2f} | {ours:.2f} | {theirs / ours:.1f} | {worst} |\n"
    table += f"\nMeasured on {machine()}.\n"

    print(table, end="")
    if arguments.publish:
        MANUAL.write_text(TABLE.sub(lambda _: table, MANUAL.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
