"""Whether a line that does not follow was meant to: one small change would make it the result of some work."""

from collections import Counter
from collections.abc import Iterator, Sequence

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.steps.relations import Relation
from derive.language import Reason
from derive.notation.tree import Apply, Name, Sum, name_of
from derive.proof.elimination import Branch, is_linear
from derive.proof.refuting.survey import generic_points, values_at
from derive.proof.repairs import Change, Values, repair
from derive.working.forms import nodes_of

_HINTS = {
    Change.SIGN: Reason("slip.one_sign"),
    Change.NUMBER: Reason("slip.one_number"),
    Change.POWER: Reason("slip.one_power"),
    Change.FUNCTION: Reason("slip.one_function"),
    Change.SYMBOL: Reason("slip.one_symbol"),
    Change.SWAP: Reason("slip.two_symbols"),
}


def near_miss(equation: Relation, branches: Sequence[Branch], earlier: Sequence[Claim], share: float) -> Reason | None:
    """The hint that names the change. Rounding may leave the sides apart by a `share` of their largest term.

    A line in the form of an `earlier` one is none, for that is how another case or the next equation of a system looks.
    """
    form = _form(equation.claim)
    if any(_is_variant(form, _form(each), is_linear(equation.residual)) for each in earlier):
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


def _form(claim: Claim) -> list[list[str]]:
    """The names and sums of each side, as they are written."""
    return [
        [name_of(node) or "+" for node in nodes_of(side) if isinstance(node, Name | Apply | Sum)]
        for side in (claim.left, claim.right)
    ]


def _is_variant(form: list[list[str]], other: list[list[str]], is_in_system: bool) -> bool:
    """The same but for numbers and one name. Among linear equations, only collecting or isolating terms is work."""
    names, others = ([name for side in each for name in side if name != "+"] for each in (form, other))
    if is_in_system and sorted(names) == sorted(others) and (len(form[0]) > 1 or len(other[0]) == 1):
        return True
    if list(map(len, form)) != list(map(len, other)):
        ours, theirs = Counter(form[1]), Counter(other[1])
        return form[0] == other[0] and ((ours - theirs) + (theirs - ours)).total() == 1 and ours["+"] == theirs["+"]
    return list(map(sorted, form)) == list(map(sorted, other)) or sum(map(str.__ne__, names, others)) <= 1
