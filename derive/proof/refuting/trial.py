"""A claim tried at sampled points: at a glance, at the exceptions to a proof, or in earnest."""

from contextlib import suppress
from itertools import chain, islice
from typing import Any

import sympy as sp

from derive.errors import OutOfTime
from derive.language import Reason
from derive.proof.conditions import in_order
from derive.proof.edges import has_cut, holds_any
from derive.proof.refuting.blind_spots import Doubts
from derive.proof.refuting.outskirts import on_jumps, outskirts, whole_numbers
from derive.proof.refuting.sides import COSTLY
from derive.proof.refuting.witness import Refuted, found_at


class Trial(Doubts):
    """Its methods raise `Refuted`."""

    def glance(self) -> None:
        """A few points, which is all that most false claims survive."""
        for point in islice(self._stream, 3 * self._effort.glance):
            self.points.append(point)
            for instance in self._instances[:2]:
                self.valued += self._compare(instance, point) is not None
            if self.valued >= self._effort.glance or self._hopeless:
                break

    def refute_if_divergent(self) -> None:
        """A side that diverges at some points limits the claim to the others. There must be others."""
        if self._divergence and not self.valued:
            corners = self._sampler.corners(self.points[0])
            self._examine(chain(*(islice(each, self._effort.points) for each in (corners, self._stream))))
            if not self.agreed:
                raise Refuted(self._divergence)

    def exceptions(self) -> None:
        """The points that a proof may leave out: cuts, and for a strict inequality the ends of ranges and the kinks."""
        self._jumps()
        if 0 in self._wanted or not self.points:
            return
        for point in islice(self._sampler.corners(self.points[0], between=False), self._effort.corners // 4):
            self._compare(self._instances[0], point)

    def confirms(self) -> bool:
        """Whether it holds at enough points, each seen closely enough that no term is lost in rounding."""
        effort, first = self._effort, list(self.points)
        if self._hopeless:
            return False
        with suppress(OutOfTime):
            corners = islice(chain.from_iterable(map(self._sampler.corners, first[:2])), effort.corners)
            self._examine(chain(first, corners))
            self._examine(islice(self._stream, effort.points))
            if self.agreed < effort.enough:
                self._examine(islice(self._stream, 3 * effort.points))
            if self._shown:
                self._examine(islice(outskirts(self._sampler, self._whole, first), effort.corners))
                self._jumps()
            counted = whole_numbers(self._sampler, self._whole, first[0])
            for point in islice(counted, 24) if effort is COSTLY else chain(counted, islice(self._stream, 150)):
                self._compare(self._instances[0], point)
            if doubt := self._doubt():
                self.obstacle = doubt
                return False
            return self.agreed >= (1 if self._has_one_point else effort.enough)
        self.obstacle = Reason("judge.no_answer", seconds=self._deadline.seconds)
        return False

    @property
    def proviso(self) -> tuple[Reason, ...]:
        """If one side often lacks a value where the other has one, a confirmation holds only where it has."""
        places = {tuple(point.values()) for _, point in self._lopsided}
        if len(places) < (1 if self._divergence else max(2, len(self._examined) // 6)):
            return ()
        is_left, point = self._lopsided[0]
        exception = found_at(self._witness(point), Reason("trial.none_found"))
        if is_left:
            return (Reason("trial.left_has_value", exception=exception),)
        return (Reason("trial.right_has_value", exception=exception),)

    @property
    def cures(self) -> list[Any]:
        """Conditions of which any one would keep out a point at which an integral or a sum had no value."""
        may_narrow = self._lopsided and not self._domain.typical and holds_any(self._whole, sp.Integral, sp.Sum)
        point = self._lopsided[0][1] if may_narrow else {}
        return [symbol > 0 for symbol in in_order(self._shown & set(point)) if point[symbol].is_negative]

    @property
    def _hopeless(self) -> bool:
        return self._failures >= 4 and not self.valued

    def _jumps(self) -> None:
        """A proof may leave out a branch cut, as it does a pole. But on a cut both sides have a value."""
        if self.points and has_cut(self._whole):
            for point in islice(on_jumps(self._sampler, self._whole, self.points), self._effort.corners // 2):
                self._compare(self._instances[0], point, snaps=True)
