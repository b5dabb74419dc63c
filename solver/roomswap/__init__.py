"""Put departments in rooms so that people walk least: the quadratic assignment problem.

Build a `Problem` of rooms or a `Site` of rectangles from arrays, or `load` one from files. Step through it
with a `Stepper`, `search` it, or `prove` its best layout, and `save` the result. Bad input raises
`InputError`.

The names in `__all__` are the public interface. The modules behind them are not.
"""

from roomswap.budgets import savings
from roomswap.errors import InputError
from roomswap.files.load import load
from roomswap.files.saving import save
from roomswap.problem import Problem
from roomswap.proving import prove
from roomswap.result import Progress, Result
from roomswap.rules import Rules
from roomswap.scipy_style import quadratic_assignment
from roomswap.searching import search
from roomswap.sites.floor import Block, Shape
from roomswap.sites.site import Site
from roomswap.stepper import Stepper, Swap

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
