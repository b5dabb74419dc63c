"""Numba's cache of compiled kernels, made safe. Whatever is wrong with it, the kernel is compiled afresh."""

import hashlib
from contextlib import suppress
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


class _SeparateFiles:
    """Keeps a separate index and data file for each signature of a kernel.

    Numba numbers the data files under one index. Two processes that compile at once then take the same
    number, and from then on one signature gets the other's code.
    """

    def __init__(self, folder: str, name: str, stamp: object) -> None:
        self._folder, self._name, self._stamp = folder, name, stamp

    def _files(self, key: object) -> Any:
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        return IndexDataCacheFile(self._folder, f"{self._name}.{digest}", self._stamp)

    def load(self, key: object) -> object:
        return self._files(key).load(key)

    def save(self, key: object, code: object) -> None:
        files = self._files(key)
        # Saving reads the index first, and it may be the damaged file.
        files.flush()
        files.save(key, code)


class KernelCache(FunctionCache):  # type: ignore[misc]
    """A cache that ignores every error in loading and saving, since a damaged file can raise many kinds."""

    def __init__(self, function: object) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _SeparateFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: object, context: object) -> object:
        with suppress(Exception):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: object, code: object) -> None:
        with suppress(Exception):
            super().save_overload(signature, code)
