"""Proofs of inequalities by calculus and by balls, where algebra alone finds none."""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.errors import EvaluationError
from derive.numeric.balls.covering import Covering, cover
from derive.numeric.balls.enclosures import Point
from derive.numeric.named import substitute
from derive.proof.analysis.continuity import is_continuous
from derive.proof.analysis.slopes import derivative
from derive.proof.conditions import ORDERS, bearing_on, in_order, symbols_of
from derive.proof.domain import Domain, between, within
from derive.proof.edges import edges, holds_any, is_costly, parts
from derive.proof.outside import opened
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import NONNEGATIVE, NONZERO, POSITIVE, Signs, side
from derive.runtime.budget import Deadline

_DERIVATIVES = 4
_MOST_PARTS, _MOST_SYMBOLS = 60, 3
_PIECES = 30_000  # shared among the parts of the expression


def proves_inequality(gap: sp.Expr, wanted: Signs, domain: Domain, deadline: Deadline) -> bool:
    """Like `proves_sign`, with more ways to try."""
    if proves_sign(gap, wanted, domain, deadline):
        return True
    symbols = in_order(symbols_of(gap))
    if (
        len(parts(gap)) > _MOST_PARTS
        or len(symbols) > _MOST_SYMBOLS
        or holds_any(gap, sp.Sum, sp.Product, AppliedUndef)
    ):
        return False
    ways = [way] if (way := side(wanted)) else [1, -1]
    if len(symbols) == 1 and any(along(way * gap, symbols[0], {}, domain, deadline).positive for way in ways):
        return True
    return len(ways) == 1 and any(
        _rises_from(anchor, opened(ways[0] * gap, x), x, 0 not in wanted, domain, deadline, _DERIVATIVES)
        for x in symbols
        if x.is_real
        for anchor in _zeros(gap, x, domain, deadline)
    )


def along(gap: sp.Expr, x: sp.Symbol, point: Point, domain: Domain, deadline: Deadline) -> Covering:
    """What balls show of the sign as x moves, and the other symbols stay at the point."""
    known = {x, *point}
    bounds = [each for each in bearing_on([gap], domain) if isinstance(each, ORDERS) and symbols_of(each) <= known]
    excuses = [each.lts - each.gts for each in bounds if x in symbols_of(each) and not each.has(sp.oo, -sp.oo)]
    if x.is_real and not is_costly(sp.Tuple(gap, *excuses)) and not holds_any(gap, sp.Sum, sp.Product):
        with suppress(EvaluationError):
            return cover(gap, x, excuses, point, _PIECES // (20 + len(parts(gap))), deadline)
    return Covering()


def _zeros(gap: sp.Expr, x: sp.Symbol, domain: Domain, deadline: Deadline) -> Iterator[sp.Expr]:
    ends = [edge for each in bearing_on([gap], domain) for edge in edges(each, x)]
    for anchor in list(dict.fromkeys([sp.S.Zero, sp.S.One, *ends]))[:5]:
        if anchor.is_real and proves_equal(substitute(gap, {x: anchor}), sp.S.Zero, domain, deadline):
            yield anchor


def _rises_from(
    anchor: sp.Expr, gap: sp.Expr, x: sp.Symbol, strict: bool, domain: Domain, deadline: Deadline, depth: int
) -> bool:
    """Whether it is not negative at the anchor, and only rises on the way from there to x."""
    start = substitute(gap, {x: anchor})
    if not depth or not proves_sign(start, NONNEGATIVE, domain, deadline):
        return False
    if strict and not proves_sign(x - anchor, NONZERO, domain, deadline):
        return False
    for way in (1, -1):
        if proves_sign(way * (anchor - x), NONNEGATIVE, domain, deadline):
            continue
        is_positive = anchor.is_nonnegative and (way > 0 or x.is_positive)
        on_path, t = sp.Dummy(real=True), sp.Dummy(**{"positive" if is_positive else "real": True})
        ends = (anchor, x)[::way]
        closed, inside = within(domain, *between(on_path, *ends, closed=True)), within(domain, *between(t, *ends))
        slope = way * derivative(substitute(gap, {x: t}), t)
        if not (
            is_continuous(substitute(gap, {x: on_path}), on_path, closed, deadline)
            and (
                proves_sign(slope, POSITIVE if strict else NONNEGATIVE, inside, deadline)
                or _rises_from(anchor, slope, t, strict, inside, deadline, depth - 1)
            )
        ):
            return False
    return True
