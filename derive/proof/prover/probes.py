"""Rough values of the generators that satisfy the known facts. They prove nothing, but show what not to try."""

from collections.abc import Callable, Sequence
from random import Random

from flint import fmpq

from derive.numeric.balls.enclosures import precision
from derive.proof.prover.field import Field, Generator, Kind, Poly, Stuck

_PROBES = 6
_REPAIRS = 12


class Probes:
    """Like the search for a sign, they treat all generators as independent but radicals and constants."""

    def __init__(self, field: Field, side_of: Callable[[Generator], int | None]) -> None:
        self._field, self._side_of = field, side_of
        self._random = Random(1)
        self._points = [[fmpq(0)] * field.context.nvars() for _ in range(_PROBES)]
        self._valid: list[list[fmpq]] = []
        self._valued: list[Generator] = []

    def refresh(self, facts: Sequence[Poly]) -> None:
        """Move the probes until these polynomials are positive; one that cannot be moved there is left out."""
        for generator in self._field.adjoined[len(self._valued) :]:
            self._valued.append(generator)
            constant = self._constant(generator)
            for point in self._points:
                point[generator.index] = self._drawn() if constant is None else constant
        self._valid = [point for point in self._points if self._repaired(point, facts)]

    def signs(self, poly: Poly) -> set[int]:
        """The signs that the polynomial is seen to take."""
        return {1 if value > 0 else -1 for point in self._valid if (value := poly(*point))}

    def _constant(self, generator: Generator) -> fmpq | None:
        if not (generator.ball and generator.real):
            return None
        try:
            with precision(64):
                return _rounded(float(generator.ball().real))
        except Stuck:
            return None

    def _drawn(self) -> fmpq:
        random = self._random
        return fmpq(random.randint(1, 64), random.randint(1, 64)) ** random.choice((1, 1, 2, 5)) * random.choice(
            (1, -1)
        )

    def _repaired(self, point: list[fmpq], facts: Sequence[Poly]) -> bool:
        for _ in range(_REPAIRS):
            self._field.spend(2 + len(facts) + len(self._valued) // 2)
            failing = self._settled(point)
            if failing is None:
                failing = next((fact for fact in facts if fact(*point) < 0), None)
            if failing is None:
                return True
            if free := self._free(failing):
                self._move(point, self._random.choice(free), failing)
        return False

    def _settled(self, point: list[fmpq]) -> Poly | None:
        """Give each generator its sign and each radical its value, or return the radicand that is negative."""
        for each in self._valued:
            if each.ball or not each.real:
                continue
            if each.kind is Kind.RADICAL:
                if (radicand := each.inner.top(*point)) < 0:
                    return each.inner.top
                point[each.index] = _rounded(_float(radicand) ** (1 / each.degree))
            elif sign := self._side_of(each):
                point[each.index] = abs(point[each.index]) * sign
        return None

    def _free(self, poly: Poly) -> list[Generator]:
        present = [each for each in self._field.generators(poly) if not each.ball]
        return [g for each in present for g in (self._free(each.inner.top) if each.degree else [each])]

    def _move(self, point: list[fmpq], generator: Generator, failing: Poly) -> None:
        """A step of Newton's method that overshoots, or else a jump."""
        old, slope = point[generator.index], failing.derivative(generator.index)(*point)
        new = old - failing(*point) / slope * fmpq(self._random.randint(11, 20), 10) if slope else old
        if new == old or (new * old < 0 and self._side_of(generator)):
            new = old * abs(self._drawn())
        point[generator.index] = _rounded(_float(new))


def _float(number: fmpq) -> float:
    return float(number) if abs(number) < 10**100 else 1e100


def _rounded(number: float) -> fmpq:
    return fmpq(*number.as_integer_ratio()) if 1e-100 < abs(number) <= 1e100 else fmpq(1)
