"""What each department needs of an open floor, and what it costs where it stands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, numbers
from roomswap.basics.names import listed
from roomswap.errors import InputError

MOST_DEPARTMENTS = 250
USUAL_RATIO = 4
# The relative error in a length or an area that is put down to floating-point rounding.
ROUNDING = 1e-9
# The relative error that is allowed in numbers that the user typed.
TYPING = 2e-3
# Less spare floor than this share of the site is not worth placing.
_SLIVER = 0.002


@dataclass(frozen=True)
class Shape:
    """What one department of a site is: an area, or a machine with two sides, or a door at a point.

    Attributes:
        area: Its area, exactly.
        max_ratio: With an area: its longer side is at most so many times its shorter.
        min_side: With an area: no side is shorter than this.
        length: A machine keeps its length and width, and may be turned. In a row it needs only a length.
        width: The machine's other side.
        x: A door or a dock has no size, and stands at this distance from the left edge.
        y: The door's distance from the top edge. In a row it may be left out.
    """

    area: float | None = None
    max_ratio: float | None = None
    min_side: float | None = None
    length: float | None = None
    width: float | None = None
    x: float | None = None
    y: float | None = None


class Block(NamedTuple):
    """A department's rectangle.

    Attributes:
        x: The distance of its left edge from the site's.
        y: The distance of its top edge from the site's.
        width: Its extent along x. A door has 0.
        depth: Its extent along y. A door has 0.
    """

    x: float
    y: float
    width: float
    depth: float

    def in_words(self) -> str:
        """Returns its size and its corner, such as "50 × 20 at (0, 20)"."""
        return f"{by(self.width, self.depth)} at ({readable(self.x)}, {readable(self.y)})"


def by(one: float, other: float) -> str:
    return f"{readable(one, 4)} × {readable(other, 4)}"


def centres(blocks: Array) -> Array:
    """The centres' x and y, from blocks that have x, y, width and depth along their first axis."""
    return np.asarray(blocks[:2] + blocks[2:] / 2)


def _checked(value: float | None, what: str, *, above: float = -math.inf) -> None:
    if value is not None and not float(numbers(value, what)) > above:
        raise InputError(f"{what} is {readable(value)}. It must be above {readable(above)}.")


def check_ratio(ratio: float, what: str) -> None:
    if numbers(ratio, what) < 1:
        raise InputError(
            f"{what} is {readable(ratio)}. It is the longer side over the shorter, so 1 or more."
        )


def _check_shape(name: str, shape: Shape, *, is_row: bool) -> None:
    for field in ("area", "length", "width"):
        _checked(getattr(shape, field), f"the {field} of {name}", above=0)
    for field in ("min_side", "x", "y"):
        _checked(getattr(shape, field), f"the {field.replace('_', ' ')} of {name}")
    if shape.max_ratio is not None:
        check_ratio(shape.max_ratio, f"the max ratio of {name}")
    if (shape.min_side or 0) < 0:
        raise InputError(f"the min side of {name} is negative. Give 0 or more.")
    has_size = shape.length if is_row else shape.area or shape.length or shape.width
    if has_size and (shape.x, shape.y) != (None, None):
        raise InputError(
            f"{name} has both a size and an X or a Y. "
            "Only a door, which has no size, can be fixed at a point."
        )


def lack_of(shape: Shape, *, is_row: bool) -> str:
    """What must still be given before a department can be placed, if anything."""
    if is_row:
        return "" if shape.length or shape.x is not None else "length"
    if shape.area or (shape.length and shape.width) or None not in (shape.x, shape.y):
        return ""
    if shape.length or shape.width:
        return "width" if shape.length else "length"
    return "area" if shape.x is shape.y is None else "X" if shape.x is None else "Y"


class Floor:
    """A site or a row, with the needs of its departments.

    Each department needs an `area` and two minimum sides, `long` and `short`. For a machine, those are its
    own sides. A limit on the ratio becomes a minimum side, since the area is fixed. Doors, and departments
    that still lack a size, have 0 for all three. In a row, `long` is the length and `short` the width.
    """

    def __init__(
        self,
        names: Sequence[str],
        shapes: Sequence[Shape],
        size: tuple[float, float] | None,
        *,
        gap: float = 0,
        max_ratio: float = USUAL_RATIO,
        is_straight: bool = False,
    ) -> None:
        self.names, self.shapes, self.gap, self.is_straight = names, shapes, gap, is_straight
        self.is_row, self._usual_ratio = size is None, max_ratio
        for name, shape in zip(names, shapes, strict=True):
            _check_shape(name, shape, is_row=self.is_row)
        self.area, self.long, self.short = np.array(list(map(self._needs, shapes)), float).T
        # The departments that take up floor: all but the doors and those with no size yet.
        self.placed = np.flatnonzero(self.area)
        if size is None:
            size = self.long.sum() + gap * max(0, len(self.placed) - 1), self.short.max()
        self.width, self.depth = float(size[0]) or 1.0, float(size[1]) or 1.0
        self.doors = {
            k: (float(shape.x), self.depth / 2 if shape.y is None else float(shape.y))
            for k, shape in enumerate(shapes)
            if shape.x is not None and not lack_of(shape, is_row=self.is_row)
        }
        if not self.is_row:
            self._check_fits()

    def ratio_of(self, shape: Shape) -> float | None:
        """The max ratio of a shape with an area: its own, or the default unless it has a min side."""
        return self._usual_ratio if shape.max_ratio is shape.min_side is None else shape.max_ratio

    def _needs(self, shape: Shape) -> tuple[float, float, float]:
        if self.is_row:
            length, width = (shape.length, shape.width or 1) if shape.length else (0, 0)
            return length * width, length, width
        if shape.area:
            ratio = self.ratio_of(shape)
            # With no limit at all, a side must still be more than nothing.
            side = max(shape.min_side or 0, math.sqrt(shape.area / (ratio or 1e12)))
            return shape.area, side, side
        if shape.length and shape.width:
            return shape.length * shape.width, max(shape.length, shape.width), min(shape.length, shape.width)
        return 0, 0, 0

    def need_in_words(self, department: int) -> str:
        shape = self.shapes[department]
        if department in self.doors:
            return f"is a door at {', '.join(readable(each) for each in self.doors[department])}"
        if not self.area[department]:
            return f"has no {lack_of(shape, is_row=self.is_row)} yet"
        if self.is_row:
            return f"is {readable(self.long[department])} long"
        if not shape.area:
            return f"is a machine of {by(self.long[department], self.short[department])}"
        which = "a ratio" if shape.max_ratio else "the default max ratio"
        most = "at most " if shape.max_ratio else ""
        limits = [f"{which} of {most}{readable(ratio)}"] if (ratio := self.ratio_of(shape)) else []
        limits += [f"sides of at least {readable(shape.min_side)}"] if shape.min_side else []
        return f"has {listed([f'an area of {readable(shape.area)}', *limits])}"

    def _check_fits(self) -> None:
        site, (narrow, wide) = by(self.width, self.depth), sorted((self.width, self.depth))
        if (needed := self.area.sum()) > self.width * self.depth * (1 + ROUNDING / 10):
            raise InputError(
                f"the departments need an area of {readable(needed, 10)}, and a site of {site} has "
                f"{readable(self.width * self.depth, 10)}. Enlarge the site, or shrink the departments."
            )
        for k, name in enumerate(self.names):
            if self.short[k] ** 2 > self.area[k] * (1 + ROUNDING):
                raise InputError(f"{name} {self.need_in_words(k)}. No rectangle has both: change one.")
            if self.short[k] > narrow * (1 + ROUNDING) or self.long[k] > wide * (1 + ROUNDING):
                raise InputError(
                    f"{name} cannot fit on a site of {site}, since it {self.need_in_words(k)}. "
                    "Loosen that, or change the site."
                )
        for k, (x, y) in self.doors.items():
            if not (0 <= x <= self.width and 0 <= y <= self.depth):
                raise InputError(
                    f"{self.names[k]} {self.need_in_words(k)}, which is outside the site of {site}. "
                    "X runs along the site's width, and Y along its depth."
                )

    @property
    def has_spare(self) -> bool:
        return self.spare > _SLIVER * self.width * self.depth

    @property
    def spare(self) -> float:
        """The area that no department takes."""
        return max(0.0, self.width * self.depth - float(self.area.sum()))

    def apart(self, across: Array, down: Array) -> Array:
        """The distances for these differences in x and in y."""
        return np.asarray(np.sqrt(across**2 + down**2) if self.is_straight else np.abs(across) + np.abs(down))

    def distances(self, blocks: Array) -> Array:
        """The distances between the centres of the blocks."""
        x, y = centres(blocks)
        return self.apart(x[:, None] - x, y[:, None] - y)

    def are_misshapen(self, blocks: Array, rounding: float = ROUNDING) -> Array:
        """Whether each department's block breaks its shape."""
        _, _, width, depth = blocks
        longer, shorter = (
            (width, depth) if self.is_row else (np.maximum(width, depth), np.minimum(width, depth))
        )
        is_too_small = (longer < self.long * (1 - rounding)) | (shorter < self.short * (1 - rounding))
        return np.asarray(is_too_small | (np.abs(width * depth - self.area) > 10 * rounding * self.area))

    def overlaps(self, blocks: Array, rounding: float = ROUNDING) -> list[tuple[int, int]]:
        """The pairs that share some floor, or in a row lack their clearance."""
        near, far = blocks[:2], blocks[:2] + blocks[2:]
        shared = np.minimum(far[:, :, None], far[:, None]) - np.maximum(near[:, :, None], near[:, None])
        if self.is_row:
            do_overlap = (shared[0] + self.gap > rounding * self.width) & np.outer(*[self.area > 0] * 2)
        else:
            do_overlap = (shared[0] > rounding * self.width) & (shared[1] > rounding * self.depth)
        return [(i, j) for i, j in np.argwhere(np.triu(do_overlap, 1)).tolist()]

    @property
    def clash(self) -> str:
        """The words for what one block of a pair from `overlaps` does to the other."""
        return "is too near" if self.gap else "overlaps"

    def outside(self, blocks: Array, rounding: float = ROUNDING) -> list[int]:
        """The departments that reach past the site's edge. A row has no end."""
        size = np.array([[self.width], [self.depth]]) * (1 + rounding)
        return [] if self.is_row else np.flatnonzero((blocks[:2] + blocks[2:] > size).any(0)).tolist()

    def breaches(self, blocks: Array, rounding: float = ROUNDING) -> list[str]:
        names = self.names
        found = [
            f"{names[k]} is {by(*blocks[2:, k])}, but {self.need_in_words(k)}"
            for k in np.flatnonzero(self.are_misshapen(blocks, rounding)).tolist()
        ]
        found += [f"{names[k]} reaches past the edge of the site" for k in self.outside(blocks, rounding)]
        return found + [f"{names[i]} {self.clash} {names[j]}" for i, j in self.overlaps(blocks, rounding)]
