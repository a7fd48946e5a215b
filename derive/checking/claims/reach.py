"""A formula that was given for a range, as in "f(x) = x² for x < 0", says nothing outside it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.region import Region
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.meaning.operations import scalar
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Apply, Expr, Integral, Limit, Name, Series, name_of
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import nodes_of
from derive.working.premises import Fact

_NEAR, _FAR = sp.Rational(1, 10**30), sp.Integer(10**30)
_SHARES = (_NEAR, sp.S.Half, 1 - _NEAR)


def within_reach(claim: Claim, outcome: Outcome) -> Outcome:
    """At the very end of a range the formula may still be meant, as v(0) is after "for t > 0"."""
    if not (outcome.stands or outcome.is_mismatch):
        return outcome
    for key in [key for key in claim.meaning.used if claim.facts[key].ranges]:
        fact = claim.facts[key]
        for name, value in _uses(claim, key, fact):
            others = {other: each for other, each in claim.facts.items() if other != Name(name)}
            region, symbol = Region.of(fact.ranges, others, identities=False), sp.Symbol(name)
            if region.excludes(symbol, value):
                outside = Reason("claims.out_of_reach", name=name_of(key), variable=name)
                if all(region.excludes(symbol, value + way * _NEAR**2) for way in (-1, 1)):
                    return replace(outcome, judgement=Judgement(Verdict.UNDECIDED, outside))
                outcome = outcome.excused(outside)
    return outcome


def _uses(claim: Claim, key: Expr, fact: Fact) -> Iterator[tuple[str, sp.Expr]]:
    """Each name with a range, and the numbers at which the claim needs the formula."""
    meaning = Meaning(claim.reading, claim.facts)
    ranged = frozenset().union(*(each.names for each in fact.ranges))
    for tree in (claim.left, claim.right, *(each.side.usual for each in claim.used)):
        for node in (each for each in nodes_of(tree) if name_of(each).rstrip("'") == name_of(key)):
            given = dict(zip(fact.parameters, node.arguments, strict=False)) if isinstance(node, Apply) else {}
            binders = [each for each in nodes_of(tree) if isinstance(each, Integral | Series | Limit)]
            binders = [each for each in binders if any(inner is node for inner in each.body.walk())]
            for name in sorted(ranged):
                with suppress(EvaluationError):
                    values = _values(given.get(name, Name(name)), binders, meaning)
                    yield from ((name, value) for value in values if value.is_number and value.is_real)


def _values(argument: Expr, binders: list[Integral | Series | Limit], meaning: Meaning) -> list[sp.Expr]:
    bound = {Name(name_of(each.variable)) for each in binders}
    free = Meaning(meaning.reading, {key: each for key, each in meaning.definitions.items() if key not in bound})
    values = [scalar(free.value(argument))]
    for binder in binders:
        ends = [scalar(meaning.value(end)).xreplace({sp.oo: _FAR, -sp.oo: -_FAR}) for end in binder.children[2:]]
        if isinstance(binder, Limit):
            places = [ends[0] + way * _NEAR for way in {"+": [1], "-": [-1]}.get(binder.side, [1, -1])]
        else:
            places = [ends[0] + share * (ends[1] - ends[0]) for share in _SHARES] if ends else []
        variable = sp.Symbol(name_of(binder.variable))
        values = [value.xreplace({variable: place}) for value in values for place in places]
    return values
