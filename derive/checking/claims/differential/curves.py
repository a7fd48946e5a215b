"""Two sides that need only agree where a relation holds."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

import sympy as sp

from derive.checking.claims.differential.case import Case
from derive.checking.claims.differential.equations import ARBITRARY, solved_for
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome
from derive.proof.refuting.survey import relative_gap, values_at

_POINTS = 3
_WIDE_GAP = 1e-4


def compare_on_curve(
    case: Case, jets: Jets, curve: sp.Expr, sides: tuple[sp.Expr, sp.Expr], names: list[str]
) -> Outcome | None:
    """The `curve` is zero where the relation holds. It is solved for the first of the `names` that allows it."""
    outcome = case.compare(jets, *sides)
    free = [each for each in curve.free_symbols if ARBITRARY.fullmatch(each.name) or each in jets.integrals]
    if outcome.stands or any(not sp.Tuple(*sides).has(each) for each in free):
        return outcome  # With a free constant, every point lies on one of the curves.
    symbols = list(filter(curve.has, map(sp.Symbol, names)))
    for symbol in symbols:
        if (value := solved_for(symbol, curve)) is not None:
            return case.compare(jets, *(side.xreplace({symbol: value}) for side in sides))
    top, polynomial = (sp.numer(sp.together(each)) for each in (sides[0] - sides[1], curve))
    if top.is_polynomial() and polynomial.is_polynomial() and (quotient := sp.cancel(top / polynomial)).is_polynomial():
        return case.compare(jets, top, quotient * polynomial)
    points = list(islice(_points_on(curve, symbols[0]), _POINTS)) if symbols else []
    rows = [values_at(list(sides), point) for point in points]
    # The points are close to the curve but not on it, so only a wide gap at all of them counts.
    if len(rows) < _POINTS or not all(
        row and relative_gap(*row) > _WIDE_GAP and max(map(abs, row)) > _WIDE_GAP for row in rows
    ):
        return None
    outcome = case.compare(jets, *(side.xreplace(points[0]) for side in sides))
    witness = {symbol.name: f"{float(value):.6g}" for symbol, value in points[0].items()}
    return replace(outcome, judgement=replace(outcome.judgement, witness=witness))


def _points_on(curve: sp.Expr, unknown: sp.Symbol) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    """Real points at which a relation holds to many digits."""
    others = sorted(curve.free_symbols - {unknown}, key=str)
    for step, start in product(range(1, 6), (0.7, 2.3)):
        point = {symbol: sp.Rational(step + place, 3 + place) for place, symbol in enumerate(others)}
        with suppress(ValueError, TypeError, ZeroDivisionError):  # The search did not converge.
            root = sp.nsolve(curve.xreplace(point), unknown, start, prec=30)
            if root.is_real:
                yield point | {unknown: sp.Rational(root)}
