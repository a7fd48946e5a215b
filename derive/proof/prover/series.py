"""Laurent series in a small positive number, with exact coefficients."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import factorial
from operator import add, mul

import sympy as sp
from flint import fmpq

from derive.numeric.named import Named
from derive.proof.conditions import symbols_of
from derive.proof.prover.field import Pole, Stuck, Value
from derive.proof.prover.logarithms import logarithm, power
from derive.proof.prover.translation import Translator
from derive.proof.prover.vanishing import vanishes

_T = sp.Dummy("t")
_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.erf, sp.erfc, sp.Si)
_ALONG_THE_AXIS = (sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh, sp.LambertW, sp.elliptic_k, sp.elliptic_e)
_QUOTIENTS = {
    sp.tan: (sp.sin, sp.cos),
    sp.cot: (sp.cos, sp.sin),
    sp.sec: (None, sp.cos),
    sp.csc: (None, sp.sin),
    sp.tanh: (sp.sinh, sp.cosh),
    sp.coth: (sp.cosh, sp.sinh),
    sp.sech: (None, sp.cosh),
    sp.csch: (None, sp.sinh),
}


class TooShort(Exception):
    """More terms are needed, or a finer root of the small number."""


@dataclass(frozen=True)
class Series:
    """The sum of `terms[n] * h**n`, plus O(h**order). No term is zero as written."""

    terms: dict[int, Value]
    order: int

    @classmethod
    def of(cls, terms: dict[int, Value], order: int) -> "Series":
        return cls({n: terms[n] for n in sorted(terms) if n < order and not terms[n].is_zero}, order)

    @property
    def start(self) -> int:
        return min(self.terms, default=self.order)

    def __add__(self, other: "Series") -> "Series":
        both = {n: self.terms[n] + other.terms[n] for n in self.terms if n in other.terms}
        return Series.of(self.terms | other.terms | both, min(self.order, other.order))

    def __mul__(self, other: "Series") -> "Series":
        order = min(self.start + other.order, other.start + self.order)
        terms: dict[int, Value] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                if m + n < order:
                    terms[m + n] = a * b + terms.get(m + n, 0)
        return Series.of(terms, order)

    def mapped(self, function: Callable[[Value], Value], shift: int = 0) -> "Series":
        return Series.of({n + shift: function(term) for n, term in self.terms.items()}, self.order + shift)


class Expansion:
    """Series in h, where `small` = h**root, to `length` terms before any cancel."""

    def __init__(self, translate: Translator, small: sp.Symbol, root: int, length: int) -> None:
        self._translate, self._case = translate, translate.case
        self._small, self._length = small, length
        self._one = self._case.field.of(1)
        self._done: dict[sp.Expr, Series] = {small: Series({root: self._one}, root + length)}

    def __call__(self, expression: sp.Expr) -> Series:
        if expression not in self._done:
            try:
                self._done[expression] = self._expand(expression)
            except Pole:
                raise Stuck from None  # A singular point of a function, not a pole of the claim.
        return self._done[expression]

    def trimmed(self, series: Series) -> Series:
        """Without the leading terms that can be shown to vanish."""
        terms = dict(series.terms)
        while terms and vanishes(self._case, terms[min(terms)].top):
            del terms[min(terms)]
        return Series(terms, series.order)

    def _constant(self, value: Value) -> Series:
        return Series.of({0: value}, self._length)

    def _expand(self, part: sp.Expr) -> Series:
        if self._small not in symbols_of(part):
            return self._constant(self._translate(part))
        if isinstance(part, Named):
            return self(part.meaning)
        if part.is_Add or part.is_Mul:
            return reduce(add if part.is_Add else mul, map(self, part.args))
        if part.is_Pow and self._small in symbols_of(part.exp):
            return self._taylor(sp.exp(_T), self(part.exp) * self._log(self(part.base)))
        if part.is_Pow:
            return self._power(self(part.base), self._translate(part.exp))
        if not isinstance(part, sp.Function) or any(self._small in symbols_of(each) for each in part.args[:-1]):
            raise Stuck
        return self._function(part, self(part.args[-1]))

    def _function(self, call: sp.Function, z: Series) -> Series:
        function = call.func(*call.args[:-1], _T) if not isinstance(call, sp.Piecewise) else None
        if call.func in _QUOTIENTS:
            top, bottom = _QUOTIENTS[call.func]
            inverse = self._power(self._taylor(bottom(_T), z), -self._one)
            return self._taylor(top(_T), z) * inverse if top else inverse
        if isinstance(call, _ENTIRE) or (isinstance(call, sp.besselj | sp.besseli) and call.args[0].is_Integer):
            return self._taylor(function, z)
        if isinstance(call, sp.log) and len(call.args) == 1:
            return self._log(z)
        if not self._case.is_split(*z.terms.values()):
            raise Stuck
        if isinstance(call, sp.re | sp.im):
            return z.mapped(lambda term: term.parts()[isinstance(call, sp.im)])
        if isinstance(call, sp.conjugate):
            return z.mapped(Value.conjugate)
        if isinstance(call, sp.Abs):
            return self._power(z * z.mapped(Value.conjugate), self._one / 2)
        if isinstance(call, sp.arg):
            turned = self._log(z.mapped(lambda term: term, -self.trimmed(z).start))
            return turned.mapped(lambda term: term.parts()[1])
        if not isinstance(call, _ALONG_THE_AXIS) or not all(term.is_real for term in z.terms.values()):
            raise Stuck
        z = self.trimmed(z)
        if isinstance(call, sp.atan) and z.terms and z.start < 0 and (sign := self._case.side(z.terms[z.start])):
            rest = self._taylor(-sp.atan(_T), self._power(z, -self._one))
            return rest + self._constant(self._case.field.pi * sign / 2)
        return self._taylor(function, z)

    def _taylor(self, function: sp.Expr, z: Series) -> Series:
        z = self.trimmed(z) if z.start < 0 else z
        if z.start < 0 or z.order < 1:
            raise Stuck if z.terms else TooShort
        at = self._translate.given(_T, z.terms.get(0, self._one * 0))
        step = Series({n: term for n, term in z.terms.items() if n}, z.order)
        return self._composed(step, lambda k: at(_slope(function, k)) / factorial(k))

    def _composed(self, step: Series, coefficient: Callable[[int], Value]) -> Series:
        """The sum of coefficient(k) * step**k, for a step that vanishes."""
        order = min(step.order, step.start + self._length)
        total, raised = Series.of({0: coefficient(0)}, order), Series({0: self._one}, order)
        for k in range(1, (order - 1) // step.start + 1):
            raised *= step
            total += raised.mapped(coefficient(k).__mul__)
        return total

    def _normalised(self, z: Series) -> tuple[Value, int, Series]:
        """(c, n, u) with z = c * h**n * (1 + u)."""
        z = self.trimmed(z)
        if not z.terms:
            raise TooShort
        lead = z.terms[z.start]
        rest = Series({n: term for n, term in z.terms.items() if n > z.start}, z.order)
        return lead, z.start, rest.mapped(lambda term: term / lead, -z.start)

    def _power(self, z: Series, exponent: Value) -> Series:
        number = exponent.rational
        if number is not None and number.q == 1 and 0 < number <= 4:
            return reduce(mul, [z] * int(number))
        lead, start, step = self._normalised(z)
        shift = (exponent * start).rational
        if shift is None or shift.q != 1:
            raise Stuck if shift is None else TooShort
        scale = power(self._case, lead, exponent)
        if (number is None or number.q != 1) and self._is_below_cut(lead, z):
            scale *= power(self._case, -self._one, -2 * exponent)
        choose = [scale]

        def coefficient(k: int) -> Value:
            while len(choose) <= k:
                choose.append(choose[-1] * (exponent - (len(choose) - 1)) / len(choose))
            return choose[k]

        return self._composed(step, coefficient).mapped(lambda term: term, int(shift))

    def _log(self, z: Series) -> Series:
        lead, start, step = self._normalised(z)
        if start:
            raise Stuck
        field = self._case.field
        first = logarithm(self._case, lead) - 2 * field.pi * field.imaginary * int(self._is_below_cut(lead, z))
        return self._composed(step, lambda k: field.of(fmpq(-((-1) ** k), k)) if k else first)

    def _is_below_cut(self, lead: Value, z: Series) -> bool:
        """Whether z comes to the negative axis from below, where the principal value is the one from above."""
        case = self._case
        if lead.is_split and (not lead.parts()[1].is_zero or case.side(lead.parts()[0]) == 1):
            return False
        if not case.is_split(*z.terms.values()) or not case.side(lead.parts()[0]):
            raise Stuck
        heights = self.trimmed(z.mapped(lambda term: term.parts()[1]))
        if not heights.terms:
            raise TooShort
        if not (sign := case.side(heights.terms[heights.start])):
            raise Stuck
        return sign < 0


@lru_cache(maxsize=512)
def _slope(function: sp.Expr, order: int) -> sp.Expr:
    return _slope(function, order - 1).diff(_T) if order else function
