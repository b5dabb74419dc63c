"""A draft kept in a folder, quickly enough to follow every edit at any size.

The folder has work.json, which holds the draft in roomswap's own format. A large matrix has only its
edited cells there, and its array in a file that is written once.
"""

import io
import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from roomswap.basics import disk
from roomswap.basics.arrays import Array
from roomswap.basics.cells import Cells
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.formats import toml_file, toml_writer

INDEX = "work.json"
_LARGE = 2500


def _needs_own_file(base: Array) -> bool:
    return base.size > _LARGE and base.dtype != object and bool(base.any())


class Writer:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._arrays: dict[str, Array] = {}

    def _file_of(self, base: Array) -> str:
        for name, known in self._arrays.items():
            if known is base:
                return name
        name, out = f"{os.urandom(4).hex()}.npy", io.BytesIO()
        np.save(out, base)
        disk.write(self.folder / name, out.getvalue())
        self._arrays[name] = base
        return name

    def write(self, draft: Draft, about: dict[str, Any]) -> None:
        large = {field: cells for field, cells in draft.typed_tables().items() if _needs_own_file(cells.base)}
        files = {field: self._file_of(cells.base) for field, cells in large.items()}
        edits_only = {
            field: replace(cells, source=np.full(cells.base.shape, cells.blank, np.int8))
            for field, cells in large.items()
        }
        document = {
            "problem": toml_writer.dumps(draft.with_tables(edits_only)),
            "arrays": files,
            "about": about,
        }
        disk.write(self.folder / INDEX, json.dumps(document).encode())
        self._drop_arrays(self._arrays.keys() - files.values())

    def clear(self) -> None:
        (self.folder / INDEX).unlink(missing_ok=True)
        self._drop_arrays(set(self._arrays))

    def _drop_arrays(self, names: set[str]) -> None:
        for name in names:
            (self.folder / name).unlink(missing_ok=True)
            del self._arrays[name]


def read(folder: Path) -> tuple[Draft, dict[str, Any]]:
    try:
        document = json.loads(disk.read(folder / INDEX))
        draft = toml_file.loads(document["problem"], folder, sparse_as_edits=True)
        edits = {field: cells.edits for field, cells in draft.typed_tables().items()}
        whole = {
            field: Cells(np.load(folder / name), edits.get(field, {}), 1 if field == "trip_cost" else 0)
            for field, name in document["arrays"].items()
        }
        return draft.with_tables(whole), document["about"]
    except (OSError, ValueError, KeyError, TypeError, EOFError) as error:
        raise InputError(f"{folder}: the work kept here cannot be read: {error}") from None
