"""What the user typed about a site or a row, and the problem that it gives."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from roomswap.basics.arithmetic import evaluate, spell
from roomswap.basics.arrays import Array
from roomswap.basics.names import quoted
from roomswap.errors import InputError
from roomswap.sites.floor import USUAL_RATIO, Shape
from roomswap.sites.site import Site

ROW = "row"
NO_ROOMS = "A site has no rooms, and any swap may shift everyone."
# The fields of a department that give its shape, each with its field of a Shape.
SHAPE_FIELDS = {"size": "area"} | {
    name: name for name in ("max_ratio", "min_side", "length", "width", "x", "y")
}
BLOCK_FIELDS = ("x", "y", "width", "depth")
# A suggested site is about this much wider than deep, and leaves at least this share of its floor spare.
_OBLONG, _SPARE, _SPARE_FOR_MACHINES = 1.3, 0.05, 0.4


def sides_in(text: str) -> tuple[float, float]:
    try:
        width, depth = (evaluate(side) for side in re.split(r"[xX×]", text))
    except (InputError, ValueError):
        width = depth = 0
    if min(width, depth) <= 0:
        raise InputError(f"{quoted(text)} is not a site. Write its width and its depth, as in 25x51.")
    return width, depth


class OpenFloor(NamedTuple):
    """What was typed about a site or a row. `size` is a width and a depth such as 25x51, or ROW."""

    size: str
    gap: str = ""
    max_ratio: str = ""
    metric: str = "rectilinear"

    @property
    def is_row(self) -> bool:
        return self.size == ROW

    @classmethod
    def of(cls, site: Site) -> "OpenFloor":
        size = "x".join(map(spell, site.size)) if site.size else ROW
        ratio = "" if site.max_ratio == USUAL_RATIO else spell(site.max_ratio)
        return cls(size, spell(site.gap) if site.gap else "", ratio, site.metric)

    def problem(self, flow: Array, shapes: Sequence[Shape], names: Sequence[str], **layouts: Any) -> Site:
        size = None if self.is_row else sides_in(self.size)
        ratio, gap = evaluate(self.max_ratio) or USUAL_RATIO, evaluate(self.gap)
        return Site(flow, shapes, size, names, max_ratio=ratio, gap=gap, metric=self.metric, **layouts)


def shape_of(texts: Mapping[str, str], today: Sequence[str], *, is_row: bool) -> Shape:
    """A department's Shape from its `texts`, whose keys are those of SHAPE_FIELDS.

    If they give neither a size nor a position, its rectangle in `today` supplies one.
    """
    values = {SHAPE_FIELDS[field]: evaluate(text) for field, text in texts.items() if text}
    values = {
        name: value for name, value in values.items() if value or name not in ("area", "length", "width")
    }
    if today and not values.keys() & ({"length", "x"} if is_row else {"area", "length", "width", "x", "y"}):
        x, y, width, depth = map(evaluate, today)
        if not width and today[2]:
            values |= {"x": x, "y": y}
        elif width:
            values |= (
                {"length": width, **({"width": depth} if depth else {})}
                if is_row
                else {"area": width * depth}
            )
    return Shape(**values)


def _in_a_row(today: Sequence[str], shape: Shape, deepest: float) -> list[float]:
    """A machine's rectangle in today's row. Only x must be typed; by default, y centres it."""
    x, y, width, depth = map(evaluate, today)
    depth = depth or shape.width or 1
    return [x, y if today[1] else max(0, deepest - depth) / 2, width or shape.length or 0, depth]


def blocks_of_today(
    floor: OpenFloor, names: Sequence[str], shapes: Sequence[Shape], typed: Sequence[Sequence[str]]
) -> dict[str, list[float]] | None:
    """Today's rectangles by department. None until every department that is not a door has one."""
    every = list(zip(names, shapes, typed, strict=True))
    if not any(typed) or any(not today and shape.x is None for _, shape, today in every):
        return None
    deepest = max((shape.width or 1 for shape in shapes if shape.length), default=1)
    return {
        name: _in_a_row(today, shape, deepest) if floor.is_row else list(map(evaluate, today))
        for name, shape, today in every
        if today and shape.x is None
    }


def area_of(shape: Shape) -> float:
    return shape.area or (shape.length or 0) * (shape.width or 0)


def fitting_size(shapes: Sequence[Shape]) -> str:
    """A site in round numbers that holds these shapes with a little to spare. Empty if none has a size."""
    areas = list(map(area_of, shapes))
    if not (needed := sum(areas)):
        return ""
    in_machines = sum(area for area, shape in zip(areas, shapes, strict=True) if not shape.area)
    wanted = needed * (1 + _SPARE) + in_machines * _SPARE_FOR_MACHINES
    step = 10.0 ** math.floor(math.log10(math.sqrt(wanted) / 4))

    def rounded_up(side: float) -> float:
        return float(f"{math.ceil(side / step - 1e-9) * step:.12g}")

    longest = max(max(shape.length or 0, shape.width or 0, shape.x or 0) for shape in shapes)
    width = rounded_up(max(math.sqrt(wanted * _OBLONG), longest))
    least_depths = (
        max(math.sqrt(area / (shape.max_ratio or USUAL_RATIO)), shape.min_side or 0, shape.y or 0)
        for area, shape in zip(areas, shapes, strict=True)
    )
    widest_machine = max(min(shape.length or 0, shape.width or 0) for shape in shapes)
    return f"{spell(width)}x{spell(rounded_up(max(wanted / width, widest_machine, *least_depths)))}"
