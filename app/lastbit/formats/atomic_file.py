"""Writes a file whole or not at all."""

from __future__ import annotations

import errno
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lastbit.core.errors import InputError, shortened


def shown(path: str | os.PathLike[str]) -> str:
    """A path for a one-line message. A long one loses its start, since the end names the file."""
    text = os.fspath(path)
    return shortened(text if len(text) <= 80 else "..." + text[-77:], 120)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A temporary file with the suffix of `path`, which takes its place if the block succeeds.

    A device or a pipe is yielded itself, because a rename would destroy it.
    """
    try:
        mode = _existing_mode(path)
        if mode is not None and not stat.S_ISREG(mode):
            yield Path(path)
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".lastbit-{secrets.token_hex(8)}{Path(path).suffix}")
        try:
            # A new file gets the umask's permissions; a replacement is private until it gets the old file's.
            temporary.touch(0o666 if mode is None else 0o600, exist_ok=False)
            yield temporary
            with temporary.open("r+b") as file:
                os.fsync(file.fileno())
            if mode is not None:
                temporary.chmod(stat.S_IMODE(mode))
            temporary.replace(target)
        finally:
            with suppress(OSError):
                temporary.unlink()
    except OSError as error:
        raise InputError(f"{shown(path)}: cannot be written: {shortened(error.strerror or error, 80)}") from None


def _existing_mode(path: str | os.PathLike[str]) -> int | None:
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if os.fspath(path).endswith(os.sep):
            raise
        return None
    except ValueError:
        raise OSError(errno.EINVAL, "not a valid file name") from None
    if stat.S_ISDIR(mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    # A rename asks only the folder, and would overwrite a read-only file.
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return mode
