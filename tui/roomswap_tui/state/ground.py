"""The two kinds of problem, for the few panes and commands that serve only one."""

from enum import Enum

from roomswap import InputError


class Ground(Enum):
    """Each has the words with which it refuses what belongs to the other."""

    ROOMS = "That is for a site, and this problem has rooms. @ lays it out on a site."
    SITE = "A site has no rooms. U shows the shapes, and @ changes the site."

    def suits(self, needed: "Ground | None") -> bool:
        return needed in (None, self)

    def check_is(self, needed: "Ground | None") -> None:
        if not self.suits(needed):
            raise InputError(self.value)
