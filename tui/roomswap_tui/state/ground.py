"""The two kinds of problem, for the few panes and commands that serve only one."""

from enum import Enum

from roomswap import InputError


class Ground(Enum):
    """Each has the words with which it refuses what belongs to the other."""

    ROOMS = "That is for a site, and this problem has rooms. @ lays it out on a site."
    SITE = "A site has no rooms. U shows the shapes, and @ changes the site."

    def check_is(self, needed: "Ground | None") -> None:
        if needed not in (None, self):
            raise InputError(self.value)
