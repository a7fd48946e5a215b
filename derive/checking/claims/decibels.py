"""What a number of decibels is a ratio of, and where a datum in decibels can only stand for that ratio."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from derive.checking.claims.claim import Claim
from derive.errors import EvaluationError
from derive.notation.choices import Reading
from derive.notation.letters import AMPLITUDE_RATIOS, POWER_RATIOS
from derive.notation.meaning.operations import OF_AMPLITUDES, OF_POWERS, STAYS_IN_DECIBELS, Quantity
from derive.notation.tree import (
    Brackets,
    Call,
    Expr,
    Measure,
    Name,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    name_of,
    without_minus,
)
from derive.quantities.dimensions import DIMENSIONLESS, KELVIN, LENGTH, NAMED
from derive.quantities.spellings import AMPLITUDES
from derive.working.forms import nodes_of

AMPLITUDE, POWER = Fraction(1), Fraction(2)  # the degree of a ratio, as a power of an amplitude
_POWERS = {NAMED["W"], NAMED["J"], NAMED["W"] / LENGTH**2, *(each**POWER for each in AMPLITUDES)}
_LETTERS = {"P": POWER, "U": AMPLITUDE, "V": AMPLITUDE}  # An I may be a current or an intensity.


def degree_of(claim: Claim, tree: Expr, *, by_name: bool) -> Fraction | None:
    """That of a ratio, going by the units of its data, or else `by_name`."""
    match tree := without_minus(tree.bare).bare:
        case Call("abs", (inner,)):
            return degree_of(claim, inner, by_name=by_name)
        case Call("sqrt", (inner,)):
            return (degree := degree_of(claim, inner, by_name=by_name)) and degree / 2
        case Power(base, Number() as times):
            return (degree := degree_of(claim, base, by_name=by_name)) and degree * times.value
        case Quotient(above, below):
            letters = {name_of(each).partition("_")[0] for each in (above, below)}
            named = _LETTERS.get(letters.pop()) if by_name and len(letters) == 1 else None
            return _of_quotient(claim, above, below) or named
    if fact := claim.facts.get(tree):
        others = replace(claim, facts={key: each for key, each in claim.facts.items() if key != tree})
        sides = (side.usual for side in (fact.side, *fact.working) if side.usual)
        if degree := next(filter(None, (degree_of(others, each, by_name=False) for each in sides)), None):
            return degree
    return _of_name(name_of(tree)) if by_name else None


def _of_name(name: str) -> Fraction | None:
    return POWER if re.fullmatch(POWER_RATIOS, name) else AMPLITUDE if re.fullmatch(AMPLITUDE_RATIOS, name) else None


def _of_quotient(claim: Claim, above: Expr, below: Expr) -> Fraction | None:
    try:
        one, other = replace(claim, left=above, right=below, reading=Reading()).values
    except EvaluationError:
        return None
    if one.dimension != other.dimension or one.loose or other.loose:
        return None
    return AMPLITUDE if one.dimension in AMPLITUDES else POWER if one.dimension in _POWERS else None


def is_of_amplitudes(claim: Claim) -> bool:
    """Whether its data in decibels scale a voltage or a current, or are named as Γ is. All else goes by 10·log."""
    if any(value.dimension in AMPLITUDES for value in claim.values):
        return True
    measures = ((key, claim.facts[key].side.usual) for key in claim.meaning.used)
    gains = [key for key, tree in measures if any(isinstance(x, Measure) and x.text == "dB" for x in nodes_of(tree))]
    products = (node.factors for node in nodes_of(claim.left, claim.right) if isinstance(node, Product))
    beside = (each for factors in products if not set(gains).isdisjoint(factors) for each in factors)
    scales_amplitude = any(replace(claim).meaning.value(x).dimension in AMPLITUDES for x in beside if x in claim.facts)
    return scales_amplitude or (bool(gains) and all(_of_name(name_of(each)) == AMPLITUDE for each in gains))


def has_wrong_ratio(claim: Claim) -> bool:
    """The other way is a slip, and no reading."""
    is_ratio = bool(claim.values) and not claim.reading.forks.keys().isdisjoint((OF_POWERS, OF_AMPLITUDES))
    return is_ratio and (OF_POWERS if is_of_amplitudes(claim) else OF_AMPLITUDES) in claim.reading.forks


def needs_ratio(claim: Claim) -> bool:
    """Whether a datum is left in decibels where these mean nothing: in G·P, G₁·G₂, log(SNR) or (F - 1)."""
    left, right = claim.values
    if STAYS_IN_DECIBELS not in claim.reading.forks:
        return False
    if _is_factor(claim.left, left, right) or _is_factor(claim.right, right, left):
        return True
    parts = _pure_numbers(claim.left, claim.right, *(fact.side.usual for fact in claim.used))
    values = (replace(claim).meaning.value(each) for each in parts)
    return any(each.kind == "dB" and each.dimension == DIMENSIONLESS for each in values)


def _is_factor(tree: Expr, side: Quantity, other: Quantity) -> bool:
    if side.kind != "dB" or not side.order:
        return False
    is_scaled = side.dimension in (*_POWERS, *AMPLITUDES, KELVIN) and other.kind != "dB"
    return is_scaled or (isinstance(tree.bare, Product) and not -1 <= side.order <= 1 and side.order != other.order)


def _pure_numbers(*trees: Expr | None) -> Iterator[Expr]:
    """The arguments of logarithms, and the names that stand beside a 1 in brackets or in a fraction."""
    exponents = set(nodes_of(*(node.exponent for node in nodes_of(*trees) if isinstance(node, Power))))
    for node in nodes_of(*trees):
        if isinstance(node, Call) and node.function in ("log", "lg", "ln"):
            yield node.arguments[0]
        for part in node.children if isinstance(node, Brackets | Quotient) and node not in exponents else ():
            terms = list(map(without_minus, part.terms)) if isinstance(part, Sum) else []
            if len(terms) == 2 and any(isinstance(each, Number) and each.value == 1 for each in terms):
                yield from (each for each in terms if isinstance(each, Name))
