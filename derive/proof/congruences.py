"""Congruences between polynomials in whole numbers, decided by trying every residue that can matter."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import gcd, lcm, prod

import sympy as sp

_MOST_POINTS = 30_000


class TooMany(Exception):
    """There are more residues than can be tried."""


@dataclass(frozen=True)
class Multiple:
    """The claim that a polynomial with whole coefficients is a multiple of the `modulus`."""

    polynomial: sp.Expr
    modulus: int

    @cached_property
    def unknowns(self) -> tuple[sp.Symbol, ...]:
        return tuple(sp.ordered(self.polynomial.free_symbols))

    @cached_property
    def terms(self) -> dict[tuple[int, ...], int]:
        """The coefficients that do not vanish, by the powers of the unknowns."""
        every = sp.Poly(self.polynomial, *self.unknowns).terms() if self.unknowns else [((), self.polynomial)]
        return {powers: rest for powers, size in every if (rest := int(size) % self.modulus)}

    @property
    def is_linear(self) -> bool:
        return len(self.unknowns) == 1 and self.terms.keys() <= {(0,), (1,)}

    def holds_at(self, point: Mapping[sp.Symbol, int]) -> bool:
        values = [point[unknown] for unknown in self.unknowns]
        terms = (
            size * prod(pow(value, power, self.modulus) for value, power in zip(values, powers, strict=True))
            for powers, size in self.terms.items()
        )
        return sum(terms) % self.modulus == 0


def solutions(system: Sequence[Multiple], others: Sequence[Multiple] = ()) -> Iterator[dict[sp.Symbol, int]]:
    """One for each class of solutions that the `others` can tell apart, with values for their unknowns too."""
    every = [*system, *others]
    unknowns = list(sp.ordered({unknown for each in every for unknown in each.unknowns}))
    ranges = [
        _candidates(
            [each for each in system if each.is_linear and each.unknowns == (unknown,)],
            lcm(*(each.modulus for each in every if unknown in each.unknowns)),
        )
        for unknown in unknowns
    ]
    if prod((each.stop - each.start - 1) // each.step + 1 for each in ranges) > _MOST_POINTS:
        raise TooMany
    points = (dict(zip(unknowns, values, strict=True)) for values in product(*ranges))
    return (point for point in points if all(each.holds_at(point) for each in system))


def _candidates(linear: Sequence[Multiple], period: int) -> range:
    """The numbers below the period that solve linear congruences, each put into the next."""
    start, step = 0, 1
    for each in linear:
        slope = each.terms.get((1,), 0)
        size, rest = slope * step, -slope * start - each.terms.get((0,), 0)
        common = gcd(size, each.modulus)
        if rest % common:
            return range(0)
        count = each.modulus // common
        start, step = start + step * (rest // common * pow(size // common, -1, count) % count), step * count
    return range(start, period, step)
