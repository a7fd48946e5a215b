"""Seeded exact points of a domain: its typical point, simple points, then a walk that reaches far and into corners."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from random import Random
from typing import TypeAlias

from sympy import Basic, Eq, Expr, Ge, Gt, I, Le, Lt, Ne, Rational, Symbol, im
from sympy.logic.boolalg import Boolean

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import enclose
from derive.numeric.digits import holds
from derive.numeric.named import substitute
from derive.proof.conditions import bearing_on, in_order, symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import counters, edges, is_tame
from derive.proof.equations import solutions
from derive.runtime.budget import Deadline

Point: TypeAlias = dict[Symbol, Expr]
Ratio: TypeAlias = tuple[int, int]
Span: TypeAlias = tuple[float, float]
Finder: TypeAlias = Callable[[Basic, Symbol], Sequence[Expr]]

_SIMPLE = [Fraction(each) for each in ("2", "3", "1/2", "5", "1/3", "4", "3/2", "7", "2/3", "1/5")]
_BESIDE = ((0.4, 0.6), (0.0005, 0.001), (0.999, 0.9995))
_SIMPLE_POINTS = 4
_SEARCH_STEPS = 200
_WALK_STEPS = 300
_TRIES = 4
_LARGEST_COUNT = 12


class Sampler:
    """Draws points at which all the conditions that bear on the expressions certainly hold."""

    def __init__(self, expressions: Sequence[Basic], domain: Domain, deadline: Deadline) -> None:
        self._expressions, self._deadline = expressions, deadline
        self._random = Random(1)
        self._seen: set[tuple[Expr, ...]] = set()
        conditions = bearing_on(expressions, domain)
        self.symbols = in_order(set().union(*map(symbols_of, [*expressions, *conditions])))
        # No random point satisfies an equation, so the equations are solved, each in all the ways that it can be.
        equations = [each for each in conditions if isinstance(each, Eq) and not isinstance(each.lhs, im)]
        self._solutions, self.is_partial = solutions(equations, deadline)
        self._inequalities = [each for each in conditions if each not in equations]
        if not self._solutions:  # They may hold by themselves.
            self._solutions, self._inequalities = [{}], list(conditions)
        first = self._solutions[0]
        self._conditions = [substitute(each, first) for each in self._inequalities]
        self.counters = frozenset().union(*map(counters, expressions))
        typical = {symbol: domain.typical.get(symbol) for symbol in self.symbols}
        self._typical = {x: v for x, v in typical.items() if v is not None and not v.free_symbols and _admits(x, v)}

    def points(self) -> Iterator[Point]:
        """Distinct points: up to a few hundred."""
        return self._completed(self._free_points())

    def generic(self) -> Iterator[Point]:
        """Points with no simple number, at which unlike formulas do not meet by chance: by turns small and mixed."""

        def point(index: int) -> Point:
            sizes = _generic_sizes(index, len(self.symbols))
            return {symbol: self._nearest(symbol, size) for symbol, size in zip(self.symbols, sizes, strict=True)}

        return self.valid(map(point, range(_SEARCH_STEPS if self.symbols else 1)))

    def corners(self, point: Point, between: bool = True) -> Iterator[Point]:
        """The point with one symbol at a time on the places where something switches, and beside and between them."""
        return self.valid(
            point | {symbol: value}
            for symbol in self.symbols
            for value in self.landmarks(symbol, point, edges, _BESIDE if between else ())
            if symbol not in self.counters or value in range(_LARGEST_COUNT)
        )

    def valid(self, points: Iterable[Point]) -> Iterator[Point]:
        """Those that lie in the domain and are new."""
        return self._completed(filter(self.admits, points))

    def admits(self, point: Point) -> bool:
        return all(map(_admits, point, point.values())) and self._violated(point, self._conditions) is None

    def near(self, point: Point, spread: float, symbols: Iterable[Symbol]) -> Iterator[Point]:
        """The point with one of the symbols at a time a little larger or smaller."""
        trials = (
            point | {symbol: self._nearest(symbol, _decimal_between(*sorted((size * f, size * f**1.1))))}
            for symbol in in_order(symbols)
            if point[symbol].is_Rational and (size := _real(point[symbol], {}))
            for f in (1 + spread, 1 / (1 + spread))
        )
        return self._completed(each for each in trials if self._violated(each, self._conditions) is None)

    def landmarks(self, symbol: Symbol, point: Point, find: Finder, shares: Sequence[Span]) -> Iterator[Expr]:
        """Values at these shares of the gaps between the places that are found, and then those places."""
        exact = {0.0: Rational(0)}
        for source in (*self._conditions, *self._expressions):
            for edge in find(source, symbol):
                if (place := _real(edge, point)) is not None:
                    exact.setdefault(place, edge)
        places = sorted(exact)
        for low, high in pairwise([2 * places[0] - 1, *places, 2 * places[-1] + 1]):
            for start, end in shares:
                yield self._nearest(symbol, _decimal_between(low + (high - low) * start, low + (high - low) * end))
        tame = (edge for edge in exact.values() if is_tame(edge, point) and not _is_complex(edge, point))
        values = (edge.xreplace(point) for edge in tame)
        yield from (each for each in values if each.is_number and each.is_real)

    def _completed(self, points: Iterator[Point]) -> Iterator[Point]:
        for free in points:
            for solution in self._solutions:
                self._deadline.check()
                if not all(is_tame(value, free) for value in solution.values()):
                    continue
                point = free | {symbol: substitute(value, free) for symbol, value in solution.items()}
                key = tuple(point[symbol] for symbol in self.symbols)
                if key not in self._seen and all(self._fits(symbol, point[symbol]) for symbol in solution):
                    self._seen.add(key)
                    if not solution or self._violated(point, self._inequalities) is None:
                        yield point

    def _fits(self, symbol: Symbol, value: Expr) -> bool:
        """Whether a solved symbol has a value that its assumptions allow."""
        if value.is_Rational:
            return _admits(symbol, value)
        tests = {"positive": Gt, "negative": Lt, "nonnegative": Ge, "nonpositive": Le, "nonzero": Ne}
        needs = [test(value, 0, evaluate=False) for fact, test in tests.items() if symbol.assumptions0.get(fact)]
        if symbol.is_real:
            needs.append(Eq(im(value, evaluate=False), 0, evaluate=False))
        return not symbol.is_integer and value.is_finite is not False and self._violated({}, needs) is None

    def _free_points(self) -> Iterator[Point]:
        current = None
        for index in range(_SIMPLE_POINTS if self.symbols else 1):
            point = self._simple(index) | (self._typical if index == 0 else {})
            if self._violated(point, self._conditions) is None:
                yield (current := point)
            elif index == 0 and (current := self._repaired(point)):
                yield current
        for step in range(_WALK_STEPS):
            if current is None:
                return
            current = self._moved(current, step)
            yield current

    def _simple(self, index: int) -> Point:
        """Small numbers: first positive ones, then negative, then of mixed signs and complex."""
        point = {}
        for place, symbol in enumerate(self.symbols):
            size = _SIMPLE[(place * (1, 1, 3, 7)[index] + 2 * index) % len(_SIMPLE)] + place // len(_SIMPLE)
            sign = (1, -1, (-1) ** place, -((-1) ** place))[index]
            twist = _SIMPLE[(place + index) % len(_SIMPLE)] * (-1) ** (place // 2 + index) if index > 1 else 0
            point[symbol] = self._nearest(symbol, size * sign, Fraction(twist))
        return point

    def _nearest(self, symbol: Symbol, real: Fraction, imaginary: Fraction = Fraction(0)) -> Expr:
        return _nearest(symbol, real.as_integer_ratio(), imaginary.as_integer_ratio(), symbol in self.counters)

    def _violated(self, point: Point, conditions: Sequence[Boolean]) -> Boolean | None:
        """The first condition that does not certainly hold, or None."""
        for condition in conditions:
            if not satisfied(condition, point, self._deadline):
                return condition
        return None

    def _repaired(self, point: Point) -> Point | None:
        """Change one symbol of a failing condition at a time, until none fails."""
        for step in range(_SEARCH_STEPS):
            if (failing := self._violated(point, self._conditions)) is None:
                return point
            if not (symbols := in_order(symbols_of(failing))):
                return None
            loose = [each for each in symbols if each not in self._typical] if step < 30 else []
            symbol = self._random.choice(loose or symbols)
            before = self._conditions[: self._conditions.index(failing) + 1]
            related = [each for each in before if symbol in symbols_of(each)]
            for attempt in range(2 * _TRIES):
                trial = point | {symbol: self._draw(symbol, point, step + attempt, [failing, *related])}
                if self._violated(trial, related) is None:
                    point = trial
                    break
            else:
                point = trial if step % 4 == 3 else point
        return None

    def _moved(self, point: Point, step: int) -> Point:
        for symbol in self.symbols:
            related = [each for each in self._conditions if symbol in symbols_of(each)]
            for attempt in range(_TRIES):
                value = self._draw(symbol, point, step, related, near=attempt == _TRIES - 1)
                if self._violated(point | {symbol: value}, related) is None:
                    point = point | {symbol: value}
                    break
        return point

    def _draw(self, symbol: Symbol, point: Point, step: int, related: Sequence[Boolean], near: bool = False) -> Expr:
        random = self._random
        way = random.random()
        sign = random.choice((1, -1))
        sources = related if way < 0.35 or step < 2 else [*related, *self._expressions]
        if near or (way > 0.85 and symbol in self._typical):
            centre = point[symbol] if near else self._typical[symbol]
            real = _simple_near(_real(centre, {}) or 1.0, 10 ** random.uniform(-3, 0), random)
        elif way < 0.7 and (related or step % 2) and (places := self._edges(symbol, point, sources)):
            real = _among(places, random)
        else:
            reach = (1, 1, 2, 1, 4, 1, 2, 9)[step % 8]
            real = _simple_near(sign * 10 ** random.uniform(-reach, reach), 0.03, random)
            if symbol.is_integer and abs(real) > 40:
                real = Fraction(random.randrange(-40, 41))
        if symbol.is_real or step % 4 == 1:
            return self._nearest(symbol, real)
        height = float(real or 1) * random.choice((1, -1)) * 10 ** random.uniform(-1, 1)
        return self._nearest(symbol, real, _simple_near(height, 0.03, random))

    def _edges(self, symbol: Symbol, point: Point, sources: Sequence[Basic]) -> list[float]:
        found = {_real(edge, point) for source in sources for edge in edges(source, symbol)}
        return sorted(each for each in found | {0.0} if each is not None) if found else []


@lru_cache(maxsize=1024)
def _generic_sizes(index: int, count: int) -> list[Fraction]:
    random = Random(index)
    tops = [997 if index % 2 == 0 else random.choice((997, 3000, 9000)) for _ in range(count)]
    return [Fraction(random.randrange(100, top), 1009) for top in tops]


@lru_cache(maxsize=8192)
def _nearest(symbol: Symbol, ratio: Ratio, imaginary: Ratio, is_counter: bool) -> Expr:
    """A value like this one that the symbol may take."""
    real = Fraction(*ratio)
    if symbol.is_imaginary:
        return I * Rational(real or 1)
    if symbol.is_integer or is_counter:
        whole = math.ceil(abs(real)) * (1 if real > 0 else -1)
        if is_counter:
            whole = abs(whole) % _LARGEST_COUNT
        options = (Rational(sign * (whole + k)) for k in range(200) for sign in (1, -1))
    elif symbol.is_real:
        options = (Rational(each) for each in (real, -real, real + Fraction(1, 7), Fraction(-1, 7), 0))
    else:
        return Rational(*ratio) + I * Rational(*imaginary) if imaginary[0] else Rational(*ratio)
    return next((each for each in options if _admits(symbol, each)), Rational(*ratio))


def satisfied(condition: Boolean, point: Point, deadline: Deadline) -> bool:
    """Whether it certainly holds. The claims of a derivation share conditions and points, so answers are kept."""
    known = _answers(condition, tuple(point[symbol] for symbol in _ordered_symbols(condition)))
    if not known:
        try:
            truth = enclose(condition, point, 96, deadline)
            on_boundary = truth.is_finite() and not truth.is_exact()
            known.append(holds(condition, point, deadline=deadline) is True if on_boundary else bool(truth == 1))
        except EvaluationError:
            known.append(False)
    return known[0]


@lru_cache(maxsize=16384)
def _answers(condition: Boolean, values: tuple[Expr, ...]) -> list[bool]:
    return []


@lru_cache(maxsize=4096)
def _ordered_symbols(expression: Basic) -> list[Symbol]:
    return in_order(symbols_of(expression))


@lru_cache(maxsize=4096)
def _admits(symbol: Symbol, value: Expr) -> bool:
    return all(getattr(value, f"is_{fact}") is not (not truth) for fact, truth in symbol.assumptions0.items())


def _is_complex(expression: Expr, point: Point) -> bool:
    """Whether it is certainly not real there, which sympy is slow to find."""
    try:
        return not expression.is_Atom and not enclose(expression, point, 64).imag.contains(0)
    except EvaluationError:
        return False


def _real(expression: Expr, point: Point) -> float | None:
    return _real_at(expression, tuple(point.get(symbol, symbol) for symbol in _ordered_symbols(expression)))


@lru_cache(maxsize=16384)
def _real_at(expression: Expr, values: tuple[Expr, ...]) -> float | None:
    point = {
        symbol: value for symbol, value in zip(_ordered_symbols(expression), values, strict=True) if value != symbol
    }
    try:
        value = float(expression) if expression.is_Rational else float(enclose(expression, point, 64).real.mid())
    except (EvaluationError, OverflowError):
        return None
    return value if math.isfinite(value) and (not value or 1e-200 < abs(value) < 1e200) else None


def _among(places: list[float], random: Random) -> Fraction:
    """On an edge, close beside one, or well inside the gap between two."""
    index = random.randrange(len(places))
    edge, direction = places[index], random.choice((1, -1))
    neighbour = places[index + direction] if 0 <= index + direction < len(places) else None
    gap = direction * (abs(edge) or 1) * 3 if neighbour is None else neighbour - edge
    way = random.random()
    if way < 0.1:
        return Fraction(f"{edge:.12g}")
    share = random.uniform(0.05, 0.95) if way < 0.75 else 10 ** random.uniform(-4, -1)
    low, high = sorted((edge + gap * share * 0.95, edge + gap * share * 1.05))
    return _decimal_between(low, high)


def _simple_near(centre: float, spread: float, random: Random) -> Fraction:
    middle = centre * (1 + spread) ** random.uniform(-1, 1)
    return _decimal_between(*sorted((middle * (1 - spread / 8), middle * (1 + spread / 8))))


def _decimal_between(low: float, high: float) -> Fraction:
    """The shortest decimal in the range."""
    middle = (low + high) / 2
    return next(
        (Fraction(text) for n in range(17) if low <= float(text := f"{middle:.{n}e}") <= high), Fraction(middle)
    )
