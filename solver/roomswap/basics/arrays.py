"""Arrays of numbers that keep whole numbers exact."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from roomswap.basics import limits
from roomswap.errors import InputError

Array = NDArray[Any]
_TILE, _CELLS_IN_CACHE = 64, 2**16


def frozen(array: Array) -> Array:
    """A read-only view."""
    view = array.view()
    view.flags.writeable = False
    return view


def python_ints(array: Array) -> Array:
    return np.asarray(np.frompyfunc(int, 1, 1)(array), dtype=object)


def is_empty(values: Array) -> Array:
    """Which cells hold NaN, the mark of an empty cell. np.isnan would refuse Python's integers."""
    return np.asarray(np.not_equal(values, values), bool)


def largest(array: Array) -> float:
    return max(float(array.max(initial=0)), -float(array.min(initial=0)))


def in_bands(rows: int, width: int) -> list[slice]:
    """Slices that divide a table's rows into bands small enough for the processor's cache."""
    height = max(1, _CELLS_IN_CACHE // max(1, width))
    return [slice(top, top + height) for top in range(0, rows, height)]


def transposed(table: Array, out: Array | None = None) -> Array:
    """A transposed copy. Copying tile by tile is several times as quick for a large table."""
    turned = np.empty(table.shape[::-1], table.dtype) if out is None else out
    for top in range(0, table.shape[0], _TILE):
        for left in range(0, table.shape[1], _TILE):
            turned[left : left + _TILE, top : top + _TILE] = table[top : top + _TILE, left : left + _TILE].T
    return turned


def is_symmetric(table: Array) -> bool:
    bands = in_bands(*table.shape)
    return all(np.array_equal(table[rows, rows.start :].T, table[rows.start :, rows]) for rows in bands)


def scrambled(values: Array) -> Array:
    """Hash 64-bit values, so that sums of different values almost surely differ."""
    mixed = (values + np.uint64(0x9E3779B97F4A7C15)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed ^= mixed >> np.uint64(29)
    mixed *= np.uint64(0x94D049BB133111EB)
    return np.asarray(mixed ^ (mixed >> np.uint64(32)))


def numbers(values: ArrayLike, what: str = "the table") -> Array:
    """A checked copy: int64 if all are whole, Python integers if those are too large, else float64."""
    try:
        # SciPy's sparse arrays are known by this method, so that SciPy need not be imported.
        values = values.toarray() if hasattr(values, "toarray") else values
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError
        if array.dtype.kind in "bi":
            return array.astype(np.int64, order="C")
        floats = array.astype(np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must hold only real numbers, in rows of equal length.") from None
    if not (size := largest(floats)) <= limits.MAGNITUDE:
        place = np.argwhere(~(np.abs(floats) <= limits.MAGNITUDE))[0]
        raise InputError(
            f"{what} has {floats[tuple(place)]} at {place.tolist()}. "
            f"Use finite numbers below {limits.MAGNITUDE:g}."
        )
    if not np.array_equal(floats, np.rint(floats)):
        return floats
    if size < 2**53:
        return floats.astype(np.int64)
    exact = python_ints(np.array(values, dtype=object))
    return exact.astype(np.int64) if size < 2**62 else exact


def product(left: Array, right: Array) -> Array:
    """left @ right, through BLAS wherever floats hold the result exactly."""
    is_thin = min(len(left), right.shape[1]) < 8
    if is_thin and left.dtype != object:
        return np.asarray(np.einsum("ij,jk->ik", left, right))
    if left.dtype == np.int64 and largest(left) * largest(right) * len(right) < 2**53:
        return (left.astype(np.float64) @ right.astype(np.float64)).astype(np.int64)
    return np.asarray(left @ right)


def scalar(value: Any) -> float:
    """The value as a Python int or float, if it is one of numpy's scalars."""
    result: float = value.item() if isinstance(value, np.generic) else value
    return result
