"""Sizes past which input is refused before memory or time is spent on it."""

from roomswap.errors import InputError

ROOMS = 4096
FILE_BYTES = 512 * 2**20
EXPRESSION_LENGTH = 200
MAGNITUDE = 1e100


def check_size(count: int, what: str = "rooms") -> None:
    if count > ROOMS:
        raise InputError(f"{count:,} {what} are more than the limit of {ROOMS:,}. Split the problem.")
