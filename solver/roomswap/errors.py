"""The one exception that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that roomswap cannot use. It is a ValueError.

    Its message says where the fault is, what was found there, and what to do.
    """


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put a file or a position in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
