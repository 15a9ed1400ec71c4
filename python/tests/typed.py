"""Not run, but checked by mypy, which also reports an `ignore` that hides no error."""

import io
import mmap
from typing import assert_type

from thimble import Match, Pattern, Piece, Replacer, Set, SetStream, Stream


def without_parameters(pattern: Pattern, needles: Set, piece: Piece, text: mmap.mmap) -> None:
    assert_type(pattern.needle, bytes)
    assert_type(piece.data, bytes)
    assert_type(Stream(pattern).split(text), list[Piece[bytes]])
    assert_type(needles.find(text, start=1), Match | None)


assert_type(Pattern(bytearray(b"a")).replace(memoryview(b"a"), b"b"), bytes)
assert_type(Pattern("a").replace("a", "b"), str)
assert_type(Set(["a"]).replace("a", {"a": "b"}), str)
assert_type(Set(["a"]).replace("a", lambda match: str(match.start)), str)
assert_type(Replacer(Pattern(b"a"), lambda match: bytearray(match.end)).finish(), bytes)
Pattern("a").replace("a", lambda match: b"b")  # type: ignore[arg-type, return-value]
loaded: Set[str] = Set.load("words.set")
assert_type(loaded.needles, tuple[str, ...])
assert_type(Set([]).count(b"a"), int)
assert_type(Replacer(Set(["a"]), ["b"]).feed("a"), str)
assert_type(SetStream(Set(["a"])).flush()[0].data, str)
assert_type(next(Set([b"a"]).search_file(io.BytesIO())).span(), tuple[int, int])
Pattern("a").find(b"a")  # type: ignore[arg-type]
Set([b"a"]).replace(b"a", 5)  # type: ignore[arg-type]
