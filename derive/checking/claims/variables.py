"""The variable of an integral, a sum or a limit, where a definition carries it over to the other side."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.tree import Expr, Integral, Limit, Series, name_of
from derive.working.forms import names_in


def judge_left_over(claim: Claim, left: sp.Expr, right: sp.Expr) -> Outcome | None:
    """The mismatch of `∫ F dx = F d` from 0 to d, after `F = kx`. In `F d/2` the name may mean its value at the end."""
    extra = claim.names[1] - claim.names[0]
    ends = list(_ends(claim.left, extra))
    if len(extra) != 1 or extra & names_in(claim.right) or not ends:
        return None
    (name,) = extra
    for end in ends:
        there = right.xreplace({sp.Symbol(name): claim.meaning.value(end).expr})
        if there.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            continue
        if (found := judge_formulas(left, there, claim.region, in_earnest=False)) and not found.is_mismatch:
            return None
    outcome = judge_formulas(left, right, claim.region, in_earnest=True)
    if claim.approximate or not (outcome and outcome.is_mismatch):
        return None
    return outcome.saying(Reason("claims.variable_left_over", name=name))


def _ends(side: Expr, variables: frozenset[str]) -> Iterator[Expr]:
    for node in side.walk():
        if isinstance(node, Integral | Series | Limit) and name_of(node.variable) in variables:
            match node:
                case Integral():
                    yield from node.bounds
                case Series():
                    yield from (node.low, node.high)
                case Limit():
                    yield node.point
