"""Bytes to text."""

from pathlib import Path

from roomswap.errors import InputError
from roomswap.files import disk


def read(path: Path) -> str:
    try:
        return disk.read(path).decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError:
        raise InputError(f"{path}: this is not UTF-8 text.") from None
