"""In these file operations, a crash leaves the old state or the new one."""

import contextlib
import ctypes
import os
import shutil
import stat
import sys
import time
from pathlib import Path

_AT_FDCWD, _EXCHANGE = -100, 2
PAUSES = 0.05, 0.2, 0.75
"""A move is tried again after so many seconds. A virus scanner or a search index holds a new file for a moment."""


def write_durably(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step. Return False if this system or file system cannot."""
    if sys.platform == "win32":
        return False
    libc, paths = ctypes.CDLL(None), (os.fsencode(first), os.fsencode(second))
    if hasattr(libc, "renameat2"):
        return libc.renameat2(_AT_FDCWD, paths[0], _AT_FDCWD, paths[1], _EXCHANGE) == 0
    return hasattr(libc, "renamex_np") and libc.renamex_np(*paths, _EXCHANGE) == 0


def move(source: Path, target: Path, shown: Path | None = None) -> None:
    """Windows refuses while either, or any file in either, is open. The error then names `shown`, or `target`."""
    for pause in *PAUSES, 0:
        try:
            return os.replace(source, target)
        except PermissionError as error:
            number = error.errno
            time.sleep(pause)
    raise PermissionError(
        number,
        f"{shown or target} is in use, as by Excel, or is not yours to change. "
        "It is as it was; close its files and run again",
    )


def copy_access(old: Path, new: Path) -> None:
    """Give `new`, and each thing in it, the owner, group, mode and access list of its namesake in `old`, if we may."""
    for path in new, *new.rglob("*"):
        namesake = old / path.relative_to(new)
        if path.is_symlink() or not namesake.exists() or namesake.is_dir() != path.is_dir():
            continue
        was, now = namesake.stat(), path.stat()
        if sys.platform != "win32":
            for owner, group in (-1, was.st_gid), (was.st_uid, -1):
                with contextlib.suppress(OSError):
                    os.chown(path, owner, group)
        with contextlib.suppress(OSError):
            shutil.copystat(namesake, path)
            os.utime(path, ns=(now.st_atime_ns, now.st_mtime_ns))


def remove_tree(folder: Path) -> None:
    """Remove a scratch folder, though it has read-only parts."""
    for root, folders, files in os.walk(folder):
        for name in folders + files if sys.platform == "win32" else folders:
            if not os.path.islink(path := os.path.join(root, name)):
                with contextlib.suppress(OSError):
                    os.chmod(path, stat.S_IRWXU)
    shutil.rmtree(folder, ignore_errors=True)
