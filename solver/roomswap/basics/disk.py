"""Bytes in and out, with errors that a user can act on."""

import itertools
import os
import stat
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

from roomswap.basics import limits
from roomswap.errors import InputError

_TEMPORARY = ".roomswap-{}.tmp"


def reason_for(error: OSError | ValueError) -> str:
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)


def read(path: Path) -> bytes:
    most = limits.OWN_FILE_BYTES if path.suffix.lower() == ".toml" else limits.FILE_BYTES
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or a device gives its size as 0, and may never end.
            data = b"" if size > most else file.read(-1 if size else most + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read it: {reason_for(error)}.") from None
    if max(size, len(data)) > most:
        raise InputError(f"{path}: the file is larger than the limit of {most >> 20:,} MB.")
    return data


def stamp_of(data: bytes) -> str:
    """A short text that changes whenever the bytes do."""
    import hashlib  # Imported here because it loads OpenSSL, which would slow the app's start.

    return hashlib.sha256(data).hexdigest()


def is_same(first: str | Path, second: str | Path) -> bool:
    """Whether two names lead to one file that exists."""
    with suppress(OSError, ValueError):
        return os.path.samefile(first, second)
    return False


def free_name(wanted: Path) -> Path:
    """The wanted path if it is free, or else the first free one with -2, -3 and so on added to its stem."""
    numbered = (wanted.with_stem(f"{wanted.stem}-{k}") for k in itertools.count(2))
    return next(path for path in itertools.chain([wanted], numbered) if not os.path.lexists(path))


def obstacle(path: Path) -> str:
    """Why a file cannot be replaced, or "" if no reason can be seen beforehand."""
    target = Path(os.path.realpath(path))
    if not os.path.exists(target):
        return ""
    if not target.is_file():
        return "it is not an ordinary file"
    # Renaming over a read-only file would succeed, against its owner's wish.
    return "" if os.access(target, os.W_OK) and target.stat().st_mode & 0o222 else "the file is read-only"


def write(path: Path, data: bytes) -> None:
    """Replace a file whole or not at all. Its permissions stay, and so do the links to it."""
    try:
        if reason := obstacle(path):
            raise OSError(reason)
        _replace(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: not saved: {reason_for(error)}. Choose another place or name.") from None


def take_lock(file: IO[bytes]) -> bool:
    """Try to lock an open file, and return whether that worked. The lock ends when the process does."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def sweep(folder: Path) -> None:
    """Delete the temporary files of killed saves. A save that is under way locks its file, which is kept."""
    with suppress(OSError):
        for path in folder.glob(_TEMPORARY.format("[0-9a-f]" * 12)):
            with suppress(OSError):
                with path.open("rb") as file:
                    is_left_over = take_lock(file)
                if is_left_over:
                    path.unlink()


def _give_rights_of(target: Path, file: IO[bytes]) -> None:
    old = target.stat()
    with suppress(OSError, AttributeError):
        os.fchown(file.fileno(), old.st_uid if os.geteuid() == 0 else -1, old.st_gid)
    os.chmod(file.fileno() if os.chmod in os.supports_fd else file.name, stat.S_IMODE(old.st_mode))
    # Access control lists are stored among the extended attributes.
    with suppress(OSError, AttributeError):
        for name in os.listxattr(target):
            with suppress(OSError):
                os.setxattr(file.fileno(), name, os.getxattr(target, name))


def _fill(file: IO[bytes], data: bytes) -> None:
    file.seek(0)
    file.write(data)
    file.truncate()
    file.flush()
    os.fsync(file.fileno())


def _overwrite(target: Path, data: bytes, whole_copy: Path) -> None:
    """Write a file in place, to keep its hard links. Meanwhile a complete copy of `data` lies beside it."""
    old, spare = target.read_bytes(), free_name(target.with_stem(f"{target.stem}-unfinished-save"))
    whole_copy.rename(spare)
    try:
        with target.open("r+b") as file:
            _fill(file, data)
    except OSError:
        with target.open("r+b") as file:
            _fill(file, old)
        spare.unlink()
        raise
    spare.unlink()


def _without_a_name(folder: Path) -> IO[bytes] | None:
    """A new file that vanishes with its process until it is given a name. Only Linux has them."""
    with suppress(OSError, AttributeError):
        if os.path.isdir("/proc/self/fd"):
            return open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _written_beside(target: Path, temporary: Path, data: bytes, *, tries_unnamed: bool = True) -> IO[bytes]:
    """Write the data to `temporary`. Returns that file still open, so that it stays locked."""
    unnamed = _without_a_name(target.parent) if tries_unnamed else None
    with ExitStack() as on_failure:
        file = on_failure.enter_context(unnamed or temporary.open("xb"))
        take_lock(file)
        if target.exists():
            _give_rights_of(target, file)
        _fill(file, data)
        if unnamed:
            try:
                # Passing any src_dir_fd makes Python use linkat, which follows the link in /proc to the file.
                os.link(f"/proc/self/fd/{file.fileno()}", temporary, src_dir_fd=file.fileno())
            except OSError:
                return _written_beside(target, temporary, data, tries_unnamed=False)
        on_failure.pop_all()
    return file


def _replace(target: Path, data: bytes) -> None:
    sweep(target.parent)
    temporary = target.with_name(_TEMPORARY.format(os.urandom(6).hex()))
    try:
        with _written_beside(target, temporary, data) as file:
            # Windows cannot rename an open file. Elsewhere it stays open and locked until it is renamed, or
            # another save could sweep it away.
            if sys.platform == "win32":
                file.close()
            if target.exists() and target.stat().st_nlink > 1:
                _overwrite(target, data, temporary)
            else:
                temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
