"""Where an expression changes its behaviour as one symbol moves: the ends of ranges, kinks and branch points."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

import sympy as sp
from sympy import Basic, Expr, Symbol
from sympy.core.relational import Relational

from derive.numeric.named import Named
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.proof.conditions import symbols_of
from derive.proof.polynomials import coefficients

_AT_ZERO = (sp.Abs, sp.sign, sp.Heaviside, sp.log, sp.arg, sp.acot)
_AT_ONE = (sp.asin, sp.acos, sp.asec, sp.acsc, sp.acosh, sp.atanh, sp.acoth, sp.elliptic_k, sp.floor, sp.ceiling)
STAIRS = (sp.floor, sp.ceiling, sp.frac, sp.Mod)
STEPS = (*STAIRS, sp.sign, sp.Heaviside, sp.Piecewise)
CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
_ON_A_CUT = (sp.log, sp.arg, sp.asin, sp.acos, sp.acosh, sp.atanh, sp.atan, sp.asinh)
_QUARTER_TURNS = (2, 1, -2, -1, 0, 4, 3, -4, -3, 5, 6, 7, 8)
_GROWING = (sp.Pow, sp.gamma, sp.factorial, sp.binomial, sp.zeta, sp.harmonic, sp.chebyshevt, sp.legendre)
_MOST_EDGES = 24
_TAME = 1000


@lru_cache(maxsize=1024)
def parts(expression: Basic) -> tuple[Basic, ...]:
    """Each distinct part once, those inside names included."""
    seen: dict[Basic, None] = {}
    waiting = [expression]
    while waiting:
        if (part := waiting.pop()) not in seen:
            seen[part] = None
            waiting += [part.meaning] if isinstance(part, Named) else part.args
    return tuple(seen)


def holds_any(expression: Basic, *kinds: type) -> bool:
    """Like `has`, but it looks inside names."""
    return any(isinstance(part, kinds) for part in parts(expression))


def is_tame(expression: Basic, point: Mapping[Symbol, Expr]) -> bool:
    """Whether sympy can put the point in at once. It would work out 12**1.000000000001 or (10**9)! in full."""
    growing = (part.exp if part.is_Pow else part for part in parts(expression) if isinstance(part, _GROWING))
    values = (point[symbol] for each in growing for symbol in symbols_of(each) if symbol in point)
    return all(max(abs(number.p), number.q) <= _TAME for value in values for number in value.atoms(sp.Rational))


def is_costly(expression: Basic) -> bool:
    endless = holds_any(expression, sp.Sum, sp.Product) and sp.oo in parts(expression)
    return endless or holds_any(expression, sp.Integral, Root, SystemRoot, NthLowest)


@lru_cache(maxsize=1024)
def has_cut(expression: Basic) -> bool:
    """Whether it may jump where it has a value, as a complex number crosses a branch cut."""
    if holds_any(expression, sp.arg, sp.atan2, sp.acot):
        return True
    inners = (inner for part in parts(expression) for inner in _under_cut(part) if symbols_of(inner))
    return any(each is sp.I or (each.is_Symbol and not each.is_real) for inner in inners for each in parts(inner))


def _under_cut(part: Basic) -> Iterator[Expr]:
    if isinstance(part, _ON_A_CUT) or (part.is_Pow and not part.exp.is_integer):
        yield part.args[0]


@lru_cache(maxsize=4096)
def breaks(expression: Basic, symbol: Symbol) -> tuple[Expr, ...]:
    """Values of the symbol at switches, poles, the bottoms of squares and the first quarter turns of angles."""
    return _solutions(expression, symbol, (pair for part in parts(expression) for pair in _breaks(part)))


def _breaks(part: Basic) -> Iterator[tuple[Expr, Expr]]:
    yield from switches(part)
    if part.is_Pow and part.exp.is_Integer:
        yield part.base, sp.S.Zero
    elif isinstance(part, STAIRS):
        yield from ((part.args[0], level * sp.Mul(*part.args[1:])) for level in (0, 1, 2, 3))
    elif isinstance(part, CIRCULAR) or (isinstance(part, sp.exp) and part.has(sp.I)):
        turn = sp.pi / 2 * (sp.I if isinstance(part, sp.exp) else 1)
        yield from ((part.args[0], count * turn) for count in _QUARTER_TURNS)


@lru_cache(maxsize=4096)
def on_cuts(expression: Basic, symbol: Symbol) -> tuple[Expr, ...]:
    """Values of a complex symbol that put the argument of a function on its branch cut."""
    pairs = (
        (inner, -2 * sp.I if isinstance(part, sp.atan | sp.asinh) else sp.Integer(-2))
        for part in parts(expression)
        for inner in _under_cut(part)
    )
    return () if symbol.is_real else _solutions(expression, symbol, pairs)


def _solutions(expression: Basic, symbol: Symbol, pairs: Iterator[tuple[Expr, Expr]]) -> tuple[Expr, ...]:
    others = symbols_of(expression) - {symbol}
    found = (edge for pair in pairs for edge in _crossings(*pair, symbol) if symbols_of(edge) <= others)
    return tuple(dict.fromkeys(found))[: 2 * _MOST_EDGES]


@lru_cache(maxsize=4096)
def edges(expression: Basic, symbol: Symbol) -> tuple[Expr, ...]:
    """Values of the symbol, in terms of the others."""
    known = symbols_of(expression)
    found = dict.fromkeys(
        edge
        for part in parts(expression)
        for inner, level in switches(part)
        for edge in _crossings(inner, level, symbol)
        if symbols_of(edge) <= known - {symbol}
    )
    if isinstance(expression, sp.Eq):  # The sides of an inequality may touch where a sine is at its peak.
        angles = (part.args[0] for part in parts(expression) if isinstance(part, sp.sin | sp.cos))
        peaks = (edge for angle in angles for n in range(1, 4) for edge in _crossings(angle, n * sp.pi / 2, symbol))
        found |= dict.fromkeys(edge for edge in peaks if symbols_of(edge) <= known - {symbol})
    constants = [sign * p for p in parts(expression) if p.is_Rational and not 0.1 < abs(p) < 10 for sign in (1, -1)]
    return (*list(found)[:_MOST_EDGES], *(constants[:8] if symbol in known else ()))


def switches(part: Basic) -> Iterator[tuple[Expr, Expr]]:
    """Pairs of expressions at whose equality the part switches."""
    if isinstance(part, Relational):
        yield part.lhs, part.rhs
    elif isinstance(part, _AT_ZERO) or (part.is_Pow and not part.exp.is_Integer):
        yield part.args[0], sp.S.Zero
    elif isinstance(part, _AT_ONE):
        yield from ((part.args[0], sp.Integer(level)) for level in (1, -1))
    elif isinstance(part, sp.Max | sp.Min | sp.Mod):
        yield from zip(part.args, part.args[1:], strict=False)
    elif isinstance(part, sp.atan2):
        yield from ((each, sp.S.Zero) for each in part.args)


def _crossings(inner: Expr, level: Expr, symbol: Symbol) -> Iterator[Expr]:
    """Solutions of inner = level, by undoing one operation at a time. A spurious one does no harm."""
    if symbol in symbols_of(level):
        inner, level = (level, inner) if symbol not in symbols_of(inner) else (inner - level, sp.S.Zero)
    if symbol not in symbols_of(inner) or not isinstance(inner, Expr) or level.has(sp.oo, -sp.oo, sp.zoo, sp.nan):
        return
    if inner == symbol:
        yield level
    elif isinstance(inner, Named):
        yield from _crossings(inner.meaning, level, symbol)
    elif inner.is_Add or inner.is_Mul:
        moving = [each for each in inner.args if symbol in symbols_of(each)]
        fixed = inner.func(*(each for each in inner.args if each not in moving))
        if len(moving) == 1:
            yield from _crossings(moving[0], level - fixed if inner.is_Add else level / fixed, symbol)
        elif inner.is_Mul and level == 0:
            for factor in moving:
                yield from _crossings(factor, level, symbol)
        else:
            yield from _quadratic_roots(inner - level, symbol)
    elif inner.is_Pow and inner.exp.is_Rational and max(abs(inner.exp.p), inner.exp.q) < 10:
        root = level ** (1 / inner.exp) if level != 0 else level
        for each in (root, -root) if inner.exp.p % 2 == 0 else (root,):
            yield from _crossings(inner.base, each, symbol)
    elif isinstance(inner, sp.Abs):
        for each in (level, -level):
            yield from _crossings(inner.args[0], each, symbol)
    elif isinstance(inner, sp.exp | sp.log):
        yield from _crossings(inner.args[0], inner.inverse()(level, evaluate=False), symbol)


def _quadratic_roots(expression: Expr, symbol: Symbol) -> Iterator[Expr]:
    if len(parts(expression)) > 30 or any(p.is_Function or (p.is_Pow and p.exp != 2) for p in parts(expression)):
        return
    c, b, a, *higher = (*(coefficients(expression, symbol) or [sp.S.Zero]), sp.S.Zero, sp.S.Zero)
    if any(each != 0 for each in higher):
        return
    if a == 0 and b != 0:
        yield -c / b
    elif a != 0:
        yield from ((-b + sign * sp.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (1, -1))


@lru_cache(maxsize=1024)
def counters(expression: Basic) -> frozenset[Symbol]:
    """The symbols that say how many terms a sum or a product has."""
    ranges = [limit for part in parts(expression) if isinstance(part, sp.Sum | sp.Product) for limit in part.limits]
    return frozenset().union(*(symbols_of(end) for _, *ends in ranges for end in ends))
