"""The command line's flags."""

import argparse
import re
from dataclasses import fields
from pathlib import Path
from typing import Any, NoReturn

from roomswap import __version__
from roomswap.basics.input_kinds import COLUMN_ROLES, KINDS, VALUE_FLAGS
from roomswap.basics.names import printable
from roomswap.files import samples
from roomswap.files.inputs import CHOICES, Inputs
from roomswap.formats import catalog

# What --savings stands for without a number.
WHOLE_RANGE = object()
_GAINS_ONLY = "leave the tables T, U and F and their correction out of the steps"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if re.match("unrecognized arguments: [^-]", message):
            message += ". For two tables, give --flow FILE --distance FILE"
        self.exit(2, f"roomswap: {printable(message)}. See {self.prog} --help.\n")


class _Completion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, _: Any, shell: Any, __: Any = None) -> None:
        from argcomplete.shell_integration import shellcode

        print(shellcode(["roomswap"], shell=shell))
        parser.exit()


def _plain_parser(name: str, usage: str, description: str, epilog: str) -> argparse.ArgumentParser:
    parser = _Parser(name, f"{name} {usage}", description, epilog, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"roomswap {__version__}")
    return parser


def _parser(name: str, description: str, epilog: str) -> argparse.ArgumentParser:
    parser = _plain_parser(name, "[FILE] [options]", description, epilog)
    add = parser.add_argument_group("the problem").add_argument
    add("file", nargs="?", metavar="FILE", help="roomswap's own .toml, a workbook, .dat, .tsp or .atsp")
    add("--sample", metavar="NAME", help=", ".join(samples.names()))
    for kind in KINDS:
        add(f"--{kind.flag}", metavar="F", help=kind.help)
    add("--ratings", metavar="SCALE", help="what the letters are worth (default: A=4,E=3,I=2,O=1,U=0,X=-1)")
    add("--tour", action="store_true", help="visit every room once and come back")
    add("--open", action="store_true", help="with --tour: do not come back")
    add("--first", metavar="ROOM", help="with --tour: begin here")
    add("--last", metavar="ROOM", help="with --tour --open: end here")
    add("--fill-gaps", action="store_true", help="a missing distance is the shortest way through other rooms")
    add("--grid", metavar="ROWSxCOLS", help="rooms in a grid, numbered row by row")
    add("--site", metavar="WxD", help="an open floor of this width and depth; each department is a rectangle")
    add("--row", action="store_true", help="one row of machines, by their lengths")
    add("--metric", choices=CHOICES["metric"], help="for positions, grids and sites (default: rectilinear)")
    add("--in-order", action="store_true", help="today, departments take the rooms in order, not by name")
    add = parser.add_argument_group("rules").add_argument
    add(
        "--room-area", metavar="X", help="each room has this area, and a department takes as many as it needs"
    )
    for each in VALUE_FLAGS:
        add(
            f"--{each.flag}",
            action="append" if each.may_repeat else "store",
            metavar=each.metavar,
            help=each.help,
        )
    add = parser.add_argument_group("reading tables", "F may end in #Sheet or #Sheet!B2:H9.").add_argument
    add("--encoding", metavar="NAME", help="such as cp1251, if the file does not make it clear")
    add("--decimal", choices=CHOICES["decimal"], help="the decimal mark, if the file does not make it clear")
    add("--names", choices=CHOICES["names"], help="which edges of a matrix hold names")
    add(
        "--column",
        action="append",
        default=[],
        metavar="KIND=HEADING",
        help=f"what a column holds: {', '.join(COLUMN_ROLES)}",
    )
    for flag, words in (
        ("--skip", "leave out the rows, columns and stops with this label"),
        ("--keep", "keep this name, though it looks like a total, a title or a misspelling"),
    ):
        add(flag, action="append", default=[], metavar="NAME", help=words)
    add("--strict", action="store_true", help="refuse the inputs if reading them gives any warning")
    return parser


def read_parser() -> argparse.ArgumentParser:
    return _parser(
        "roomswap read",
        "Show how each table is read, and all that is left out. It solves nothing.",
        "Example: roomswap read --flow trips.csv",
    )


def app_parser() -> argparse.ArgumentParser:
    parser = _parser(
        "roomswap",
        "Put departments in rooms so that people walk least. Opens the app, by default on the 1965 example.",
        "Other commands, each with its own --help: roomswap solve prints an answer, roomswap read shows how "
        "a table is read, roomswap exercise sets exercises, and roomswap samples copies out the samples.",
    )
    parser.add_argument("--lesson", action="store_true", help="walk through the method, stage by stage")
    parser.add_argument("--ascii", action="store_true", help="draw with ASCII only")
    parser.add_argument(
        "--completion",
        action=_Completion,
        choices=["bash", "zsh", "fish", "powershell"],
        help="print the code with which a shell completes roomswap's flags",
    )
    return parser


def solve_parser() -> argparse.ArgumentParser:
    parser = _parser("roomswap solve", "Print a good layout.", "Example: roomswap solve --sample paper-rooms")
    add = parser.add_argument_group("the method").add_argument
    add(
        "--method",
        choices=["search", "steps", "exact"],
        help="search (default); steps: the paper's descent; exact: a proof",
    )
    add("--seconds", type=float, metavar="S", help="time limit (default: 3 for search, 60 for exact)")
    add("--iterations", type=int, metavar="N", help="stop the search after this many swaps")
    add("--target", type=float, metavar="COST", help="stop the search at this cost or below")
    add("--seed", type=int, metavar="N", help="with the same iterations and workers, gives the same answer")
    add("--workers", type=int, metavar="N", help="threads (default: the usable cores)")
    add = parser.add_argument_group("the answer").add_argument
    add("--trace", action="store_true", help="print each step's tables (--method steps)")
    add(
        "--working",
        type=Path,
        metavar="FILE",
        help=f"write the problem and each step's tables: {', '.join(catalog.WORKING_FORMATS)}",
    )
    add("--gains-only", action="store_true", help=_GAINS_ONLY)
    add(
        "--savings",
        type=int,
        nargs="?",
        const=WHOLE_RANGE,
        metavar="K",
        help="also give the best saving over the whole range of moves, or for each cap up to K",
    )
    add("--json", action="store_true", help="print JSON")
    add("-o", "--output", type=Path, action="append", default=[], metavar="FILE", help=catalog.ENDINGS)
    return parser


def exercise_parser() -> argparse.ArgumentParser:
    from roomswap.draft import exercises

    parser = _plain_parser(
        "roomswap exercise",
        "[options]",
        "Invent problems to work by hand, each of two to four steps, and write their key.",
        "Example: roomswap exercise --departments 6 --count 30 --seed 1 -o week-3",
    )
    add, sizes = parser.add_argument, f"from {exercises.FEWEST} to {exercises.MOST}"
    add(
        "--departments",
        type=int,
        default=exercises.USUAL,
        metavar="N",
        help=f"{sizes} (default: %(default)s)",
    )
    add("--count", type=int, default=10, metavar="K", help="how many problems (default: %(default)s)")
    add("--seed", type=int, metavar="S", help="the same seed gives the same problems")
    add("--gains-only", action="store_true", help=_GAINS_ONLY)
    add("-o", "--output", type=Path, default="exercises", metavar="FOLDER", help="(default: %(default)s)")
    return parser


def samples_parser() -> argparse.ArgumentParser:
    parser = _plain_parser(
        "roomswap samples",
        "[NAME ...] [-o FOLDER]",
        "List the samples, or copy the files of some into a folder.",
        "Example: roomswap samples clinic",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(samples.names()))
    parser.add_argument(
        "-o", "--output", type=Path, default=".", metavar="FOLDER", help="(default: this one)"
    )
    return parser


# Each of these has a module of its name, with a `main` that takes the parsed flags.
SUBCOMMANDS = {
    "solve": solve_parser,
    "read": read_parser,
    "exercise": exercise_parser,
    "samples": samples_parser,
}


def inputs_of(options: argparse.Namespace) -> Inputs:
    keywords = (
        {field.name for field in fields(Inputs)}
        | {kind.keyword for kind in KINDS}
        | {each.keyword for each in VALUE_FLAGS}
    )
    return Inputs.of(**{name: value for name, value in vars(options).items() if name in keywords})
