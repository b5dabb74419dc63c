"""The one table of file formats: what each ending holds, and how it is recognised, read and written."""

from collections.abc import Callable, Iterable
from enum import Enum
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from roomswap.basics.arrays import Array
from roomswap.basics.names import listed
from roomswap.basics.notes import Notify
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.formats import qaplib, toml_file, toml_writer, tsplib
from roomswap.problem import Problem, model_of

if TYPE_CHECKING:
    from roomswap.views.summary import Answer
    from roomswap.views.working.pages import Block

Writer = Callable[["Answer"], str | bytes]


class Holds(Enum):
    REPORT = "A report"
    LAYOUT = "The layout"
    PROBLEM = "The problem"


class Format(NamedTuple):
    ending: str
    holds: Holds
    # The format's entry in the export menu, and the suffix that the menu adds to the suggested file name.
    menu: str = ""
    suffix: str = ""
    write: Writer | None = None
    # Refuses a problem that the format cannot hold.
    check_fits: Callable[[Problem], None] | None = None
    # For a whole problem: its reader, and a test that recognises its contents under another ending.
    read: Callable[[str, Path, Notify], Draft] | None = None
    recognises: Callable[[str], bool] | None = None
    # Whether QAPLIB or TSPLIB uses the format. Their instances have zeros and diagonals on purpose.
    is_published: bool = False


def _late(module: str, function: str) -> Callable[..., Any]:
    """A function whose module is imported at its first call, so that roomswap starts sooner."""
    return lambda *arguments: getattr(import_module(f"roomswap.formats.{module}"), function)(*arguments)


def _of_layout(write: Callable[[Problem, Array], str]) -> Writer:
    return lambda answer: write(answer.problem, answer.result.assignment)


def _of_problem(write: Callable[[Problem], str]) -> Writer:
    return lambda answer: write(answer.problem)


OWN = Format(
    ".toml",
    Holds.PROBLEM,
    "The whole problem, to open again",
    "-copy",
    lambda answer: toml_writer.dumps(answer.draft.at(answer.result.assignment)),
    read=lambda text, path, _: toml_file.loads(text, path),
    recognises=toml_file.is_problem,
)
QAPLIB = Format(
    ".dat",
    Holds.PROBLEM,
    "The problem in QAPLIB's format",
    write=_of_problem(qaplib.write_problem),
    check_fits=qaplib.check_fits,
    read=qaplib.read_draft,
    recognises=qaplib.is_problem,
    is_published=True,
)
_TOUR = Format(
    ".tour",
    Holds.LAYOUT,
    "The tour in TSPLIB's format",
    write=_of_layout(tsplib.write_layout),
    check_fits=qaplib.check_has_one_room_each,
)
# In the order of the export menu, the likeliest first.
FORMATS = (
    Format(".html", Holds.REPORT, "A report to send or print", "-report", _late("web_page", "page")),
    Format(
        ".xlsx",
        Holds.REPORT,
        "The report as a workbook",
        "-report",
        _late("workbook", "written"),
        _late("workbook", "check_fits"),
    ),
    Format(".svg", Holds.REPORT, "A picture of today and after", "-plan", _late("svg", "drawn")),
    Format(
        ".csv",
        Holds.LAYOUT,
        "Who is where, as a table",
        "-layout",
        _of_layout(_late("spreadsheets", "layout_csv")),
    ),
    Format(
        ".flow.csv",
        Holds.PROBLEM,
        "The flows, as a table",
        write=_of_problem(_late("spreadsheets", "flow_csv")),
    ),
    Format(
        ".distance.csv",
        Holds.PROBLEM,
        "The distances, as a table",
        write=_of_problem(_late("spreadsheets", "distance_csv")),
        check_fits=qaplib.check_has_rooms,
    ),
    Format(".txt", Holds.LAYOUT, "The answer as plain text", "-answer", _late("reports", "as_text")),
    Format(".json", Holds.LAYOUT, "The answer for a program", "-answer", _late("reports", "as_json")),
    OWN,
    QAPLIB,
    Format(
        ".sln",
        Holds.LAYOUT,
        "The layout in QAPLIB's format",
        write=_of_layout(qaplib.write_layout),
        check_fits=qaplib.check_has_one_room_each,
    ),
    _TOUR,
    Format(".tsp", Holds.PROBLEM, read=tsplib.read_draft, recognises=tsplib.is_problem, is_published=True),
    Format(".atsp", Holds.PROBLEM, read=tsplib.read_draft, is_published=True),
)
_WRITTEN = [each for each in FORMATS if each.write]
ENDINGS = "The ending picks the format. " + " ".join(
    f"{holds.value}: {', '.join(each.ending for each in _WRITTEN if each.holds is holds)}." for holds in Holds
)


class WorkingFormat(NamedTuple):
    menu: str
    write: Callable[[Iterable["Block"]], str]
    # A warning for when a name has letters beyond those that the format can spell in ASCII.
    beyond_ascii: str = ""


WORKING_FORMATS = {
    ".html": WorkingFormat("A page to print or send", _late("pages.html", "written")),
    ".md": WorkingFormat("Markdown", _late("pages.markdown", "written")),
    ".tex": WorkingFormat(
        "LaTeX, for pdflatex",
        _late("pages.latex", "written"),
        "pdflatex lacks some letters of the names, and shows their codes. A page (.html) shows them all.",
    ),
    ".txt": WorkingFormat("Plain text", _late("pages.text", "written")),
}


def for_the_working(path: Path) -> WorkingFormat:
    if (found := WORKING_FORMATS.get(path.suffix.lower())) is None:
        raise InputError(
            f"{path}: the ending picks the working's format. Use one of {listed(list(WORKING_FORMATS))}. "
            "For a PDF, print the .html."
        )
    return found


def by_ending(path: str | Path) -> Format | None:
    """The format for a file's ending. The longest match wins, so that .flow.csv is not taken for .csv."""
    fitting = [each for each in FORMATS if str(path).lower().endswith(each.ending)]
    return max(fitting, key=lambda each: len(each.ending), default=None)


def by_contents(text: str) -> Format | None:
    return next((each for each in FORMATS if each.recognises and each.recognises(text)), None)


def for_writing(path: Path) -> tuple[Format, Writer]:
    if not (found := by_ending(path)) or not found.write:
        endings = listed([each.ending for each in _WRITTEN], 20)
        advice = (
            " That ending is for the working, which --working writes."
            if path.suffix.lower() in WORKING_FORMATS
            else ""
        )
        raise InputError(f"{path}: the ending picks the format. Use one of {endings}.{advice}")
    return found, found.write


def _can_hold(found: Format, problem: Problem) -> bool:
    try:
        if found.check_fits:
            found.check_fits(problem)
    except InputError:
        return False
    return found is not _TOUR or model_of(problem).tour is not None


def able_to_hold(problem: Problem) -> list[Format]:
    return [each for each in _WRITTEN if _can_hold(each, problem)]
