"""How kernels are compiled and cached."""

import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from roomswap.errors import InputError

if numba.config.DISABLE_JIT:
    raise InputError(
        "NUMBA_DISABLE_JIT is set, but the search and the proof work only as compiled code. "
        "Unset it, or use the paper's steps (--method steps), which need no compiler."
    )

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS: dict[str, object] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
with suppress(AttributeError):
    # Kernels allocate nothing, so they need no reference counting. The setting is private, and may vanish.
    if hasattr(numba.core.cpu.CPUTargetOptions, "_nrt"):
        _OPTIONS["_nrt"] = False


# Numba notices a change to a kernel's own file only. This checksum of the sources goes into each kernel's
# name, so that a change to a helper in another file also invalidates the cache.
_FILES = [*Path(__file__).parent.rglob("*.py"), Path(__file__).parents[1] / "sites" / "rows.py"]
_SOURCES = zlib.crc32(b"".join(path.read_bytes() for path in sorted(_FILES)))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached beside its source, or in the user's cache folder."""
    function.__qualname__ += f"_{_SOURCES:x}"
    compiled = numba.njit(**_OPTIONS)(function)
    # If no folder can be written to, or this numba lacks a private name, the kernel is not cached.
    with suppress(RuntimeError, OSError, ImportError, AttributeError, TypeError):
        from roomswap.engine.caching import KernelCache

        compiled._cache = KernelCache(function)  # noqa: SLF001  Numba has no setting for its cache.
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def summing(function: Function) -> Function:
    """Compile a helper whose sums may be reordered, which lets the processor add many terms at once."""
    options = {"no_cpython_wrapper": True, "fastmath": {"reassoc", "contract", "nsz"}}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


@contextmanager
def on_compiling(callback: Callable[[], object]) -> Iterator[None]:
    """Call back before each pass of the compiler in this thread. A kernel from the cache needs none."""
    own_thread = threading.current_thread()

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if threading.current_thread() is own_thread:
                callback()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:run_pass", Listener()):
        yield
