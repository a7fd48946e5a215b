"""Points that random sampling would miss, and at which a claim that is nearly true is apt to fail."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest
from random import Random

import sympy as sp

from derive.proof.edges import breaks, edges, holds_any, is_tame, on_cuts, parts
from derive.proof.refuting.sampling import Point, Sampler

_CLOSE = ((0.4, 0.6), (1e-12, 2e-12), (1 - 2e-12, 1 - 1e-12))
_COMBINATIONS = 24
_SWEPT, _SWEPT_FOR_STEPS = 40, 1200
_FAR_COUNTS = (64, 101, 256, 1001)


def outskirts(sampler: Sampler, claim: sp.Basic, starts: Sequence[Point]) -> Iterator[Point]:
    """The kinds take turns, so that a few points hold some of each."""
    kinds = [_nudged(sampler, starts), _together(sampler, starts[0]), _far_counts(sampler, claim, starts[0])]
    kinds += [_beside_breaks(sampler, symbol, starts[0]) for symbol in sampler.symbols]
    return filter(None, chain.from_iterable(zip_longest(*map(sampler.valid, kinds))))


def on_jumps(sampler: Sampler, claim: sp.Basic, starts: Sequence[Point]) -> Iterator[Point]:
    """The ends of ranges, and the branch cuts."""
    return sampler.valid(
        start | {symbol: value}
        for start in starts
        for symbol in sampler.symbols
        if symbol not in sampler.counters
        for value in chain(
            sampler.landmarks(symbol, start, edges, ()),
            (each.xreplace(start) for each in on_cuts(claim, symbol) if is_tame(each, start)),
            islice(sampler.landmarks(symbol, start, breaks, ()), 6),
        )
        if value.is_finite
    )


def whole_numbers(sampler: Sampler, claim: sp.Basic, start: Point) -> Iterator[Point]:
    """Each whole symbol through all its small values."""
    has_steps = holds_any(claim, sp.Mod, sp.floor, sp.ceiling, sp.KroneckerDelta) and not sampler.counters
    whole = [symbol for symbol in sampler.symbols if symbol.is_integer or symbol in sampler.counters]
    return sampler.valid(
        start | {symbol: sp.Integer(sign * size)}
        for size in range((_SWEPT_FOR_STEPS // len(whole) if has_steps else _SWEPT) if whole else 0)
        for symbol in whole
        for sign in ((1,) if symbol in sampler.counters or symbol.is_nonnegative else (1, -1))
    )


def exact_near(place: float) -> Iterator[sp.Expr]:
    """The simple numbers that it may stand for, the simplest first."""
    for unit in (sp.S.One, sp.pi, sp.E, sp.sqrt(2), sp.sqrt(3)):
        ratio = sp.Rational(place / float(unit)).limit_denominator(24)
        if abs(float(ratio * unit) - place) < 1e-6 * abs(place):
            yield ratio * unit
    yield from (sp.Rational(f"{place:.{digits}e}") for digits in (2, 5, 9, 16))
    yield from map(sp.Integer, (math.floor(place), math.ceil(place)))


def _nudged(sampler: Sampler, starts: Sequence[Point]) -> Iterator[Point]:
    """All other points are decimals, and sin(10**30*pi*x) is zero at each of them."""
    smooth = [symbol for symbol in sampler.symbols if not symbol.is_rational and symbol not in sampler.counters]
    for start in starts[:2]:
        yield start | {symbol: start[symbol] * (1 + 1 / sp.sqrt(1009 + k)) for k, symbol in enumerate(smooth)}


def _beside_breaks(sampler: Sampler, symbol: sp.Symbol, start: Point) -> Iterator[Point]:
    if symbol not in sampler.counters:
        yield from (start | {symbol: value} for value in sampler.landmarks(symbol, start, breaks, _CLOSE))


def _together(sampler: Sampler, start: Point) -> Iterator[Point]:
    """Several symbols at once on a break, or next to one."""
    random = Random(1)
    symbols = [symbol for symbol in sampler.symbols if symbol not in sampler.counters]
    for count in range(_COMBINATIONS if len(symbols) > 1 else 0):
        point = start
        for symbol in random.sample(symbols, min(len(symbols), 4)):
            values = list(sampler.landmarks(symbol, point, breaks, _CLOSE[1:] if count % 2 else ()))
            moves = (point | {symbol: value} for value in random.sample(values, min(len(values), 6)))
            point = next(filter(sampler.admits, moves), point)
        yield point


def _far_counts(sampler: Sampler, claim: sp.Basic, start: Point) -> Iterator[Point]:
    """Long sums, and those just longer than a number that the claim holds."""
    every = parts(claim)
    if sum(len(part.limits) for part in every if isinstance(part, sp.Sum | sp.Product | sp.Integral)) <= 2:
        written = sorted({abs(int(part)) + 2 for part in every if part.is_Integer and _SWEPT - 2 <= abs(part) < 3000})
        counts = [*written[:4], *_FAR_COUNTS[: 2 if any(len(getattr(part, "limits", ())) > 1 for part in every) else 4]]
        counters = [symbol for symbol in sampler.symbols if symbol in sampler.counters]
        yield from (start | {symbol: sp.Integer(count)} for count in counts for symbol in counters)
