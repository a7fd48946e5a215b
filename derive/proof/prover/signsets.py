"""The arithmetic of signs. A set holds the signs that a quantity may have."""

from collections.abc import Iterable
from functools import cache
from typing import TypeAlias

from flint import fmpq

Signs: TypeAlias = frozenset[int]

POSITIVE, NEGATIVE, ZERO = frozenset({1}), frozenset({-1}), frozenset({0})
NONNEGATIVE, NONPOSITIVE, NONZERO = POSITIVE | ZERO, NEGATIVE | ZERO, POSITIVE | NEGATIVE
ANY = NONZERO | ZERO
SIGNS_OF = {"==": ZERO, "!=": NONZERO, ">": POSITIVE, ">=": NONNEGATIVE, "<": NEGATIVE, "<=": NONPOSITIVE}


@cache
def times(a: Signs, b: Signs) -> Signs:
    return frozenset(x * y for x in a for y in b)


def raised(signs: Signs, exponent: int) -> Signs:
    return signs if exponent % 2 else frozenset(map(abs, signs)) if exponent else POSITIVE


@cache
def _plus(a: Signs, b: Signs) -> Signs:
    return ANY if a | b >= NONZERO and ZERO not in (a, b) else frozenset(x or y for x in a for y in b)


def total(terms: Iterable[Signs]) -> Signs:
    """The signs of a sum. It stops asking for terms once they disagree."""
    signs = ZERO
    for term in terms:
        if (signs := _plus(signs, term)) == ANY:
            break
    return signs


def side(signs: Signs) -> int | None:
    """1 or -1 for a quantity that stays on one side of zero, though it may touch it."""
    return None if signs >= NONZERO else -1 if -1 in signs else 1


def of_number(number: fmpq) -> Signs:
    return ZERO if number == 0 else POSITIVE if number > 0 else NEGATIVE
