"""The one small change that would make a false equation true. It is sought in floats, and settles nothing."""

import cmath
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache, partial
from itertools import combinations
from math import prod

import sympy as sp

Values = Mapping[sp.Symbol, complex]
Outer = Callable[[complex], complex]

_LARGEST = 160  # nodes
_POWERS = (-1, 2, 0.5, 3, 1 / 3, 1.5, 2 / 3, -2)
_NO_VALUE = (ArithmeticError, ValueError, KeyError, TypeError)
_FUNCTIONS: dict[str, Outer] = {
    "Abs": abs,
    "conjugate": lambda z: z.conjugate(),
    "cot": lambda z: 1 / cmath.tan(z),
    "sec": lambda z: 1 / cmath.cos(z),
    "csc": lambda z: 1 / cmath.sin(z),
    **{name: getattr(cmath, name) for name in ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(cmath, name) for name in ("sinh", "cosh", "tanh")},
}
_CONFUSED = {"sin": ("cos", "tan"), "cos": ("sin", "tan"), "tan": ("sin", "cos"), "sinh": ("cosh",), "cosh": ("sinh",)}
_CONFUSED |= {"asin": ("acos", "atan"), "acos": ("asin", "atan"), "atan": ("asin", "acos")}


class Change(Enum):
    SIGN = auto()
    NUMBER = auto()
    POWER = auto()
    FUNCTION = auto()
    SYMBOL = auto()
    FACTOR = auto()
    SWAP = auto()


@dataclass(frozen=True)
class _Site:
    """A part of an equation at one point. `outer` gives the gap between the sides from a value in its place."""

    part: sp.Expr
    value: complex
    outer: Outer
    point: Values


def repair(left: sp.Expr, right: sp.Expr, points: Sequence[Values], tolerance: float = 0) -> Change | None:
    """The commonest kind of change, in one place, after which the sides agree at all the points."""
    if len(points) < 3 or sum(1 for _ in sp.preorder_traversal(sp.Tuple(left, right))) > _LARGEST:
        return None
    try:
        places = list(zip(*(_sites_of(left, right, point) for point in points), strict=True))
    except _NO_VALUE:
        return None
    terms = (*sp.Add.make_args(left), *sp.Add.make_args(right))
    margins = [(tolerance or 1e-9) * max(abs(_value(term, point)) for term in terms) for point in points]

    def mends(gaps: Iterator[complex]) -> bool:
        with suppress(*_NO_VALUE):
            return all(abs(gap) <= margin for gap, margin in zip(gaps, margins, strict=True))
        return False

    for change in Change:
        for sites in places:
            for edit in _edits(change, sites[0]):
                if mends(site.outer(edit(site)) for site in sites):
                    return change
    for a, b in combinations(sp.ordered(sp.Tuple(left, right).free_symbols), 2):
        swapped = ({**point, a: point[b], b: point[a]} for point in points)
        if mends(_value(left, point) - _value(right, point) for point in swapped):
            return Change.SWAP
    return None


def has_mending_factor(terms: Sequence[sp.Expr], factor: sp.Symbol, points: Sequence[Values]) -> bool:
    """Whether one real value of a `factor`, other than 0, makes some terms add up to zero at all the points."""

    def parts(point: Values, value: complex) -> list[complex]:
        return [_value(term, {**point, factor: value}) for term in terms]

    for start in (1, -1, 0.5, 2, 1 / 3):
        site = _Site(factor, start, lambda value: sum(parts(points[0], value)), points[0])
        with suppress(*_NO_VALUE):
            rows = [parts(point, start * found) for point in points] if (found := _mending_factor(site)) else []
            if len(rows) > 2 and all(abs(sum(row)) <= 1e-9 * max(map(abs, row)) for row in rows):
                return True
    return False


def _edits(change: Change, site: _Site) -> Iterator[Callable[[_Site], complex]]:
    part = site.part
    if change is Change.SIGN:
        yield lambda each: -each.value
    elif change is Change.NUMBER and (factor := _mending_factor(site)):
        yield partial(_times, factor)
    elif change is Change.POWER and part.free_symbols:
        yield from (partial(_raised, power) for power in _POWERS)
        if part.is_Pow and part.exp.is_Integer and part.exp > 1:
            yield from (partial(_shifted, step) for step in (1, -1))
    elif change is Change.FUNCTION:
        yield from (partial(_applied, name) for name in _CONFUSED.get(type(part).__name__, ()))
    elif change is Change.SYMBOL and part.is_Symbol:
        yield from (partial(_other, symbol) for symbol in site.point if symbol != part)
    elif change is Change.FACTOR and part.free_symbols:
        yield from (partial(_with_factor, symbol, power) for symbol in site.point for power in (1, -1))


def _times(factor: float, site: _Site) -> complex:
    return factor * site.value


def _shifted(step: int, site: _Site) -> complex:
    return site.value * _value(site.part.base, site.point) ** step


def _raised(power: float, site: _Site) -> complex:
    return site.value**power


def _applied(name: str, site: _Site) -> complex:
    return _FUNCTIONS[name](_value(site.part.args[0], site.point))


def _other(symbol: sp.Symbol, site: _Site) -> complex:
    return site.point[symbol]


def _with_factor(symbol: sp.Symbol, power: int, site: _Site) -> complex:
    return site.value * site.point[symbol] ** power


def _mending_factor(site: _Site) -> float | None:
    """The real factor of the part that closes the gap at this point, by the secant method."""
    before, factor = 1.0 + 0j, 1.25 + 0j
    with suppress(*_NO_VALUE):
        old = site.outer(site.value)
        for _ in range(30):
            gap = site.outer(factor * site.value)
            before, factor, old = factor, factor - gap * (factor - before) / (gap - old), gap
            if abs(factor - before) <= 1e-12 * abs(factor):
                return factor.real if 1e-7 < abs(factor.real) < 1e7 else None
    return None


def _sites_of(left: sp.Expr, right: sp.Expr, point: Values) -> list[_Site]:
    a, b = _value(left, point), _value(right, point)
    return [*_sites(left, point, lambda value: value - b), *_sites(right, point, lambda value: a - value)]


def _sites(part: sp.Expr, point: Values, outer: Outer) -> Iterator[_Site]:
    yield _Site(part, _value(part, point), outer, point)
    values = [_value(each, point) for each in part.args]
    for index, each in enumerate(part.args):
        yield from _sites(each, point, partial(_within, outer, part, values, index))


def _within(outer: Outer, part: sp.Expr, values: list[complex], index: int, value: complex) -> complex:
    return outer(_combined(part, [*values[:index], value, *values[index + 1 :]]))


def _value(part: sp.Expr, point: Values) -> complex:
    if part.is_Symbol:
        return point[part]
    return _combined(part, [_value(each, point) for each in part.args]) if part.args else _constant(part)


@lru_cache(maxsize=1024)
def _constant(number: sp.Expr) -> complex:
    return complex(number)


def _combined(part: sp.Expr, values: list[complex]) -> complex:
    if part.is_Add:
        return sum(values)
    if part.is_Mul:
        return prod(values)
    return values[0] ** values[1] if part.is_Pow else _FUNCTIONS[type(part).__name__](*values)
