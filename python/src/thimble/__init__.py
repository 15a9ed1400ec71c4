"""Exact substring search in str, buffers and streams, in linear time.

>>> list(Pattern(b"ana").finditer(b"bananas"))
[1, 3]
"""

from ._native import COVERED, DATA, MATCH, Match, Pattern, Piece, Replacer, Set, SetStream, Stream, __version__, backend

__all__ = [
    "COVERED",
    "DATA",
    "MATCH",
    "Match",
    "Pattern",
    "Piece",
    "Replacer",
    "Set",
    "SetStream",
    "Stream",
    "__version__",
    "backend",
]
