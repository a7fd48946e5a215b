"""The solutions of a condition in one real unknown, found by trying it between the points where it can change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count, groupby, pairwise
from math import floor

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.errors import DeriveError
from derive.proof.decimals import value_of
from derive.proof.elimination import eliminate
from derive.proof.solver.reals import guards, relations_in, truth_at
from derive.runtime.budget import Deadline

_MOST_MODULI = 3
_HIGHEST_DEGREE = 12
_MONOTONE = (sp.Abs, sp.log, sp.exp)


@dataclass(frozen=True)
class Solutions:
    """`truths` has the truth below the first of the `ends`, at it, between it and the next, and so on."""

    ends: tuple[sp.Expr, ...]
    truths: tuple[bool, ...]

    @property
    def places(self) -> frozenset[Fraction]:
        return frozenset(map(place_of, self.ends))

    @property
    def is_whole(self) -> bool:
        """Whether all its ends are whole numbers."""
        return all(end.is_Integer for end in self.ends)

    def has(self, value: sp.Expr) -> bool:
        place = place_of(value)
        return self.truths[sum((each < place) + (each <= place) for each in self.places)]

    def stretches(self) -> Iterator[tuple[sp.Expr, bool, sp.Expr, bool]]:
        """The low and the high end of each, with whether it belongs to it."""
        ends = (-sp.oo, *self.ends, sp.oo)
        for truth, run in groupby(range(len(self.truths)), self.truths.__getitem__):
            first, *_, last = [*run] * 2
            if truth:
                yield ends[(first + 1) // 2], first % 2 == 1, ends[last // 2 + 1], last % 2 == 1


@lru_cache(maxsize=1024)
def place_of(value: sp.Expr) -> Fraction:
    """A number that is the same for all ways to write the value."""
    digits = value_of(value).re
    return Fraction(f"{sp.Float(sp.Rational(digits), 40):.24e}") if digits else digits


def solutions_of(condition: Boolean, x: sp.Symbol, deadline: Deadline) -> Solutions | None:
    """None unless every point is found at which a side meets the other, or loses its value."""
    comparisons = dict.fromkeys(each for one in relations_in(condition) for each in (one, *guards(one)))
    try:
        zeros = [_zeros(each.lhs - each.rhs, x, deadline) for each in comparisons if each.has(x)]
        if None in zeros:
            return None
        found = {place_of(each): each for some in zeros for each in some or () if not value_of(each).im}
    except DeriveError:
        return None
    ends = [found[place] for place in sorted(found)]
    truths = [truth_at(condition, {x: value}) for value in probes(ends)]
    if None in truths:
        return None
    kept = [index for index in range(len(ends)) if len(set(truths[2 * index : 2 * index + 3])) > 1]
    changes = (truths[0], *(truth for index in kept for truth in truths[2 * index + 1 : 2 * index + 3]))
    return Solutions(tuple(ends[index] for index in kept), tuple(map(bool, changes)))


def probes(ends: Sequence[sp.Expr]) -> list[sp.Expr]:
    """The ends in their order, with a simple number before, between and after them."""
    found = {place_of(each): each for each in ends}
    if not (places := sorted(found)):
        return [sp.S.Zero]
    values = []
    for low, high in pairwise([places[0] - 2, *places, places[-1] + 2]):
        values += [sp.Rational(_simplest_between(low, high)), found.get(high)]
    return values[:-1]


def whole_probes(ends: Sequence[sp.Expr]) -> list[sp.Expr]:
    """A whole number in each stretch between the ends that has one."""
    near = {floor(place_of(each)) + step for each in ends for step in (-1, 0, 1)}
    return list(map(sp.Integer, sorted(near or {0})))


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    if low < 0 < high:
        return Fraction(0)
    steps = (Fraction(1, parts * 10**digits) for digits in count() for parts in (1, 2))
    return next(value for step in steps if low < (value := round((low + high) / 2 / step) * step) < high)


def _zeros(gap: sp.Expr, x: sp.Symbol, deadline: Deadline) -> list[sp.Expr] | None:
    """Some numbers among which are all its isolated real zeros, and the ends of its stretches of zeros."""
    if any(call.has(x) and not isinstance(call, _MONOTONE) for call in gap.atoms(sp.Function, sp.Max, sp.Min)):
        return None
    if moduli := [each for each in sp.ordered(gap.atoms(sp.Abs)) if each.has(x)]:
        if len(moduli) > _MOST_MODULI:
            return None
        inner = moduli[0].args[0]
        ways = (inner, *(gap.xreplace({moduli[0]: sign * inner}) for sign in (1, -1)))
        found = [_zeros(each, x, deadline) for each in ways]
        return None if None in found else [zero for some in found for zero in some or ()]
    numerator = gap.as_numer_denom()[0]
    if any(power.exp.is_Rational and abs(power.exp.p) > _HIGHEST_DEGREE for power in numerator.atoms(sp.Pow)):
        return None
    if numerator.is_polynomial(x) and (polynomial := sp.Poly(numerator, x)).domain in (sp.ZZ, sp.QQ):
        roots = polynomial.real_roots() if polynomial.degree() > 0 else []
        if not any(root.has(sp.CRootOf) for root in roots):
            return list(roots)
    solved = eliminate([gap], [x], deadline)
    return None if solved.unsolved else [branch.values[x] for branch in solved.branches if x in branch.values]
