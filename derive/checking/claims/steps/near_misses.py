"""Whether a line that does not follow was meant to: one small change would make it the result of some work."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive.checking.claims.steps.relations import Relation
from derive.language import Reason
from derive.proof.elimination import Branch, is_linear
from derive.proof.refuting.survey import generic_points, values_at
from derive.proof.repairs import Change, Values, repair
from derive.working.variants import Sides, is_variant

_HINTS = {
    Change.SIGN: Reason("slip.one_sign"),
    Change.NUMBER: Reason("slip.one_number"),
    Change.POWER: Reason("slip.one_power"),
    Change.FUNCTION: Reason("slip.one_function"),
    Change.SYMBOL: Reason("slip.one_symbol"),
    Change.SWAP: Reason("slip.two_symbols"),
}


def near_miss(equation: Relation, branches: Sequence[Branch], earlier: Sequence[Sides], share: float) -> Reason | None:
    """The hint that names the change. Rounding may leave the sides apart by a `share` of their largest term.

    A line in the form of an `earlier` one is none, for that is how another case or the next equation of a system looks.
    """
    written, are_linear = (equation.claim.left, equation.claim.right), is_linear(equation.residual)
    if any(is_variant(written, each, are_linear=are_linear) for each in earlier):
        return None
    for branch in branches:
        sides = sp.Tuple(equation.left, equation.right).xreplace(branch.values)
        if sides.free_symbols and (change := repair(equation.left, equation.right, list(_on(branch, sides)), share)):
            return _HINTS[change]
    return None


def _on(branch: Branch, sides: sp.Tuple) -> Iterator[Values]:
    for point in generic_points(sp.Tuple(sides, *branch.values.values()), 4):
        if row := values_at(list(branch.values.values()), point):
            yield {x: complex(value) for x, value in point.items()} | dict(zip(branch.values, row, strict=True))
