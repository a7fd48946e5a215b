"""A judge takes a star for a product, though between two signals it may be a convolution."""

from collections.abc import Iterable

from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.tree import Apply, Product, name_of
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Nature
from derive.working.roles import ClaimingRole, Consequence, Restatement, Rewriting
from derive.working.statements import Statement

_DOUBT = Reason("claims.may_be_convolution")


def heeding_convolution(outcome: Outcome, statement: Statement, role: ClaimingRole) -> Outcome:
    """The other roles know of a convolution in their own sides, but not of one in a line that they use."""
    is_said = any(each.nature is Nature.CONVOLVED for each in statement.premises.declarations)
    own = [statement.left, statement.right] * isinstance(role, Rewriting | Restatement | Consequence)
    if is_said and _has_convolution(own, is_said=True):
        return outcome.withheld(_DOUBT).excused(Reason("transforms.convolution"))
    if not outcome.stands:
        return outcome
    chains = (chain for line in statement.premises.lines if outcome.equations for chain in line.chains)
    used = (side for chain in chains if chain.at in outcome.equations for side in chain.sides)
    sides = (*own, *used, *(fact.side for fact in outcome.facts))
    return outcome.withheld(_DOUBT if _has_convolution(sides, is_said=is_said) else None)


def _has_convolution(sides: Iterable[Side], *, is_said: bool) -> bool:
    """Nobody types a star in TeX to multiply x(t) by h(t). Where the words speak of it, any two formulas count."""
    starred = (
        side.usual for side in sides if any(t.text == "*" and (t.opens or (is_said and not t.tex)) for t in side.tokens)
    )
    products = (node.factors for node in nodes_of(*starred) if isinstance(node, Product))
    return any(
        sum(bool(names_in(x)) if is_said else isinstance(x, Apply) or name_of(x) in ("f", "g") for x in factors) > 1
        for factors in products
    )
