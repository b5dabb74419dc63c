"""Answering a shell that asks how a command line could go on."""

import argparse
import os
from collections.abc import Callable, Iterable

from argcomplete.completers import FilesCompleter
from argcomplete.finders import CompletionFinder

from roomswap.files import samples
from roomswap_tui.cli import flags


def _completer(*, offers_subcommands: bool) -> Callable[..., Iterable[str]]:
    def complete(prefix: str, action: argparse.Action, **_: object) -> Iterable[str]:
        if action.dest == "sample" or (action.dest == "names" and not action.option_strings):
            return samples.names()
        files: list[str] = FilesCompleter()(prefix)
        return [*flags.SUBCOMMANDS, *files] if offers_subcommands and action.dest == "file" else files

    return complete


def answer() -> None:
    """This ends the process."""
    _, *words = os.environ["COMP_LINE"][: int(os.environ["COMP_POINT"])].split(" ")
    *finished, _ = words or [""]
    subcommand = next(filter(None, finished), "")
    parser = flags.SUBCOMMANDS.get(subcommand, flags.app_parser)()
    if subcommand in flags.SUBCOMMANDS:
        # argcomplete passes over this many words.
        os.environ["_ARGCOMPLETE"] = "2"
    completer = _completer(offers_subcommands=not subcommand)
    CompletionFinder()(parser, always_complete_options=False, default_completer=completer)  # type: ignore[arg-type]
