"""Exact substring search in str, buffers and streams, in linear time.

>>> list(Pattern(b"ana").finditer(b"bananas"))
[1, 3]
"""

from ._native import COVERED, DATA, MATCH, Match, Pattern, Piece, Replacer, Set, SetStream, Stream, __version__, backend

# The native module imports these when it first needs them. Tools that bundle a program find them by this statement.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import _replacements, _saving  # noqa: F401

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
