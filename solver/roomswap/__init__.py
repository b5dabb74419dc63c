"""Put departments in rooms so that people walk least: the quadratic assignment problem.

The names in `__all__` are the public interface. The modules behind them are not.
"""

from roomswap.errors import InputError
from roomswap.files.inputs import load
from roomswap.files.outputs import save
from roomswap.problem import Problem
from roomswap.result import Result
from roomswap.stepper import Stepper, Swap

__all__ = ["InputError", "Problem", "Result", "Stepper", "Swap", "load", "save"]
