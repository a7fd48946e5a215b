"""A claim tried at sampled points: at a glance, at the exceptions to a proof, or in earnest."""

from contextlib import suppress
from itertools import chain, islice

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.errors import OutOfTime
from derive.language import Reason
from derive.proof.conditions import in_order
from derive.proof.domain import Domain
from derive.proof.edges import has_cut, holds_any
from derive.proof.refuting.blind_spots import blind_spot
from derive.proof.refuting.outskirts import on_jumps, outskirts, whole_numbers
from derive.proof.refuting.sampling import Point
from derive.proof.refuting.sides import COSTLY, Sides
from derive.proof.refuting.witness import Refuted, found_at
from derive.runtime.budget import Deadline


class Trial:
    """Chooses the points at which the sides are compared. Its methods raise `Refuted`."""

    def __init__(self, left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> None:
        self._sides = Sides(left, sign, right, domain, deadline)
        self.valued = 0  # How often both sides had a value at a glance.

    @property
    def points(self) -> list[Point]:
        """Those of the glance."""
        return self._sides.points

    @property
    def agreed(self) -> int:
        return self._sides.agreed

    @property
    def obstacle(self) -> Reason | None:
        """What stood in the way of a confirmation."""
        return self._sides.obstacle

    def glance(self) -> None:
        """A few points, which is all that most false claims survive."""
        sides = self._sides
        for point in islice(sides.stream, 3 * sides.effort.glance):
            sides.points.append(point)
            for instance in sides.instances[:2]:
                self.valued += sides.compare(instance, point) is not None
            if self.valued >= sides.effort.glance or self._hopeless:
                break

    def refute_if_divergent(self) -> None:
        """A side that diverges at some points limits the claim to the others. There must be others."""
        sides = self._sides
        if sides.divergence and not self.valued:
            corners = sides.sampler.corners(sides.points[0])
            sides.examine(chain(*(islice(each, sides.effort.points) for each in (corners, sides.stream))))
            if not sides.agreed:
                raise Refuted(sides.divergence)

    def exceptions(self) -> None:
        """The points that a proof may leave out: cuts, and for a strict inequality the ends of ranges and the kinks."""
        sides = self._sides
        self._jumps()
        if 0 in sides.wanted or not sides.points:
            return
        for point in islice(sides.sampler.corners(sides.points[0], between=False), sides.effort.corners // 4):
            sides.compare(sides.instances[0], point)

    def examine(self, point: Point) -> None:
        """One point that was found in another way, if it lies in the domain."""
        if self._sides.shown <= point.keys() and self._sides.sampler.admits(point):
            self._sides.examine([point])

    def confirms(self) -> bool:
        """Whether it holds at enough points, and no place is known that they may have missed."""
        sides = self._sides
        effort, first = sides.effort, list(sides.points)
        if self._hopeless:
            return False
        with suppress(OutOfTime):
            corners = islice(chain.from_iterable(map(sides.sampler.corners, first[:2])), effort.corners)
            sides.examine(chain(first, corners))
            sides.examine(islice(sides.stream, effort.points))
            if sides.agreed < effort.enough:
                sides.examine(islice(sides.stream, 3 * effort.points))
            if sides.shown:
                sides.examine(islice(outskirts(sides.sampler, sides.whole, first), effort.corners))
                self._jumps()
            counted = whole_numbers(sides.sampler, sides.whole, first[0])
            for point in islice(counted, 24) if effort is COSTLY else chain(counted, islice(sides.stream, 150)):
                sides.compare(sides.instances[0], point)
            if doubt := blind_spot(sides):
                sides.obstacle = doubt
                return False
            return sides.agreed >= (1 if sides.has_one_point else effort.enough)
        sides.obstacle = Reason("judge.no_answer", seconds=sides.deadline.seconds)
        return False

    @property
    def proviso(self) -> tuple[Reason, ...]:
        """If one side often lacks a value where the other has one, a confirmation holds only where it has."""
        sides = self._sides
        places = {tuple(point.values()) for _, point in sides.lopsided}
        if len(places) < (1 if sides.divergence else max(2, len(sides.examined) // 6)):
            return ()
        is_left, point = sides.lopsided[0]
        exception = found_at(sides.witness(point), Reason("trial.none_found"))
        if is_left:
            return (Reason("trial.left_has_value", exception=exception),)
        return (Reason("trial.right_has_value", exception=exception),)

    @property
    def cures(self) -> list[Boolean]:
        """Conditions of which any one would keep out a point at which an integral or a sum had no value."""
        sides = self._sides
        may_narrow = sides.lopsided and not sides.domain.typical and holds_any(sides.whole, sp.Integral, sp.Sum)
        point = sides.lopsided[0][1] if may_narrow else {}
        free = (symbol for symbol in in_order(sides.shown & set(point)) if symbol.name not in sides.domain.claimed)
        return [symbol > 0 for symbol in free if point[symbol].is_negative]

    @property
    def _hopeless(self) -> bool:
        return self._sides.failures >= 4 and not self.valued

    def _jumps(self) -> None:
        """A proof may leave out a branch cut, as it does a pole. But on a cut both sides have a value."""
        sides = self._sides
        if sides.points and has_cut(sides.whole):
            for point in islice(on_jumps(sides.sampler, sides.whole, sides.points), sides.effort.corners // 2):
                sides.compare(sides.instances[0], point, snaps=True)
