"""Files that are mapped to be read, and so are never changed once they are written."""

import contextlib
import mmap
import os
import shutil
import stat
from collections.abc import Iterable
from typing import TypeAlias

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def map_or_read(path: Path) -> mmap.mmap | bytes:
    """The contents of a file. A pipe or an empty file cannot be mapped, nor can any on some file systems."""
    with open(os.fspath(path), "rb", buffering=0) as file:
        try:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except (OSError, ValueError):
            return file.readall()


def write_whole(path: Path, parts: Iterable[bytes], *, private: bool) -> None:
    """Writes a new file, and then renames it to `path`, or to where that leads if it is a symbolic link.

    It takes over the permissions of the file that it replaces. If there is none, it has those that open() would give
    it, or only its owner's if it is `private`.
    """
    try:
        old = os.stat(os.fspath(path))
    except FileNotFoundError:
        old = None
    if old and not stat.S_ISREG(old.st_mode):
        # To rename over a pipe or a device would destroy it.
        with open(path, "wb") as file:
            file.writelines(parts)
        return
    # realpath() would also make a file's name of "absent/" or "absent/../words", which open() refuses.
    target = os.fsdecode(os.path.realpath(path) if os.path.islink(path) else path)
    try:
        _replace(target, old, parts, 0o600 if old or private else 0o666)
    except OSError as error:
        # The temporary file's name would mean nothing to the caller.
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _replace(target: str, old: os.stat_result | None, parts: Iterable[bytes], mode: int) -> None:
    folder = os.path.dirname(target) or os.curdir
    temporary = os.path.join(folder, f".thimble-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if old:
                _copy_permissions(target, old, temporary)
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        raise
    # This makes the new name last. Not every system can do it, and a crash would only bring back the old file.
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _copy_permissions(source: str, old: os.stat_result, target: str) -> None:
    if hasattr(os, "chown"):
        # Only root may give a file away, and only a member may give it to a group.
        for owner, group in [(-1, old.st_gid), (old.st_uid, -1)]:
            with contextlib.suppress(OSError):
                os.chown(target, owner, group)
    if os.stat(target).st_gid == old.st_gid:
        shutil.copystat(source, target)  # The mode, and on Linux the access control list.
    else:
        os.chmod(target, stat.S_IMODE(old.st_mode) & ~stat.S_IRWXG)  # Another group must not get to read it.
