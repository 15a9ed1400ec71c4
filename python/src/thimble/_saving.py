"""Saved sets, in files and in pickles. The methods of Set call this.

Both hold what thimble_set_save writes, and then a trailer with what the C library does not keep. The trailer is a
stored format: every later release must read it. Its numbers are unsigned and little-endian.

    bytes
    8      the magic number: 89 54 68 6D 50 79 0D 0A
    4      the version, which is 1
    4      flags: 1 if the needles are str, and 2 if ignore_ascii_case was given
    8      n, the size of the spellings
    n      the spellings: the length of each needle in 4 bytes, and then the needles as they were given
    4      the CRC-32, as in zlib, of the saved set's first 32 bytes and of the trailer up to here

There are no spellings if the saved needles are the given ones, as they are unless case is ignored. A str is stored as
UTF-8, with a lone surrogate encoded like any other character. The 32 bytes hold the set's own checksum, so they tie the
trailer to it. A file with no trailer comes from another language, and its needles are bytes.
"""

import binascii
import copyreg
import itertools
import mmap
import os
import struct
from collections.abc import Callable
from typing import Any

from . import _files, _native
from ._native import Set

# The start of a saved set, of which this needs only the length: see docs/saving.md.
HEADER = struct.Struct("<16xQ8x")
TRAILER = struct.Struct("<8sIIQ")
CHECKSUM = struct.Struct("<I")
MAGIC, VERSION = b"\x89ThmPy\r\n", 1
IS_STR, IGNORE_ASCII_CASE = 1, 2

# Needles of fewer characters in all are prepared in well under a millisecond, so their pickle holds no tables.
LARGE = 4096


def save(needles: Set[Any], path: _files.Path) -> None:
    # A set that covers is for masking secrets.
    _files.write_whole(path, _parts(needles), private=needles.__getnewargs_ex__()[1]["cover_overlaps"])


def load(path: _files.Path) -> Set[Any]:
    contents = _files.map_or_read(path)
    try:
        return from_bytes(contents)
    except ValueError as error:
        raise ValueError(f"{os.fsdecode(path)}: {error}") from None


def reduce(needles: Set[Any]) -> tuple[Callable[..., Set[Any]], tuple[object, ...]]:
    if sum(map(len, needles.needles)) < LARGE:
        return copyreg.__newobj_ex__, (Set, *needles.__getnewargs_ex__())  # type: ignore[attr-defined]
    return from_bytes, (b"".join(_parts(needles)),)


def from_bytes(contents: bytes | mmap.mmap) -> Set[Any]:
    """Pickles name this function, so it must keep its name and its module."""
    view = memoryview(contents)
    trailer = view[HEADER.unpack_from(view)[0] :] if len(view) >= HEADER.size else view[:0]
    fault = _fault(view[: HEADER.size], trailer) if trailer else None
    flags = TRAILER.unpack_from(trailer)[2] if trailer and not fault else 0
    spellings = trailer[TRAILER.size : -CHECKSUM.size]
    # If the set itself is at fault, that is the error to give.
    loaded = _native._load(view, bool(flags & IS_STR), bool(flags & IGNORE_ASCII_CASE), spellings)
    if fault:
        raise ValueError(fault)
    return loaded


def needles_of(loaded: Set[Any], is_str: bool, spellings: memoryview) -> tuple[bytes, ...] | tuple[str, ...]:
    if spellings:
        lengths, joined = _lengths(len(loaded)), bytes(spellings)
        bounds = itertools.accumulate(lengths.unpack_from(joined), initial=lengths.size)
        needles = tuple(joined[start:end] for start, end in itertools.pairwise(bounds))
    else:
        needles = _native._kept_needles(loaded)
    return tuple(needle.decode("utf-8", "surrogatepass") for needle in needles) if is_str else needles


def _lengths(count: int) -> struct.Struct:
    return struct.Struct(f"<{count}I")


def _checksum(header: bytes | memoryview, trailer: bytes | memoryview) -> bytes:
    return CHECKSUM.pack(binascii.crc32(trailer, binascii.crc32(header)))


def _parts(needles: Set[Any]) -> list[bytes]:
    (given,), options = needles.__getnewargs_ex__()
    is_str, spellings = bool(given) and isinstance(given[0], str), b""
    if options["ignore_ascii_case"] or options["ignore_utf8_case"]:
        encoded = tuple(needle.encode("utf-8", "surrogatepass") for needle in given) if is_str else given
        if encoded != _native._kept_needles(needles):
            spellings = _lengths(len(encoded)).pack(*map(len, encoded)) + b"".join(encoded)
    flags = IS_STR * is_str | IGNORE_ASCII_CASE * options["ignore_ascii_case"]
    saved, trailer = _native._save(needles), TRAILER.pack(MAGIC, VERSION, flags, len(spellings)) + spellings
    return [saved, trailer, _checksum(saved[: HEADER.size], trailer)]


def _fault(header: memoryview, trailer: memoryview) -> str | None:
    if not MAGIC.startswith(trailer[: len(MAGIC)]):
        return "what follows the saved set is not Python's trailer"
    if len(trailer) < TRAILER.size:
        return "the saved set's trailer is cut off"
    _, version, flags, size = TRAILER.unpack_from(trailer)
    if version != VERSION or flags & ~(IS_STR | IGNORE_ASCII_CASE):
        return "the saved set's trailer is damaged, or comes from a later release"
    end = TRAILER.size + size
    if len(trailer) < end + CHECKSUM.size:
        return "the saved set's trailer is cut off"
    return None if trailer[end:] == _checksum(header, trailer[:end]) else "the saved set's trailer is damaged"
