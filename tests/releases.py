"""Checks that the tests of every release share."""

import hashlib
import inspect
import os
import shutil
from pathlib import Path

import roomswap
from terminal import Terminal

REQUIRED = inspect.Parameter.empty
ANY_DEFAULT = object()


def assert_keeps_parameters(name, positional, by_keyword):
    """Both have the released parameters with their defaults. Any that were added since must be optional."""
    owner, _, method = name.partition(".")
    assert owner in roomswap.__all__
    call = getattr(roomswap, owner)
    parameters = inspect.signature(getattr(call, method) if method else call).parameters
    in_order = [key for key, found in parameters.items() if found.kind == found.POSITIONAL_OR_KEYWORD]
    assert in_order[: len(positional)] == list(positional)
    released = positional | by_keyword
    for key, default in released.items():
        found = parameters[key].default
        assert found is not REQUIRED if default is ANY_DEFAULT else found == default
    added = [found for key, found in parameters.items() if key not in released]
    assert all(found.default is not REQUIRED or found.kind == found.VAR_KEYWORD for found in added)


def as_flags(inputs):
    """The command line that says what these keywords of `load` say."""
    flags = []
    for name, value in inputs.items():
        flag = f"--{name.replace('_', '-')}"
        values = value if isinstance(value, list) else [value]
        flags += [flag] if value is True else [f"{flag}={each}" for each in values]
    return flags


def released_part(found, expected):
    """`found` without the fields that later releases have added."""
    if isinstance(expected, dict):
        return {key: released_part(found[key], value) for key, value in expected.items()}
    if isinstance(expected, list):
        return [released_part(*pair) for pair in zip(found, expected, strict=True)]
    return found


def recovered(folder, origin, keys, *arguments, offer="Recover"):
    """Puts unsaved work where its release left it, takes it back in the app with these keys, and saves it."""
    name = hashlib.sha256(os.fsencode(origin)).hexdigest()[:16]
    shutil.copytree(folder, Path(".state/roomswap", name, "0123456789ab"))
    with Terminal(*arguments) as terminal:
        terminal.expect(offer)
        terminal.send(f"{keys}\x13back.toml\r")
        terminal.until(Path("back.toml").exists)
    return roomswap.load("back.toml")
