"""Numbers in narrow columns. A number that does not fit is rounded, never cut short."""

from rich.cells import cell_len

from roomswap.basics.arithmetic import fixed

# If a table needs more decimals than this, all its gains are so small that they are written with exponents.
_MOST_DECIMALS = 7


def _short_exponent(text: str) -> str:
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def fit_number(text: str, value: float, width: int) -> str:
    """A number's text if it fits, else a rounding marked with ~, else #s."""
    if cell_len(text) <= width:
        return text
    for digits in range(width, 0, -1):
        rounded = _short_exponent(f"{value:.{digits}g}")
        if float(rounded) != value:
            rounded = f"~{rounded}"
        if len(rounded) <= width:
            return rounded
    return "~0" if abs(value) < 0.5 and width > 1 else "#" * width


def fit_gain(gain: float, decimals: int, width: int) -> str:
    """A gain with its sign, and as many decimals as fit. One too small to show keeps just its sign."""
    for text in (fixed(gain, fewer, "+") for fewer in range(decimals, -1, -1)):
        for form in (text, text[0] + text[1:].removeprefix("0")):
            if len(form) <= width and ("e" not in form or decimals > _MOST_DECIMALS or abs(gain) > 1):
                return form
    if abs(gain) < 1:
        return f"{'+' if gain > 0 else '-'}{'~0' if width > 2 else '~'}"
    return fit_number(abridged(gain), gain, width)


def abridged(value: float) -> str:
    """A signed number in five cells or fewer, such as +12k or -1.2M."""
    if value == int(value) and abs(value) < 10_000:
        return f"{int(value):+d}"
    for power, suffix in enumerate(["", "k", "M", "G", "T"]):
        for decimals in (2, 1, 0):
            text = f"{value / 1000**power:+.{decimals}f}{suffix}"
            if len(text) <= 5 and abs(value) >= 0.005:
                return text
    if abs(value) < 1:
        return fit_gain(value, 3, 5)
    return _short_exponent(f"{value:+.0e}")
