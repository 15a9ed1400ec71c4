"""Times programs with and without libthimble_preload.so, and prints a table. `make bench-preload` runs it."""

import argparse
import gzip
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DICTIONARY = Path("/usr/share/dictd/gcide.dict.dz")
MANUAL = ROOT / "docs/performance.md"
TABLE = re.compile(r"(?<=<!-- begin preload -->\n).*(?=<!-- end preload -->)", re.DOTALL)
TEXT_BYTES = 10_000_000
WORD_COUNT = 20
ROUNDS = 9
# With fewer calls than this, a program has stopped using the function, and its time says nothing about Thimble.
FEWEST_CALLS = 1000

PERL_WHOLE = """
    open my $file, "<", "text"; local $/; my $text = <$file>; my $count = 0;
    for my $word (@ARGV) { my $at = -1; $count++ while ($at = index $text, $word, $at + 1) >= 0 }
    print $count"""
PERL_LINES = """
    open my $file, "<", "text"; my $count = 0;
    while (<$file>) { $count++ if index($_, $ARGV[0]) >= 0 }
    print $count"""
MAKEFILE = """
words := $(file <some-words)
$(info $(foreach sought,$(SOUGHT),$(words $(foreach word,$(words),$(findstring $(sought),$(word))))))
all: ; @:"""


@dataclass
class Task:
    """A command that runs in the folder of `write_inputs`, and the function that it calls often."""

    about: str
    function: str
    command: list[str]


def tasks(words: list[str]) -> list[Task]:
    def grep(options: str, needles: list[str], file: str) -> list[str]:
        return ["busybox", "grep", options, *(f"-e{needle}" for needle in needles), file]

    many, few = len(words), words[:5]
    return [
        Task(f"perl: count {many} words in the whole text", "memmem", ["perl", "-e", PERL_WHOLE, *words]),
        Task("perl: count the lines with a word", "memmem", ["perl", "-e", PERL_LINES, words[0]]),
        Task(f"BusyBox `grep -F`: {many} words, in lines", "strstr", grep("-cF", words, "text")),
        Task("BusyBox `grep -F`: 5 words, in a list of words", "strstr", grep("-cF", few, "words")),
        Task("BusyBox `grep -F`: 5 single characters, in that list", "strstr", grep("-cF", list("qxz#%"), "words")),
        Task("BusyBox `grep -Fi`: 5 words, in lines", "strcasestr", grep("-cFi", few, "text")),
        Task("GNU make: `findstring` in each word of a list", "strstr", ["make", "-s", f"SOUGHT={' '.join(few)}"]),
    ]


def sample_words(text: str) -> list[str]:
    """The first word of 4 or more letters after each of some evenly spaced offsets."""
    word = re.compile(r"\b[A-Za-z]{4,}\b")
    found = (word.search(text, len(text) * (2 * step + 1) // (2 * WORD_COUNT)) for step in range(WORD_COUNT))
    return [match[0] for match in found if match]


def write_inputs(folder: Path, text: str) -> None:
    words = re.findall(r"[A-Za-z]+", text)
    (folder / "text").write_text(text)
    (folder / "words").write_text("\n".join(words))
    (folder / "some-words").write_text(" ".join(words[: len(words) // 20]))
    (folder / "Makefile").write_text(MAKEFILE)


def run(task: Task, folder: Path, library: Path | None) -> tuple[float, tuple[bytes, bytes]]:
    """The seconds that the whole process takes, and what it prints."""
    environment = {"PATH": os.environ["PATH"], "CALL_LOG": "calls"}
    if library:
        # LD_PRELOAD cannot hold a path with a space, so the library goes by name.
        environment |= {"LD_PRELOAD": library.name, "LD_LIBRARY_PATH": str(library.parent)}
    start = time.perf_counter()
    result = subprocess.run(task.command, cwd=folder, env=environment, capture_output=True, check=True)
    return time.perf_counter() - start, (result.stdout, result.stderr)


def count_calls(task: Task, folder: Path, counter: Path) -> tuple[int, int]:
    """How often the task calls its function, and how many bytes the calls search."""
    log = folder / "calls"
    log.write_text("")
    run(task, folder, counter)
    rows = [line.split()[1:] for line in log.read_text().splitlines() if line.split()[0] == task.function]
    calls, searched = (sum(int(row[column]) for row in rows) for column in range(2))
    if calls < FEWEST_CALLS:
        sys.exit(f"{task.about}: only {calls} calls of {task.function}. Is the program linked statically?")
    return calls, searched


def compare(task: Task, folder: Path, library: Path) -> tuple[float, float]:
    """The median seconds without the library and with it, in alternating runs."""
    runs = [run(task, folder, preload) for _ in range(ROUNDS) for preload in (None, library)]
    outputs = {output for _, output in runs}
    if len(outputs) != 1:
        sys.exit(f"{task.about}: the runs disagree: {outputs}")
    seconds = [seconds for seconds, _ in runs]
    return statistics.median(seconds[::2]), statistics.median(seconds[1::2])


def machine(programs: list[str]) -> str:
    def version(program: str) -> str:
        option = "--help" if program == "busybox" else "--version"
        number = re.search(r"\d+(\.\d+)+", subprocess.check_output([program, option], text=True))
        return f"{program} {number[0]}" if number else program

    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return ", ".join(
        [model[1] if model else platform.machine(), " ".join(platform.libc_ver()), *map(version, programs)]
    )


def measure(library: Path) -> str:
    """The table, whose rows it prints as it goes."""
    with gzip.open(DICTIONARY) as dictionary:
        text = dictionary.read(TEXT_BYTES).decode("ascii", errors="ignore")
    chosen = tasks(sample_words(text))
    programs = sorted({task.command[0] for task in chosen})
    if missing := [program for program in programs if not shutil.which(program)]:
        sys.exit(f"Install these Debian packages: {' '.join(missing)}")

    lines: list[str] = []

    def show(line: str) -> None:
        print(line, flush=True)
        lines.append(line)

    show("| program | function | calls | bytes a call | glibc | preloaded | speed-up |\n|---|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder, text)
        counter = folder / "count_calls.so"
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["cc", *flags, ROOT / "bench/count_calls.c", "-ldl", "-o", counter], check=True)
        for task in chosen:
            calls, searched = count_calls(task, folder, counter)
            plain, preloaded = compare(task, folder, library)
            # Rounded down, so that a loss never looks like a tie.
            gain = f"{int(100 * plain / preloaded) / 100:.2f}"
            show(
                f"| {task.about} | `{task.function}` | {calls:,} | {searched // calls:,} | {plain * 1000:.0f} ms "
                f"| {preloaded * 1000:.0f} ms | {gain if plain >= preloaded else f'**{gain}**'} |"
            )
    show(f"\nMeasured on {machine(programs)}.")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the path of libthimble_preload.so")
    parser.add_argument("--publish", action="store_true", help="also write the table into docs/performance.md")
    arguments = parser.parse_args()
    if not arguments.library.is_file():
        sys.exit(f"{arguments.library} is missing: make builds it.")
    if not DICTIONARY.exists():
        sys.exit(f"{DICTIONARY} is missing: install Debian's dict-gcide.")
    if arguments.publish and not TABLE.search(MANUAL.read_text()):
        sys.exit(f"{MANUAL} has lost the comments that mark the table's place.")

    table = measure(arguments.library.resolve())
    if arguments.publish:
        MANUAL.write_text(TABLE.sub(lambda _: f"\n{table}\n\n", MANUAL.read_text()))


if __name__ == "__main__":
    main()
