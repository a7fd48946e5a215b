"""Signs of real polynomials, proved from the signs of generators and from facts of the form `polynomial > 0`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import reduce
from itertools import product
from typing import TypeAlias

from derive.proof.prover.field import Field, Generator, Kind, Poly, Stuck, Value

Signs: TypeAlias = frozenset[int]  # The signs that a quantity may have.

POSITIVE, NEGATIVE, ZERO = frozenset({1}), frozenset({-1}), frozenset({0})
NONNEGATIVE, NONPOSITIVE, NONZERO = POSITIVE | ZERO, NEGATIVE | ZERO, POSITIVE | NEGATIVE
ANY = NONZERO | ZERO

_STEPS = 250
_DEPTH = 5
_MOST_TERMS = 600


class Impossible(Exception):
    """The facts contradict each other, so there is no point at which a claim could fail."""


def times(a: Signs, b: Signs) -> Signs:
    return frozenset(x * y for x in a for y in b)


def raised(signs: Signs, exponent: int) -> Signs:
    return frozenset(sign ** min(exponent, 2 + exponent % 2) for sign in signs)


def total(terms: Iterable[Signs]) -> Signs:
    """The signs of a sum. It stops asking for terms once they disagree."""
    signs = ZERO
    for term in terms:
        signs = frozenset(x or y for x in signs for y in term) if not signs | term >= NONZERO else ANY
        if signs == ANY:
            break
    return signs


def side(signs: Signs) -> int | None:
    """1 or -1 for a quantity that stays on one side of zero, though it may touch it."""
    return None if signs >= NONZERO else -1 if -1 in signs else 1


class Oracle:
    """What is known of signs. `lemmas` add facts about transcendental generators, and run only when needed."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.lemmas: list[Callable[[], None]] = []
        self._lemmas_run = 0
        self._in_lemma = False
        self._stated: dict[str, Signs] = {}
        self._facts: list[tuple[Poly, Signs]] = []  # Each is positive or nonnegative.
        self._products: list[tuple[Poly, Signs]] = []  # Facts with several factors of unknown sign.
        self._found: dict[str, Signs] = {}
        self._steps = 0

    def declare(self, generator: Generator, signs: Signs) -> None:
        self._stated[str(generator.poly)] = signs

    def assume(self, value: Value, signs: Signs) -> None:
        """Take it as a fact that a real value has one of these signs."""
        if not value.bottom.is_one():
            self._state(value.bottom, NONZERO)
        self._state(self.field.times(value.top, value.bottom), signs)
        waiting, self._products = self._products, []
        for poly, known in waiting:
            self._state(poly, known)
        if not self._in_lemma:
            self._lemmas_run = 0

    def _state(self, poly: Poly, signs: Signs) -> None:
        self._found = {key: known for key, known in self._found.items() if len(known) == 1}
        if poly.is_zero():
            if 0 not in signs:
                raise Impossible
            return
        content, factors = self.field.factors(poly)
        scale, unknown = (POSITIVE if content > 0 else NEGATIVE), []
        for factor, exponent in factors:
            if 0 not in signs:
                self._narrow(factor, NONZERO)
            known = raised(self._ask(factor), exponent) if signs != NONZERO else NONZERO
            if len(known) == 1:
                scale = times(scale, known)
            else:
                unknown.append(factor ** (2 - exponent % 2))
        if signs == NONZERO:
            return
        rest, signs = reduce(self.field.times, unknown, self.field.unity), times(signs, scale)
        if not signs & self._ask(rest):
            raise Impossible
        if len(unknown) > 1:
            self._products.append((poly, times(signs, scale)))
        if unknown and (direction := side(signs)):
            self._narrow(rest, signs)
            fact = (rest * direction, times(signs, frozenset({direction})))
            if fact not in self._facts and not self.field.single(rest):
                self._facts.append(fact)

    def _narrow(self, poly: Poly, signs: Signs) -> None:
        key = str(poly)
        self._stated[key] = self._stated.get(key, ANY) & signs
        self._found = {other: known for other, known in self._found.items() if len(known) == 1 and other != key}

    def of(self, value: Value) -> Signs:
        """The signs that a value may have; all three if it is not known to be real."""
        if not value.is_real:
            return ANY
        return times(self.of_poly(value.top), self.of_poly(value.bottom) - ZERO)

    def of_poly(self, poly: Poly) -> Signs:
        signs = self._ask(poly)
        if len(signs) > 1 and not self._in_lemma and self._lemmas_run < len(self.lemmas) and self._has_function(poly):
            self._in_lemma = True
            try:
                while self._lemmas_run < len(self.lemmas):
                    self._lemmas_run += 1
                    with suppress(Stuck):
                        self.lemmas[self._lemmas_run - 1]()
            finally:
                self._in_lemma = False
            signs = self._ask(poly)
        return signs

    def _has_function(self, poly: Poly) -> bool:
        return any(each.argument is not None for each in self.field.generators(poly))

    def _ask(self, poly: Poly) -> Signs:
        """Shallow searches first, so that a blind alley does not use up the steps."""
        if not self.field.is_real(poly):
            return ANY
        key = str(poly)
        if key not in self._found:
            signs, self._steps = ANY, _STEPS
            for depth in (1, 2, _DEPTH):
                signs &= self._signs(poly, depth)
                if len(signs) < 2 or self._steps <= 0:
                    break
            self._found[key] = signs
        return self._found[key]

    def _signs(self, poly: Poly, depth: int) -> Signs:
        if poly.is_constant():
            return ZERO if poly.is_zero() else POSITIVE if poly.leading_coefficient() > 0 else NEGATIVE
        if len(poly) > _MOST_TERMS:
            return self._by_terms(poly)
        signs = self._by_terms(poly)
        if len(signs) == 1:
            return signs
        content, factors = self.field.factors(poly)
        found = POSITIVE if content > 0 else NEGATIVE
        for factor, exponent in factors:
            found = times(found, raised(self._of_factor(factor, depth), exponent))
        if side(signs & found) is None and len(factors) > 1:
            found &= times(self._of_factor(poly / content, depth), POSITIVE if content > 0 else NEGATIVE)
        return signs & found

    def _of_factor(self, poly: Poly, depth: int) -> Signs:
        key = str(poly)
        signs = self._stated.get(key, ANY) & self._found.get(key, ANY) & self._by_terms(poly)
        if len(signs) > 1 and self.field.is_constant(poly):
            ball = self.field.nonzero_ball(poly)
            return signs if ball is None else POSITIVE if ball.real > 0 else NEGATIVE if ball.real < 0 else signs
        if len(signs) > 1 and depth > 0:
            with suppress(Stuck):
                for found in self._attempts(poly, depth - 1):
                    signs &= found
                    self._steps -= 1
                    if len(signs) < 2 or self._steps <= 0:
                        break
        if len(signs) == 1:
            self._found[key] = signs
        return signs

    def _of_generator(self, generator: Generator) -> Signs:
        return POSITIVE if generator.name == "pi" else self._stated.get(str(generator.poly), ANY)

    def _by_terms(self, poly: Poly) -> Signs:
        present = [(each.index, self._of_generator(each)) for each in self.field.generators(poly)]
        doubtful = [(index, signs) for index, signs in present if signs != POSITIVE]
        if not doubtful:
            return total(POSITIVE if number > 0 else NEGATIVE for number in poly.coeffs())
        return total(
            reduce(times, (raised(s, int(powers[i])) for i, s in doubtful), POSITIVE if number > 0 else NEGATIVE)
            for powers, number in poly.terms()
        )

    def _attempts(self, poly: Poly, depth: int) -> Iterator[Signs]:
        present = self.field.generators(poly)
        variables = [each for each in present if not each.ball]
        if self._steps <= 0:
            return
        for variable in variables:
            yield from self._between_bounds(poly, variable, depth)
        if radical := next((each for each in variables if each.kind is Kind.RADICAL), None):
            yield self._by_powering(poly, radical, depth)
        for variable in variables:
            yield from self._by_division(poly, variable, depth)
        for variable in variables:
            if poly.degrees()[variable.index] == 2:
                c, b, a = self.field.coefficients(poly, variable)
                yield self._as_quadratic(a, b, c, depth)

    def _sum(self, polys: Iterable[Poly], depth: int) -> Signs:
        return total(self._signs(poly, depth) for poly in polys)

    def _between_bounds(self, poly: Poly, variable: Generator, depth: int) -> Iterator[Signs]:
        """Write it in powers of the distances from the variable's bounds, and see whether all terms agree."""
        field = self.field
        own = self._of_generator(variable)
        linear = [fact for fact in self._facts if fact[0].degrees()[variable.index] == 1]
        if direction := side(own):
            linear.append((variable.poly * direction, times(own, frozenset({direction}))))
        bounds: dict[Signs, list[tuple[Poly, Poly, Signs]]] = {POSITIVE: [], NEGATIVE: []}
        for fact, signs in linear:
            offset, slope = field.coefficients(fact, variable)
            bounds.get(self._signs(slope, min(depth, 1)), []).append((offset, slope, signs))
        coefficients = field.coefficients(poly, variable)
        for offset, slope, signs in bounds[POSITIVE]:
            yield self._along(coefficients, -offset + variable.poly, slope, variable, signs, POSITIVE, depth)
        for offset, slope, signs in bounds[NEGATIVE]:
            yield self._along(coefficients, offset - variable.poly, -slope, variable, signs, POSITIVE, depth)
        for (a, b, low), (c, d, high) in product(bounds[POSITIVE], bounds[NEGATIVE]):
            # s = (a + b*v)/(c + d*v) runs from 0 to infinity between the bounds.
            top, bottom = c * variable.poly - a, b - d * variable.poly
            yield self._along(coefficients, top, bottom, variable, low, high, depth)

    def _along(
        self, coefficients: list[Poly], top: Poly, bottom: Poly, s: Generator, start: Signs, end: Signs, depth: int
    ) -> Signs:
        """The signs at top/bottom for s from 0 to infinity. `start` and `end` hold 0 if that end is reached."""
        moved, scale = coefficients[-1], self.field.unity
        for coefficient in reversed(coefficients[:-1]):
            scale *= bottom
            moved = moved * top + coefficient * scale
            if len(moved) > 4 * _MOST_TERMS:
                return ANY
        terms = [self.field.reduced(each) for each in self.field.coefficients(moved, s)]
        signs = self._sum(terms, depth)
        if side(signs) and 0 in start:
            signs |= self._signs(terms[0], depth) if terms else ZERO
        if side(signs) and 0 in end:
            signs |= self._signs(terms[-1], depth) if len(terms) == len(coefficients) else ZERO
        return signs

    def _by_powering(self, poly: Poly, radical: Generator, depth: int) -> Signs:
        """a + b*r has the sign of its larger term, and powers tell which that is."""
        field = self.field
        a = poly % radical.poly
        powers = [each for each in field.coefficients(poly - a, radical) if not each.is_zero()]
        if len(powers) != 1 or radical.degree > 8:
            return ANY
        of_a, of_b = self._signs(a, depth), self._signs(poly - a, depth)
        if side(total([of_a, of_b])):
            return total([of_a, of_b])
        exponent = radical.degree * (1 + radical.degree % 2)
        excess = self._signs(field.raised(a, exponent) - field.raised(poly - a, exponent), depth)
        if side(excess) is None:
            return times(of_a, excess) if side(of_a) and side(of_b) and 0 not in of_a else ANY
        larger = of_a if side(excess) == 1 else of_b
        return larger | ZERO if 0 in excess else larger - ZERO

    def _by_division(self, poly: Poly, variable: Generator, depth: int) -> Iterator[Signs]:
        """Take a multiple of a fact away, so that the variable's highest power goes."""
        field = self.field
        degree = poly.degrees()[variable.index]
        for fact, signs in self._facts:
            if 0 < (lower := fact.degrees()[variable.index]) <= degree:
                lead, multiple = field.coefficients(fact, variable)[-1], field.coefficients(poly, variable)[-1]
                multiple *= variable.poly ** (degree - lower)
                of_lead, of_multiple = self._signs(lead, 0), self._signs(multiple, min(depth, 1))
                if len(of_lead) == 1 and side(of_multiple):
                    rest = field.times(lead, poly) - field.times(multiple, fact)
                    yield times(of_lead, total([times(of_multiple, signs), self._signs(rest, depth)]))

    def _as_quadratic(self, a: Poly, b: Poly, c: Poly, depth: int) -> Signs:
        lead = self._signs(a, depth)
        if len(lead) > 1:
            return ANY
        gap = self._signs(4 * self.field.times(a, c) - self.field.times(b, b), depth)
        return times(lead, gap | POSITIVE) if side(gap) == 1 else ANY
