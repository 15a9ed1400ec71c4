"""Times the installed module beside the built-in methods, re and flashtext, and prints the tables of docs/python.md.

`make bench-python` builds the module and runs this. Add ARGS=FILE for another text, or ARGS=--publish to rewrite the
tables.

The text is the first 2 MiB of the dictionary in Debian's dict-gcide. For the other kinds of str, its "e" gets an acute
accent, its small letters become Cyrillic, or its full stops become emoji.

The first table's needles are a blank, a newline, "e", "z", an absent character, and ten pieces of the text with 2 to 64
characters. Each is replaced by nothing, by as many characters, and by two more. Unless a row of the second table says
otherwise, it has four needles of 8 characters. Chunks have 64 KiB. The keywords are drawn from the text's words, and a
dict has their replacements. The set that is loaded has pieces of 16 bytes, and its file is in the page cache.

Patterns, sets and regular expressions are made beforehand. Each time is the median of 5 runs, the two sides take turns,
and their results must agree.
"""

import argparse
import gzip
import platform
import random
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import AnyStr

from flashtext import KeywordProcessor  # type: ignore[import-not-found, import-untyped, unused-ignore]

import thimble

DICTIONARY = Path("/usr/share/dictd/gcide.dict.dz")
MANUAL = Path(__file__).parent.parent / "docs/python.md"
TABLE = re.compile(r"(?<=<!-- begin table: make bench-python -->\n).*(?=<!-- end table -->)", re.DOTALL)
TEXT_SIZE = 2 << 20
NEEDLE_COUNT = 4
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


def count(text: AnyStr, needle: AnyStr) -> Contest:
    pattern = thimble.Pattern(needle, non_overlapping=True)
    return lambda: text.count(needle), lambda: pattern.count(text)


def replace(text: AnyStr, needle: AnyStr, new: AnyStr) -> Contest:
    pattern = thimble.Pattern(needle)
    return lambda: text.replace(needle, new), lambda: pattern.replace(text, new)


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


def replace_by_line(lines: list[str], needle: str) -> Contest:
    pattern = thimble.Pattern(needle)
    return lambda: [line.replace(needle, "*") for line in lines], lambda: [pattern.replace(line, "*") for line in lines]


def replace_in_chunks(text: bytes, needle: bytes) -> Contest:
    replacer = thimble.Replacer(thimble.Pattern(needle), b"<>")
    chunks = [memoryview(text)[at : at + (1 << 16)] for at in range(0, len(text), 1 << 16)]
    return partial(text.replace, needle, b"<>"), lambda: b"".join([*map(replacer.feed, chunks), replacer.finish()])


def several(text: str, needles: list[str]) -> Contest:
    regex, prepared = re.compile("|".join(map(re.escape, needles))), thimble.Set(needles)
    return lambda: [m.start() for m in regex.finditer(text)], lambda: [m.start for m in prepared.find_all(text)]


def replace_several(text: str, needles: list[str]) -> Contest:
    regex, prepared = re.compile("|".join(map(re.escape, needles))), thimble.Set(needles)
    return partial(regex.sub, "*", text), lambda: prepared.replace(text, "*")


def replace_keywords(text: str, lines: list[str]) -> Contest:
    words = sorted(set(re.findall(r"\w+", text)))
    table = {word: f"<{word}>" for word in random.Random(1).sample(words, min(20_000, len(words)))}
    peer, prepared = KeywordProcessor(case_sensitive=True), thimble.Set(table, whole_words=True)
    for word, new in table.items():
        peer.add_keyword(word, new)
    return lambda: list(map(peer.replace_keywords, lines)), lambda: [prepared.replace(line, table) for line in lines]


def load(text: bytes, path: Path) -> Contest:
    needles = [text[at : at + 16] for at in range(0, len(text), 16)][:100_000]
    thimble.Set(needles).save(path)
    return lambda: thimble.Set(needles).find(text), lambda: thimble.Set.load(path).find(text)


def ascii_of(text: bytes) -> str:
    return text.decode("latin-1").encode("ascii", errors="replace").decode()


def latin1_of(text: bytes) -> str:
    return ascii_of(text).replace("e", "\N{LATIN SMALL LETTER E WITH ACUTE}")


def cyrillic_of(text: bytes) -> str:
    return ascii_of(text).translate({ord("a") + i: ord("\N{CYRILLIC SMALL LETTER A}") + i for i in range(26)})


def emoji_of(text: bytes) -> str:
    return ascii_of(text).replace(".", "\N{GRINNING FACE}")


def count_and_replace(text: bytes, spell: Callable[[bytes], AnyStr]) -> list[list[Contest]]:
    """Each needle is counted, and replaced by nothing, by as many characters and by more."""
    words: list[bytes] = [word for length in [2, 4, 8, 16, 64] for word in samples(text, length, 2)]
    needles = [b" ", b"\n", b"e", b"z", absent(text, b"e"), *words]
    spelt, lengths = spell(text), [(needle, n) for needle in needles for n in [0, len(needle), len(needle) + 2]]
    return [
        [count(spelt, spell(needle)) for needle in needles],
        [replace(spelt, spell(needle), spell(b"_" * length)) for needle, length in lengths],
    ]


def kinds(text: bytes) -> Iterator[tuple[str, list[list[Contest]]]]:
    yield "`bytes`", count_and_replace(text, bytes)
    yield "`str`, ASCII", count_and_replace(text, ascii_of)
    yield "`str`, Latin-1", count_and_replace(text, latin1_of)
    yield "`str`, Cyrillic (2 bytes a character)", count_and_replace(text, cyrillic_of)
    yield "`str` with emoji (4 bytes a character)", count_and_replace(text, emoji_of)


def tasks(text: bytes) -> Iterator[tuple[str, str, list[Contest]]]:
    missing = {length: [absent(text, needle) for needle in samples(text, length)] for length in [4, 16, 64]}
    words, lines = samples(text, 8), text[: len(text) // 4].splitlines()
    for length, needles in missing.items():
        yield f"`find` an absent needle of {length} bytes", "`bytes.find`", [find(text, needle) for needle in needles]
    yield "`find` an absent byte", "`bytes.find`", [find(text, absent(text, b"e"))]
    yield "`rfind` an absent needle of 16 bytes", "`bytes.rfind`", [rfind(text, needle) for needle in missing[16]]
    yield "`finditer`", "a loop of `bytes.find`", [finditer(text, word) for word in words]
    yield "`finditer` for newlines", "a loop of `bytes.find`", [finditer(text, b"\n")]
    yield "`find` in each line", "`bytes.find`", [by_line(lines, word) for word in words]
    yield "the same, with a new `Pattern` each time", "`bytes.find`", [by_line_unprepared(lines, w) for w in words]
    strings = [ascii_of(line) for line in lines]
    yield "`replace` in each line", "`str.replace`", [replace_by_line(strings, ascii_of(word)) for word in words]
    yield "`Replacer`", "`bytes.replace`", [replace_in_chunks(text, word) for word in words]
    yield "`Replacer` for newlines", "`bytes.replace`", [replace_in_chunks(text, b"\n")]
    for kind, spell in [("ASCII", ascii_of), ("Cyrillic", cyrillic_of)]:
        spelt, sixteen = spell(text), [spell(word) for word in samples(text, 8, 16)]
        yield f"`Set.find_all`, 16 needles, {kind}", "`re.finditer`", [several(spelt, sixteen)]
        yield f"`Set.replace`, 16 needles, {kind}", "`re.sub`", [replace_several(spelt, sixteen)]
    yield "`Set.replace` in each line, 20,000 keywords", "flashtext", [replace_keywords(ascii_of(text), strings)]
    with tempfile.TemporaryDirectory() as folder:
        yield "`Set.load`, 100,000 needles", "preparing", [load(text, Path(folder, "needles.set"))]


def measure(contest: Contest) -> float:
    """How many times as fast Thimble is, by the medians of alternating runs."""
    if contest[0]() != contest[1]():
        sys.exit(f"The results differ: {contest}")
    seconds: list[list[float]] = [[], []]
    for _ in range(ROUNDS):
        for side, times in zip(contest, seconds, strict=True):
            start = time.perf_counter()
            side()
            times.append(time.perf_counter() - start)
    return statistics.median(seconds[0]) / statistics.median(seconds[1])


def columns(contests: list[Contest]) -> str:
    ratios = [measure(contest) for contest in contests]
    return f"{statistics.geometric_mean(ratios):.1f} | {min(ratios):.1f}"


def machine() -> str:
    about = Path("/proc/cpuinfo")
    model = re.search(r"^model name\s*: (.*)", about.read_text(), re.MULTILINE) if about.exists() else None
    return f"{model[1] if model else platform.machine()} ({thimble.backend()}), CPython {platform.python_version()}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path, nargs="?", help="the text to search, instead of Debian's dict-gcide")
    parser.add_argument("--publish", action="store_true", help="also write the tables into docs/python.md")
    arguments = parser.parse_args()
    if not (arguments.file or DICTIONARY).is_file():
        sys.exit(f"{arguments.file or DICTIONARY} is missing: name a file, or install Debian's dict-gcide.")
    with arguments.file.open("rb") if arguments.file else gzip.open(DICTIONARY) as file:
        text = file.read(TEXT_SIZE)
    if len(samples(text, 64)) < NEEDLE_COUNT:
        sys.exit("The text has too few words to take needles from.")

    table = "| text | `count`, mean | lowest | `replace`, mean | lowest |\n|---|--:|--:|--:|--:|\n"
    for kind, (counts, replacements) in kinds(text):
        table += f"| {kind} | {columns(counts)} | {columns(replacements)} |\n"
    table += "\n| task | compared with | mean | lowest |\n|---|---|--:|--:|\n"
    for task, peer, contests in tasks(text):
        table += f"| {task} | {peer} | {columns(contests)} |\n"
    table += f"\nMeasured on {machine()}.\n"

    print(table, end="")
    if arguments.publish:
        MANUAL.write_text(TABLE.sub(lambda _: table, MANUAL.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
