"""Numbers as people type them: `12`, `1/3`, `=sqrt(3)`. Nothing typed is ever run as code."""

import ast
import math
import operator
import re
import unicodedata
import warnings
from collections.abc import Callable

from roomswap.basics import limits
from roomswap.basics.names import quoted
from roomswap.errors import InputError

PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_SIGNS = str.maketrans({"−": "-", "×": "*", "÷": "/", "^": "**", "²": "**2", "³": "**3", "_": "?", "#": "?"})
# A number with commas between thousands, as `readable` prints it. Text from "hypot(" on is skipped, since a
# comma there separates arguments.
_GROUPED = re.compile(r"(?i)hypot\s*\(.*|(?P<number>(?<![\w.,])[1-9]\d{0,2}(?:,\d{3})+(?![\d,]))")
_X = re.compile(r"(?i)(?<![\w.])x(?!\w)")


class NoNumberError(InputError):
    """Text that is neither a number nor an arithmetic expression."""


def ungrouped(text: str) -> str:
    """The text without the commas that group thousands: 1500 for 1,500."""
    return _GROUPED.sub(lambda found: found[0].replace(",", "") if found["number"] else found[0], text)


def _power(base: float, exponent: float) -> float:
    # Try floats first: they overflow at once, where a huge power of whole numbers would take for ever.
    rough = math.pow(base, exponent)
    return base**exponent if exponent >= 0 and abs(base) > 1 else rough


_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"sqrt": math.sqrt, "abs": abs, "hypot": math.hypot}


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return value
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(operand))
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left), _value(right))
        case ast.Call(ast.Name(id=name), arguments, []) if name in _FUNCTIONS:
            return _FUNCTIONS[name](*map(_value, arguments))
    raise SyntaxError


def _compute(text: str) -> float:
    source = re.sub(r"[¼-¾⅐-⅞]", lambda part: f" {unicodedata.numeric(part[0])}", text.translate(_SIGNS))
    source = unicodedata.normalize("NFKC", source).lower().strip().removeprefix("=").strip()
    if PLAIN.fullmatch(source):
        return int(source) if source.lstrip("+-").isdigit() else float(source)
    if re.search(r"\b0[xob]", source):
        raise SyntaxError
    with warnings.catch_warnings(action="ignore"):
        without_leading_zeros = re.sub(r"(?<![\w.])0+(?=\d)", "", source)
        tree = ast.parse(without_leading_zeros, mode="eval")
    return _value(tree.body)


def _advice(text: str) -> str:
    # A decimal comma is refused: if 1,5 worked, the same user's 1,250 would silently be read as 1250.
    if re.fullmatch(r"\s*[-+]?\d*,\d+\s*", text):
        return f"The decimal mark is a point, as in {text.strip().replace(',', '.')}."
    return "Type one such as 2.5, 1/3 or sqrt(3)."


def evaluate(text: str) -> float:
    """The value of a number or an expression. Empty text is 0, and whole numbers stay exact."""
    if len(text) > limits.EXPRESSION_LENGTH:
        raise InputError(f"{quoted(text)} is longer than {limits.EXPRESSION_LENGTH} characters. Shorten it.")
    try:
        value = _compute(ungrouped(text)) if text.strip() else 0
        if not abs(value) <= limits.MAGNITUDE:
            raise OverflowError
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero. Change the divisor.") from None
    except OverflowError:
        raise InputError(f"{quoted(text)} is too large. Keep below {limits.MAGNITUDE:g}.") from None
    except (SyntaxError, TypeError, ValueError, RecursionError, MemoryError):
        raise NoNumberError(f"{quoted(text)} is not a number. {_advice(text)}") from None
    return int(value) if value == int(value) and abs(value) < 2**53 else value


def mentions_x(text: str) -> bool:
    """Whether an expression uses x, which stands for its cell's own number. An X by itself is a rating."""
    return bool(_X.search(text)) and text.strip("= ").lower() != "x"


def without_noise(value: float) -> float:
    """A result without the error of binary fractions: 13.2 for 12 * 1.1."""
    return value if isinstance(value, int) else float(f"{value:.15g}")


def with_x(text: str, x: float) -> str:
    """Evaluate an expression for the given x, and return the result as text."""
    try:
        value = evaluate(_X.sub(f"({spell(x)})", text))
    except NoNumberError:
        raise InputError(f"{quoted(text)} is not a sum. Type one such as x*2 or =x+5.") from None
    return spell(without_noise(value))


def spell(value: float) -> str:
    """The shortest text that reads back as the same number."""
    if isinstance(value, float) and not (value.is_integer() and abs(value) < 2**53):
        return repr(float(value))
    return str(int(value))


def readable(value: float, digits: int = 4) -> str:
    """A number for people: whole numbers in full, others with at least `digits` significant digits."""
    if value == int(value) and abs(value) < 1e21:
        return f"{int(value):,}"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    # From 0.1 to 1, the zero before the point counts as a digit.
    exponent = 0 if 0.1 <= abs(value) < 1 else math.floor(math.log10(abs(value)))
    decimals = max(digits - 1 - exponent, 2)
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def compact(value: float) -> str:
    """A computed number without its rounding noise: 0.3 for 0.1 + 0.2, and 1/3 for a third."""
    if value == int(value):
        return spell(value)
    short = f"{value:.14g}"
    if len(short) > 10 and abs(value) < 100:
        for divisor in range(3, 25):
            if math.isclose(value * divisor, round(value * divisor), rel_tol=1e-14):
                return f"{round(value * divisor)}/{divisor}"
    return short


def signed(value: float) -> str:
    """A number as `readable` prints it, with a plus sign if it is positive."""
    return f"+{readable(value)}" if value > 0 else readable(value)


def decimals_for(largest: float, digits: int) -> int:
    """How many decimals give the largest number of a table that many digits."""
    return max(0, digits - 1 - math.floor(math.log10(largest))) if largest else 0


def fixed(value: float, decimals: int, sign: str = "") -> str:
    """A number with fixed decimals. A number that would show as zero gets more decimals, or an exponent."""
    if isinstance(value, int):
        return f"{value:{sign}d}"
    if not value:
        return "0"
    shows_as_zero = abs(value) < 0.5 * 10**-decimals
    if shows_as_zero and abs(value) >= 0.001:
        return f"{value:{sign}.1g}"
    if shows_as_zero or decimals > 7:
        return f"{value:{sign}.0e}".replace("e-0", "e-")
    return f"{value:{sign}.15g}" if abs(value) > 1e15 else f"{value:{sign}.{decimals}f}"
