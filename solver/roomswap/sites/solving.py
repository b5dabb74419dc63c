"""What `search` and `prove` do on a site, beside the work of the kernels."""

from collections.abc import Sequence

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.names import counted
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.errors import InputError
from roomswap.sites import rows
from roomswap.sites.model import SiteModel

# Up to this size, proving a row is quicker than loading any kernel.
_QUICKLY_PROVED = 16
# Up to this many departments, the search converges long before the default time is up.
_SMALL = 9


def has_choice(model: SiteModel) -> bool:
    """Whether there is anything to search. A lone department needs spare floor and a door to move towards."""
    floor = model.floor
    can_slide = not floor.is_row and floor.doors and floor.has_spare
    return len(floor.placed) > (0 if can_slide else 1)


def usual_tries(model: SiteModel) -> int | None:
    """The count of tries for a search that was given no limit. None if only the time should end it."""
    count = len(model.floor.placed)
    return 20_000 * count**2 if count <= _SMALL else None


def jobs_for(model: SiteModel, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    with supervisor.loading():
        from roomswap.sites import searching
    return searching.prepare(model, supervisor, rngs)


def can_be_proved(model: SiteModel, most: int = rows.MOST_PROVED) -> bool:
    return model.floor.is_row and len(model.floor.placed) <= most


def is_quickly_proved(model: SiteModel) -> bool:
    return can_be_proved(model, _QUICKLY_PROVED)


def best(model: SiteModel) -> Array:
    """The best layout of a row."""
    floor = model.floor
    if not can_be_proved(model):
        what = f"a row of {counted(len(floor.placed), 'machine')}" if floor.is_row else "a site"
        raise InputError(
            f"{what} cannot be proved. Only rows of up to {rows.MOST_PROVED} machines can. Use the search."
        )
    return rows.layout_of(floor, rows.best_order(floor, model.trips))


def least_change(model: SiteModel, found: Array, start: Array) -> Array:
    """Today's layout or the start, if that keeps every shape and is as good as what was found."""
    rivals = [model.today, start] if model.has_today else [start]
    sound = [layout for layout in rivals if not model.rules.breaches(layout)]
    best = min([*sound, found], key=model.cost)
    layout = next((layout for layout in sound if model.is_as_good(layout, best)), found)
    return model.beginning(layout)
