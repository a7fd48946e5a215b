"""General terms that fit the first terms of a sequence. They are guesses, which the caller tries on every term."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from math import isqrt

import sympy as sp

from derive.notation.choices import Reading
from derive.notation.meaning.values import Meaning
from derive.notation.rebuilding import with_children
from derive.notation.tree import Call, Exact, Expr, Power, Product, Quotient, Signed, Sum

PLACE = sp.Dummy("place", integer=True, nonnegative=True)  # of a term, counted from 0
_MOST_GUESSES = 12
_FACTORIALS = {sp.factorial(n): sp.Integer(n) for n in range(1, 21)}
# What a whole number may be made from a count by, with the way back to that count.
_FAMILIES: tuple[tuple[Callable[[sp.Expr], sp.Expr], Callable[[sp.Integer], sp.Expr | None]], ...] = (
    (lambda count: count**2, lambda number: sp.Integer(isqrt(int(number)))),
    (lambda count: count**3, lambda number: sp.Integer(sp.integer_nthroot(int(number), 3)[0])),
    (sp.factorial, _FACTORIALS.get),
    (lambda count: count * (count + 1), lambda number: sp.Integer(isqrt(int(number)))),
)


def value_of(tree: Expr) -> sp.Expr:
    return Meaning(Reading()).value(tree).expr


def guesses(terms: Sequence[Expr]) -> list[sp.Expr]:
    """From the last two terms, since the first ones hide their exponents 0 and 1. Form comes before value."""
    before, last = (term.bare for term in terms[-2:])
    place = PLACE - (len(terms) - 2)
    return [guess.xreplace({PLACE: place}) for guess in islice(_between(before, last), _MOST_GUESSES)]


def _between(first: Expr, second: Expr) -> Iterator[sp.Expr]:
    if first == second:
        yield value_of(first)
    elif _are_alike(first, second):
        parts = [
            list(_between(one.bare, other.bare)) for one, other in zip(first.children, second.children, strict=True)
        ]
        yield from (_filled(first, choice) for choice in product(*parts))
    else:
        yield from _between_values(value_of(first), value_of(second))


def _are_alike(first: Expr, second: Expr) -> bool:
    if type(first) is not type(second) or not isinstance(first, Sum | Product | Quotient | Power | Call | Signed):
        return False
    return with_children(first, lambda _: Exact(sp.S.One)) == with_children(second, lambda _: Exact(sp.S.One))


def _filled(form: Expr, parts: Sequence[sp.Expr]) -> sp.Expr:
    following = iter(parts)
    return value_of(with_children(form, lambda _: Exact(next(following))))


def _between_values(first: sp.Expr, second: sp.Expr) -> Iterator[sp.Expr]:
    (size, shape), (next_size, next_shape) = first.as_coeff_Mul(), second.as_coeff_Mul()
    if first.is_Rational and second.is_Rational and (first.q, second.q) != (1, 1):
        aboves, belows = (
            list(_between_values(sp.Integer(one), sp.Integer(other)))
            for one, other in ((first.p, second.p), (first.q, second.q))
        )
        yield from (above / below for above, below in product(aboves, belows))
    yield first + sp.expand(second - first) * PLACE
    if first == second or not (first and second):
        return
    yield first * (second / first) ** PLACE
    if first.is_Integer and second.is_Integer and min(first, second) > 0:
        for made, count_of in _FAMILIES:
            start, following = count_of(first), count_of(second)
            if start and following and (made(start), made(following)) == (first, second):
                yield made(start + (following - start) * PLACE)
    elif shape != next_shape and size != next_size:
        yield from (each * shape * (next_shape / shape) ** PLACE for each in _between_values(size, next_size))
