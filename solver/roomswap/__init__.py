"""Put departments in rooms so that people walk least: the quadratic assignment problem.

Build a `Problem` of rooms or a `Site` of rectangles from arrays, or `load` one from files. Step through it
with a `Stepper`, `search` it, or `prove` its best layout, and `save` the result. Bad input raises
`InputError`.

The names in `__all__` are the public interface. The modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from roomswap.errors import InputError
from roomswap.files.load import load
from roomswap.problem import Problem
from roomswap.result import Progress, Result
from roomswap.rules import Rules
from roomswap.sites.floor import Block, Shape
from roomswap.sites.site import Site
from roomswap.stepper import Stepper, Swap

if TYPE_CHECKING:
    from roomswap.budgets import savings
    from roomswap.files.saving import save
    from roomswap.proving import prove
    from roomswap.scipy_style import quadratic_assignment
    from roomswap.searching import search

__version__ = "1.0.0"

# These are imported when first wanted, so that the app starts sooner.
_MODULE_OF = {
    "prove": "proving",
    "quadratic_assignment": "scipy_style",
    "save": "files.saving",
    "savings": "budgets",
    "search": "searching",
}

__all__ = [
    "Block",
    "InputError",
    "Problem",
    "Progress",
    "Result",
    "Rules",
    "Shape",
    "Site",
    "Stepper",
    "Swap",
    "load",
    "prove",
    "quadratic_assignment",
    "save",
    "savings",
    "search",
]


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
