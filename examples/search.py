#!/usr/bin/env python3
"""Prints the offset of each occurrence of NEEDLE in FILE or standard input: Thimble through ctypes.

    search.py NEEDLE [FILE]

The loader must be able to find libthimble.so.0: install it, or set LD_LIBRARY_PATH. As with grep, the exit status
is 0 if there is an occurrence, 1 if there is none, and 2 for an error.
"""

import codecs
import ctypes
import os
import signal
import sys
from collections.abc import Iterable, Iterator
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_ssize_t, c_uint64, c_void_p

CHUNK_SIZE = 1 << 16


def load() -> ctypes.CDLL:
    """The library, with the types of the functions that this program calls."""
    library = ctypes.CDLL("libthimble.so.0")
    for name, result, parameters in [
        ("thimble_pattern_size", c_size_t, []),
        ("thimble_stream_size", c_size_t, []),
        ("thimble_handle_alignment", c_size_t, []),
        ("thimble_strerror", c_char_p, [c_ssize_t]),
        ("thimble_pattern_init", c_int, [c_void_p, c_char_p, c_size_t, c_void_p]),
        ("thimble_stream_init", c_int, [c_void_p, c_void_p]),
        ("thimble_stream_feed", c_ssize_t, [c_void_p, c_char_p, c_size_t, POINTER(c_uint64), c_size_t, c_void_p]),
    ]:
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


def search(library: ctypes.CDLL, needle: bytes, chunks: Iterable[bytes]) -> Iterator[int]:
    """The offsets of `needle` in the joined chunks. The handles borrow it, so it stays referenced here."""

    def checked(result: int) -> int:
        if result < 0:
            raise ValueError(library.thimble_strerror(result).decode())
        return result

    def handle(size: int) -> ctypes.Array[ctypes.c_char]:
        alignment = library.thimble_handle_alignment()
        room = ctypes.create_string_buffer(size + alignment)
        return (ctypes.c_char * size).from_buffer(room, -ctypes.addressof(room) % alignment)

    pattern, stream = handle(library.thimble_pattern_size()), handle(library.thimble_stream_size())
    checked(library.thimble_pattern_init(pattern, needle, len(needle), None))
    checked(library.thimble_stream_init(stream, pattern))

    # At most one occurrence ends at each byte, so with this much room every call consumes its whole chunk.
    offsets = (c_uint64 * 0)()
    for chunk in chunks:
        if len(offsets) < len(chunk):
            offsets = (c_uint64 * len(chunk))()
        count = checked(library.thimble_stream_feed(stream, chunk, len(chunk), offsets, len(offsets), None))
        yield from offsets[:count]


def warn_of_utf16(name: str, chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Passes the chunks on. An ASCII needle does not occur in UTF-16 text, which surprises people."""
    mark = b""
    for chunk in chunks:
        if len(mark) < 2:
            mark = (mark + chunk)[:2]
            if mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
                problem = "starts with a UTF-16 byte-order mark, but bytes are matched as stored (iconv can convert it)"
                print(f"search.py: {name}: {problem}", file=sys.stderr)
        yield chunk


def main() -> int:
    if len(sys.argv) not in (2, 3):
        print("usage: search.py NEEDLE [FILE]", file=sys.stderr)
        return 2
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    name = sys.argv[2] if len(sys.argv) == 3 else "(standard input)"
    status = 1
    try:
        with open(name if len(sys.argv) == 3 else sys.stdin.fileno(), "rb", buffering=0) as file:
            chunks = warn_of_utf16(name, iter(lambda: file.read(CHUNK_SIZE), b""))
            for offset in search(load(), os.fsencode(sys.argv[1]), chunks):
                print(offset)
                status = 0
    except (OSError, ValueError) as error:
        print(f"search.py: {error}", file=sys.stderr)
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main())
