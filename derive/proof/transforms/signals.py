"""A signal taken apart: into impulses, pieces between its jumps and kinks, and the modes of each piece."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import product

import sympy as sp
from sympy.core.relational import Relational

# sympy's own step and delta would be evaluated, and know nothing of sequences.
STEP, IMPULSE = sp.Function("unit step"), sp.Function("unit impulse")
SWITCHES = (STEP, sp.Abs, sp.sign, Relational)
_MOST_MODES = 256
_WAVES = {
    sp.cos: (sp.I, sp.S.Half, sp.S.Half),
    sp.sin: (sp.I, -sp.I / 2, sp.I / 2),
    sp.cosh: (sp.S.One, sp.S.Half, sp.S.Half),
    sp.sinh: (sp.S.One, sp.S.Half, -sp.S.Half),
}


class NoRule(Exception):
    """The signal is of a kind that the rules do not cover, or it has no transform."""


@dataclass(frozen=True)
class Piece:
    """The signal has this formula from `low` up to, but not at, `high`."""

    low: sp.Expr
    high: sp.Expr
    formula: sp.Expr


@dataclass(frozen=True)
class Mode:
    """size · x^power · e^(rate·x). Its `ratio` is e^rate, which is kept apart to spare a sequence the logarithms."""

    size: sp.Expr
    power: sp.Expr = sp.S.Zero
    rate: sp.Expr = sp.S.Zero
    ratio: sp.Expr = sp.S.One

    def __mul__(self, other: "Mode") -> "Mode":
        return Mode(self.size * other.size, self.power + other.power, self.rate + other.rate, self.ratio * other.ratio)


def line_of(formula: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """The slope and the value at 0 of a formula that is linear in x."""
    if not formula.is_polynomial(x) or (slope := sp.expand(formula.diff(x))).has(x) or slope == 0:
        raise NoRule
    return slope, formula.xreplace({x: sp.S.Zero})


def impulses(signal: sp.Expr, x: sp.Symbol, *, is_discrete: bool) -> tuple[list[tuple[sp.Expr, sp.Expr]], sp.Expr]:
    """The place and the weight of each impulse, and the signal without them."""
    marks = {each: sp.Dummy() for each in sp.ordered(signal.atoms(IMPULSE))}
    marked, found = signal.xreplace(marks), []
    for impulse, mark in marks.items():
        slope, start = line_of(impulse.args[0], x)
        place, weight = -start / slope, marked.diff(mark)
        if weight.has(*marks.values()) or (is_discrete and not place.is_integer):
            raise NoRule
        weight = weight.xreplace({x: place}).replace(STEP, lambda at: sp.Integer(not _is_below(at, sp.S.Zero)))
        found.append((place, weight if is_discrete else weight / abs(slope)))
    return found, marked.xreplace(dict.fromkeys(marks.values(), sp.S.Zero))


def pieces(signal: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, *, is_discrete: bool) -> Iterator[Piece]:
    """Those that are not zero."""
    switches = (each for each in sp.ordered(signal.atoms(*SWITCHES)) if each.has(x))
    switch = next((each for each in switches if not any(part.has(*SWITCHES) for part in each.args)), None)
    if switch is None:
        yield from [Piece(low, high, signal)] if signal != 0 else []
        return
    cut, below, above = _states(switch, x, is_discrete=is_discrete)
    if _is_below(low, cut):
        end = cut if _is_below(cut, high) else high
        yield from pieces(signal.xreplace({switch: below}), x, low, end, is_discrete=is_discrete)
    if _is_below(cut, high):
        start = cut if _is_below(low, cut) else low
        yield from pieces(signal.xreplace({switch: above}), x, start, high, is_discrete=is_discrete)


def _states(switch: sp.Basic, x: sp.Symbol, *, is_discrete: bool) -> tuple[sp.Expr, sp.Basic, sp.Basic]:
    """Where a switch turns, and what it is before and after."""
    is_strict = isinstance(switch, sp.Lt | sp.Gt)
    if isinstance(switch, sp.Eq | sp.Ne | sp.sign) and is_discrete:
        raise NoRule
    if isinstance(switch, sp.Eq | sp.Ne):
        return sp.S.Zero, *[sp.true if isinstance(switch, sp.Ne) else sp.false] * 2  # One point adds nothing.
    if isinstance(switch, Relational):
        level, off, on = switch.gts - switch.lts, sp.false, sp.true
    else:
        level = switch.args[0]
        off, on = {sp.Abs: (-level, level), sp.sign: (-sp.S.One, sp.S.One)}.get(switch.func, (sp.S.Zero, sp.S.One))
    slope, start = line_of(level, x)
    cut, rises = -start / slope, _is_below(sp.S.Zero, slope)
    if is_discrete:
        if not cut.is_Integer:
            raise NoRule
        cut += int(is_strict == rises)
    return (cut, off, on) if rises else (cut, on, off)


def _is_below(one: sp.Expr, other: sp.Expr) -> bool:
    if one == other:
        return False
    if (answer := (other - one).is_extended_positive) is None:
        raise NoRule
    return bool(answer)


def modes(formula: sp.Expr, x: sp.Symbol) -> list[Mode]:
    """An exponential polynomial as a sum of modes."""
    if formula.has(sp.nan, sp.zoo):
        raise NoRule
    if not formula.has(x):
        return [Mode(formula)]
    if formula.is_Add:
        return [mode for term in formula.args for mode in modes(term, x)]
    if formula.is_Mul:
        return reduce(_times, (modes(factor, x) for factor in formula.args))
    if formula.func in _WAVES:
        turn, *sizes = _WAVES[formula.func]
        ways = zip(sizes, (turn, -turn), strict=True)
        return [Mode(size) * _exponential(sp.E, way * formula.args[0], x) for size, way in ways]
    base, exponent = formula.as_base_exp()
    if not base.has(x):
        return [_exponential(base, exponent, x)]
    if base == x and not exponent.has(x):
        return [Mode(sp.S.One, exponent)]
    if exponent.is_Integer and 1 < exponent <= _MOST_MODES:
        return reduce(_times, [modes(base, x)] * int(exponent))
    raise NoRule


def _exponential(base: sp.Expr, exponent: sp.Expr, x: sp.Symbol) -> Mode:
    slope, start = line_of(exponent, x)
    return Mode(base**start, sp.S.Zero, slope * sp.log(base), base**slope)


def _times(ones: list[Mode], others: list[Mode]) -> list[Mode]:
    if len(ones) * len(others) > _MOST_MODES:
        raise NoRule
    return [one * other for one, other in product(ones, others)]
