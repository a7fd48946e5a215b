"""Points at which a claim is made, though one of its sides has no value there."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.language import Reason
from derive.notation.ranges.conditions import Numbers
from derive.notation.tree import Call, Expr, Name
from derive.proof.edges import parts

_HIGHEST_DEGREE = 4
_NEGATIVES = (-sp.S.Half, sp.Integer(-1), sp.Integer(-1000))


def holes(claim: Claim) -> Iterator[Reason]:
    """`xⁿ⁺¹/(n + 1)` is no answer "for every integer n"."""
    sides = sp.Tuple(*(value.expr for value in claim.values))
    if not claim.region.claimed or sides.has(sp.Piecewise) or any(side.is_Matrix for side in sides):
        return
    poles = [set(_poles(side, claim.region.claimed)) for side in sides]
    poles[0] |= {pole for pole in poles[1] if sides[0].subs(*pole).has(sp.zoo, sp.nan)}
    for symbol, place in sp.ordered(poles[0] ^ poles[1]):
        if not claim.region.excludes(symbol, place):
            yield Reason("claims.hole", name=symbol.name, point=str(place))
    region = claim.region.firm
    real = {name for name in region.claimed & region.ranged if Numbers.COMPLEX not in region.kinds.get(name, ())}
    for name in sorted(real & (_under_roots(claim.left) ^ _under_roots(claim.right))):
        if not (claim.identities or sides.has(sp.I) or all(region.excludes(sp.Symbol(name), x) for x in _NEGATIVES)):
            yield Reason("claims.not_real")


def _under_roots(tree: Expr) -> set[str]:
    """The names whose own root or logarithm is taken. sympy loses that in (√x)²."""
    calls = (node for node in tree.walk() if isinstance(node, Call) and node.function in ("sqrt", "ln", "log", "lg"))
    return {each.text for call in calls if isinstance(each := call.arguments[0].bare, Name)}


def _poles(side: sp.Expr, names: frozenset[str]) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    for each in side.atoms(sp.tan, sp.cot):
        if each.args[0] in side.free_symbols and each.args[0].name in names:
            yield each.args[0], sp.pi / 2 if isinstance(each, sp.tan) else sp.S.Zero
    for below in (part.base for part in parts(side) if part.is_Pow and part.exp.is_negative):
        symbols = list(below.free_symbols)
        if len(symbols) == 1 and symbols[0].name in names and symbols[0] in side.free_symbols:
            polynomial = below.as_poly(symbols[0])
            if polynomial and polynomial.domain.is_Numerical and polynomial.degree() <= _HIGHEST_DEGREE:
                yield from ((symbols[0], root) for root in polynomial.ground_roots())
