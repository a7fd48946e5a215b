"""What is known of signs in one case: facts as they are stated, and lemmas that add more when they are needed."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

from derive.proof.prover.field import Field, Generator, Kind, Poly, Stuck, Value
from derive.proof.prover.sign_search import Search
from derive.proof.prover.signsets import ANY, NONZERO, POSITIVE, ZERO, Signs, of_number, raised, side, times


class Impossible(Exception):
    """The facts contradict each other, so there is no point at which a claim could fail."""


@dataclass
class _Lemma:
    about: set[Generator]
    run: Callable[[], None]
    seen: int = -1  # How many facts had been stated when it last ran.


class Oracle:
    def __init__(self, field: Field, thorough: bool) -> None:
        self.field, self._thorough = field, thorough
        self._search = Search(field)
        self.declare, self.at_a_glance = self._search.declare, self._search.at_a_glance
        self._lemmas: list[_Lemma] = []
        self._running = 0
        self._stated = 0
        self._waiting: list[tuple[Value, Signs]] = []
        self._products: list[tuple[Value, Signs]] = []  # Facts with several factors of unknown sign.

    def offer(self, about: Value, lemma: Callable[[], None]) -> None:
        """Keep a lemma until a sign is wanted that rests on the transcendental functions in this value."""
        self._lemmas.append(_Lemma(self._functions(about.top) | self._functions(about.bottom), lemma))

    def assume(self, value: Value, signs: Signs) -> None:
        """Take it as a fact that a real value has one of these signs. Most facts are never needed, so it waits."""
        self._waiting.append((value, signs))
        self._stated += not self._running

    def settle(self) -> None:
        """Take in the facts that wait, or raise `Impossible`."""
        if self._waiting:
            waiting, self._waiting = self._waiting, []
            products, self._products = self._products, []
            for fact in waiting:
                self._state(*fact)
            products, self._products = products + self._products, []
            for fact in products:
                self._state(*fact, searching=True)

    def _state(self, value: Value, signs: Signs, searching: bool = False) -> None:
        if value.is_zero:
            if 0 not in signs:
                raise Impossible
            return
        field, search = self.field, self._search
        scale, unknown = POSITIVE, []
        for poly, nonzero in ((value.top, 0 not in signs), (value.bottom, True)):
            content, factors = field.factors(poly)
            scale = times(scale, of_number(content))
            for factor, exponent in factors:
                if nonzero and 0 in search.at_a_glance(factor):
                    search.learn(factor, NONZERO)
                unknown.append((factor, exponent))
        for look in (search.at_a_glance, search.nearby) if searching else (search.at_a_glance,):
            for factor, exponent in list(unknown):
                if len(unknown) > (look == search.nearby) and len(known := raised(look(factor), exponent)) == 1:
                    scale = times(scale, known)
                    unknown.remove((factor, exponent))
        wanted = times(signs, scale)
        rest = reduce(field.times, (field.raised(factor, 2 - n % 2) for factor, n in unknown), field.unity)
        if scale == ZERO or not side(signs):
            return
        if not wanted & search.at_a_glance(rest):
            raise Impossible
        if len(unknown) > 1:
            self._products.append((value, signs))
        if not rest.is_constant():
            search.learn(rest, wanted)
            self._state_squared(rest * (side(wanted) or 0), raised(wanted, 2))

    def _state_squared(self, fact: Poly, signs: Signs) -> None:
        """From a + b > 0, where b < 0 and one of them is a square root, follows a**2 > b**2."""
        field = self.field
        root = next((each for each in field.generators(fact) if each.degree and not each.ball), None)
        if root and root.kind is Kind.RADICAL and root.degree == 2 and len(fact) < 30:
            rest = fact % root.poly
            for a, b in ((rest, fact - rest), (fact - rest, rest)):
                if not b.is_zero() and side(self._search.at_a_glance(b)) == -1:
                    self._state(field.of(a), signs)
                    self._state(field.of(field.times(a, a) - field.times(b, b)), signs)

    def of(self, value: Value) -> Signs:
        """The signs that a value may have; all three if it is not known to be real."""
        if not value.is_real:
            return ANY
        below = self.of_poly(value.bottom, strict=False) - ZERO
        return times(self.of_poly(value.top), below)

    def side(self, value: Value) -> int | None:
        """Cheaper than `of`, because it does not try to rule out zero."""
        if not value.is_real:
            return None
        return side(times(self.of_poly(value.top, strict=False), self.of_poly(value.bottom, strict=False)))

    def of_poly(self, poly: Poly, *, strict: bool = True) -> Signs:
        for prepare in (self.settle, lambda: self._run_lemmas(self._functions(poly))):
            signs = self.at_a_glance(poly)
            if len(signs) < 2 or (side(signs) and not strict) or not (self._thorough and self.field.is_real(poly)):
                return signs
            prepare()
        return self._search.signs(poly, strict=strict)

    def exhaust(self) -> None:
        """Draw every conclusion that is on offer, which may raise `Impossible`."""
        self.settle()
        self._run_lemmas(set(self.field.adjoined))

    def _run_lemmas(self, functions: set[Generator]) -> None:
        for lemma in self._lemmas if functions and self._running < 2 else ():
            if lemma.seen < self._stated and lemma.about & functions:
                lemma.seen = self._stated
                self._running += 1
                try:
                    with suppress(Stuck):
                        lemma.run()
                finally:
                    self._running -= 1
        self.settle()

    def _functions(self, poly: Poly) -> set[Generator]:
        found = set()
        for each in self.field.generators(poly):
            if each.argument is not None and not each.ball:
                found |= self._functions(each.inner.top) if each.degree else {each}
        return found
