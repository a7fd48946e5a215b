"""A budget counted in work, so that what is proved does not depend on how busy the machine is."""

from derive.runtime.budget import Deadline


class Spent(Exception):
    """This attempt has used up its work."""


class Work:
    """One unit is about what it takes to handle one term of a polynomial in Python."""

    def __init__(self, units: int, deadline: Deadline) -> None:
        self._left, self.deadline = units, deadline

    def spend(self, units: int) -> None:
        self._left -= units
        if self._left < 0:
            raise Spent
        self.deadline.check()
