"""A logarithm is a level, such as dBm, only if it is of a ratio to that level's reference."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.notation.meaning.operations import magnitude
from derive.notation.tree import Call, Expr, Measure, Name, Number, Product, Quotient, Sum, without_minus
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.spellings import decibels_a_decade
from derive.working.forms import nodes_of

_USUAL_LOADS = (50, 75, 600)  # ohms, in which a voltage stands for the reference power


def lacks_reference(claim: Claim) -> bool:
    """Whether the right side is a level, and the left a plain ratio in decibels, as in `20 log(U2/U1) = 6 dBm`."""
    left, right = claim.values
    if right.kind != "level" or left.kind or not right.unit or not claim.meets("log", "lg"):
        return False
    trees = [claim.left, *(fact.side.usual for fact in claim.used if fact.side.usual)]
    if any(isinstance(tree.bare, Sum) and _has_logarithm(tree) for tree in trees) or isinstance(claim.left.bare, Sum):
        return False  # A term may shift the reference.
    factors = (without_minus(node.factors[0]) for node in nodes_of(*trees) if isinstance(node, Product))
    is_of_amplitudes = any(isinstance(factor, Number) and factor.value == 20 for factor in factors)
    if left.logged != DIMENSIONLESS and not (is_of_amplitudes and decibels_a_decade(right.dimension) == 10):
        return False
    scale = float(right.unit.scale)
    references = (scale, *((scale * load) ** 0.5 for load in _USUAL_LOADS))
    multipliers = [each for each in claim.meaning.numbers if 1000 <= each.value <= 10**12 and each.text.isdigit()]
    sizes = [*map(magnitude, _divisors(claim)), *(1 / float(each.value) for each in multipliers)]
    return not any(abs(size / reference - 1) < 0.003 for size in sizes for reference in references)


def _has_logarithm(tree: Expr) -> bool:
    return any(isinstance(node, Call) and node.function in ("log", "lg") for node in tree.walk())


def _divisors(claim: Claim) -> Iterator[sp.Expr]:
    quotients = nodes_of(claim.left, *(fact.side.usual for fact in claim.used))
    for divisor in (node.children[1] for node in quotients if isinstance(node, Quotient)):
        for node in (divisor, *(each for each in divisor.walk() if isinstance(each, Measure | Name))):
            yield claim.meaning.value(node).linear.expr
