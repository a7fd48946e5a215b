"""The search for the sign of a polynomial: by its terms, its factors, its variables' bounds, and squaring."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations, product

from derive.proof.prover.field import Field, Generator, Kind, Poly, Stuck
from derive.proof.prover.probes import Probes
from derive.proof.prover.signsets import ANY, NEGATIVE, POSITIVE, ZERO, Signs, of_number, raised, side, times, total

_STEPS = 250
_DEPTHS = (1, 2, 5)  # Shallow searches first, so that a blind alley does not use up the steps.
_MOST_TERMS = 600


class Search:
    """Each of the `facts` is a polynomial that is positive or nonnegative."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._facts: list[tuple[Poly, Signs]] = []
        self._own: dict[Generator, Signs] = {field.adjoined[1]: POSITIVE}
        self._known: dict[str, Signs] = {}
        self._tried: dict[str, int] = {}
        self._probes = Probes(field, lambda generator: side(self._of_generator(generator)))
        self._probed = 0
        self._steps = 0

    def declare(self, generator: Generator, signs: Signs) -> None:
        self._own[generator] = self._of_generator(generator) & signs

    def learn(self, poly: Poly, signs: Signs) -> None:
        key = str(poly)
        if generator := self.field.single(poly):
            self.declare(generator, signs)
        elif (direction := side(signs)) and (fact := (poly * direction, raised(signs, 2))) not in self._facts:
            self._facts.append(fact)
        self._known[key] = self._known.get(key, ANY) & signs
        self._tried.clear()
        self._probed = 0

    def at_a_glance(self, poly: Poly) -> Signs:
        return self._signs(poly, 0) if self.field.is_real(poly) else ANY

    def nearby(self, poly: Poly) -> Signs:
        return self.signs(poly, depths=_DEPTHS[:1])

    def signs(self, poly: Poly, *, strict: bool = True, depths: Sequence[int] = _DEPTHS) -> Signs:
        signs, self._steps = self.at_a_glance(poly), _STEPS
        if len(signs) < 2 or not self.field.is_real(poly):
            return signs
        if self._probed != len(self.field.adjoined):
            self._probed = len(self.field.adjoined)
            self._probes.refresh([fact for fact, _ in self._facts])
        for depth in depths:
            signs &= self._signs(poly, depth)
            if len(signs) < 2 or self._steps <= 0 or (side(signs) and not strict):
                break
        return signs

    def _signs(self, poly: Poly, depth: int) -> Signs:
        if poly.is_constant():
            return of_number(poly.leading_coefficient())
        signs = self._by_terms(poly)
        if len(signs) == 1 or len(poly) > _MOST_TERMS:
            return signs
        content, factors = self.field.factors(poly)
        found = of_number(content)
        for factor, exponent in factors:
            found = times(found, raised(self._of_factor(factor, depth), exponent))
        if side(signs & found) is None and len(factors) > 1:
            found &= times(self._of_factor(poly / content, depth), of_number(content))
        return signs & found

    def _of_factor(self, poly: Poly, depth: int) -> Signs:
        key = str(poly)
        signs = self._known.get(key, ANY) & self._by_terms(poly)
        if len(signs) > 1 and self.field.is_constant(poly):
            if (ball := self.field.nonzero_ball(poly)) is not None:
                signs = POSITIVE if ball.real > 0 else NEGATIVE if ball.real < 0 else signs
        elif len(signs) > 1 and depth > self._tried.get(key, 0) and self._steps > 0 and self._may_agree([poly]):
            self._tried[key] = depth
            with suppress(Stuck):
                for found in self._attempts(poly, depth - 1):
                    signs &= found
                    self._steps -= 1
                    if len(signs) < 2 or self._steps <= 0:
                        break
            if self._steps <= 0:
                self._tried.pop(key, None)
        self._known[key] = signs
        if len(signs) == 1 and (alone := self.field.single(poly)):
            self.declare(alone, signs)
        return signs

    def _may_agree(self, polys: Iterable[Poly]) -> bool:
        return len(set().union(*map(self._probes.signs, polys))) < 2

    def _of_generator(self, generator: Generator) -> Signs:
        return self._own.get(generator, ANY)

    def _by_terms(self, poly: Poly) -> Signs:
        self.field.spend(1 + len(poly) // 2)
        present = [(each.index, self._of_generator(each)) for each in self.field.generators(poly)]
        doubtful = [(index, signs) for index, signs in present if signs != POSITIVE]
        if not doubtful:
            return total(map(of_number, poly.coeffs()))
        return total(
            reduce(times, (raised(signs, int(powers[index])) for index, signs in doubtful), of_number(number))
            for powers, number in poly.terms()
        )

    def _attempts(self, poly: Poly, depth: int) -> Iterator[Signs]:
        present = self.field.generators(poly)
        variables = [each for each in present if not each.ball]
        if (alone := self.field.single(poly)) and alone.kind is Kind.RADICAL:
            yield POSITIVE if 0 not in self._signs(alone.inner.top, depth + 1) else ANY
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

    def _sum(self, polys: list[Poly], depth: int) -> Signs:
        signs = total(self._signs(poly, depth) for poly in polys) if self._may_agree(polys) else ANY
        if side(signs) and len(signs) > 1 and any(self._never_both_zero(*pair) for pair in combinations(polys, 2)):
            return signs - ZERO
        return signs

    def _never_both_zero(self, a: Poly, b: Poly) -> bool:
        if a.is_zero() or b.is_zero() or len(a) * len(b) > 400:
            return False
        doubtful = ([f for f, _ in self.field.factors(each)[1] if 0 in self._of_factor(f, 0)] for each in (a, b))
        return all(
            any(
                0 not in self._signs(self.field.reduced(f.resultant(g, each.index)), 0)
                for each in self.field.generators(f)
                if g.degrees()[each.index]
            )
            for f, g in product(*doubtful)
        )

    def _between_bounds(self, poly: Poly, variable: Generator, depth: int) -> Iterator[Signs]:
        """Write it in powers of the distances from the variable's bounds, and see whether all terms agree."""
        field = self.field
        own = self._of_generator(variable)
        linear = [fact for fact in self._facts if fact[0].degrees()[variable.index] == 1]
        if direction := side(own):
            linear.append((variable.poly * direction, raised(own, 2)))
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
        self.field.spend(10 + len(moved))
        terms = [self.field.reduced(each) for each in self.field.coefficients(moved, s)]
        signs = self._sum(terms, depth)
        if signs != ANY and 0 in start:
            signs |= self._signs(terms[0], depth) if terms else ZERO
        if signs != ANY and 0 in end:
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
