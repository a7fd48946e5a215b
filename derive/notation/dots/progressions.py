"""The progressions that have the written terms: a general term, and the first and last value of its counter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from derive.notation.dots.patterns import PLACE, guesses, value_of
from derive.notation.tree import Expr, Signed, without_minus

_FIRST_COUNTS = (1, 0, 2, 3, 4, 5)
_SWELLING = (sp.factorial, sp.binomial)
_MOST_DOUBLINGS = 50
_HIGHEST_EXPANDED = 20
_LONGEST_GEOMETRIC = 4096


@dataclass(frozen=True)
class Progression:
    """Its `term` is a formula in `PLACE`."""

    term: sp.Expr
    low: sp.Expr
    high: sp.Expr

    def at(self, count: sp.Expr | int) -> sp.Expr:
        """It has no value where a power or a factorial would be too large to work out."""
        place = {PLACE: sp.sympify(count, strict=True)}
        for part in sp.postorder_traversal(self.term):
            growing = (
                part.args[1:] if part.is_Pow and part.base != -1 else part.args if isinstance(part, _SWELLING) else ()
            )
            sizes = (each.xreplace(place) for each in growing)
            if any(size.is_Rational and abs(size) > 2 * _LONGEST_GEOMETRIC for size in sizes):
                return sp.nan
        return self.term.xreplace(place)

    def opens_with(self, values: Sequence[sp.Expr]) -> bool:
        return all(_are_equal(self.at(self.low + index), value) for index, value in enumerate(values))

    def is_like(self, other: "Progression") -> bool:
        is_as_long = sp.oo == self.high == other.high or _are_equal(self.high - self.low, other.high - other.low)
        return is_as_long and self.opens_with([other.at(other.low + index) for index in range(6)])


def progressions(first: Sequence[Expr], last: Expr | None, *, is_endless: bool) -> list[Progression]:
    """Those that differ, the likeliest first. An endless one may show its general term as its `last`."""
    values = [value_of(term) for term in first]
    found = [*(_from_general_term(values, value_of(last), is_endless=is_endless) if last else ())]
    if last and not is_endless and not (found and len(first) > 2):
        found += _ending_in(first, values, last)
    elif not last and len(first) > 2:
        is_numeric = not sp.Tuple(*values).free_symbols
        found += _fitting(first, values) if is_numeric else _geometric(values)
    return [each for index, each in enumerate(found) if not any(map(each.is_like, found[:index]))]


def _are_equal(one: sp.Expr, other: sp.Expr) -> bool:
    """For whole values of the symbols, which is what a count has."""
    gap = one - other
    if any(
        power.base.is_Add and power.exp.is_Integer and abs(power.exp) > _HIGHEST_EXPANDED for power in gap.atoms(sp.Pow)
    ):
        return False
    gap = gap.xreplace({each: sp.Dummy(integer=True, positive=True) for each in gap.free_symbols})
    return bool(gap == 0 or (not gap.is_Rational and sp.expand(sp.together(gap).as_numer_denom()[0]) == 0))


def _from_general_term(values: list[sp.Expr], last: sp.Expr, *, is_endless: bool) -> Iterator[Progression]:
    """In 1 + 3 + … + (2n − 1) the last term is the general one."""
    for counter in sp.ordered(last.free_symbols - sp.Tuple(*values).free_symbols):
        term, high = last.xreplace({counter: PLACE}), sp.oo if is_endless else counter
        fitting = (Progression(term, sp.Integer(low), high) for low in _FIRST_COUNTS)
        yield from [each for each in fitting if each.opens_with(values)][:1]


def _geometric(values: list[sp.Expr]) -> list[Progression]:
    guess = Progression(values[0] * (values[1] / values[0]) ** PLACE, sp.S.Zero, sp.oo)
    return [guess] if guess.term.has(PLACE) and values[0] != values[1] and guess.opens_with(values) else []


def _fitting(first: Sequence[Expr], values: list[sp.Expr]) -> Iterator[Progression]:
    signs = [-1 if isinstance(term, Signed) else 1 for term in first]
    sign = signs[0] * (-1) ** PLACE if all(one != other for one, other in pairwise(signs)) else signs[0]
    for guess in guesses([without_minus(term) for term in first]):
        progression = Progression(sign * guess, sp.S.Zero, sp.oo)
        unsigned = Progression(guess, sp.S.Zero, sp.oo)
        if not _are_equal(unsigned.at(len(first)), unsigned.at(len(first) + 1)):
            yield from [progression] * progression.opens_with(values)


def _ending_in(first: Sequence[Expr], values: list[sp.Expr], last: Expr) -> Iterator[Progression]:
    end = value_of(last)
    if len(first) == 1:
        if values[0].is_Integer and end.is_Integer and 0 <= values[0] < end - 1:
            yield Progression(PLACE, values[0], end)
        return
    for each in _fitting(first, values):
        counts = (count for count in _places(each, last, end) if _may_count(count, len(first)))
        if (high := next((count for count in counts if _are_equal(each.at(count), end)), None)) is not None:
            yield Progression(each.term, each.low, high)


def _may_count(count: sp.Expr, least: int) -> bool:
    if any(power.exp.is_Integer and abs(power.exp) > 3 for power in count.atoms(sp.Pow)):
        return False  # For its sign, sympy would look for all the roots.
    whole = count.xreplace({each: sp.Dummy(integer=True, positive=True) for each in count.free_symbols})
    return bool(whole.is_integer and not (whole - least).is_negative)


def _places(progression: Progression, last: Expr, end: sp.Expr) -> Iterator[sp.Expr]:
    """Where the last term may stand: a count in the general term equals a part of it, or else its size tells."""
    counts = [part for part in sp.preorder_traversal(progression.term) if part.has(PLACE) and _is_count(part)]
    has_powers = any(power.exp.has(PLACE) and power.base != -1 for power in progression.term.atoms(sp.Pow))
    most = _LONGEST_GEOMETRIC if has_powers or progression.term.has(sp.factorial) else 2**_MOST_DOUBLINGS
    for part in dict.fromkeys(map(value_of, last.walk())):
        for count in dict.fromkeys(counts):
            place = sp.expand((part - count.xreplace({PLACE: sp.S.Zero})) / count.diff(PLACE))
            yield from [place] if not place.is_Integer or place <= most else []
    if end.is_Rational and progression.at(1).is_Rational:
        yield sp.Integer(_reaching(progression, abs(end), most))


def _is_count(part: sp.Basic) -> bool:
    return isinstance(part, sp.Expr) and bool(part.is_polynomial(PLACE)) and not part.diff(PLACE).has(PLACE)


def _reaching(progression: Progression, size: sp.Expr, most: int) -> int:
    """The first place at which terms that only grow, or only shrink, have come to this size."""
    way = sp.sign(size - abs(progression.at(1)))

    def is_short(place: int) -> bool:
        gap = way * (size - abs(progression.at(place)))
        return bool(gap.is_positive)

    low, high = 1, 2
    while high < most and is_short(high):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_short(middle) else (low, middle)
    return high
