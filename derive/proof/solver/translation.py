"""Formulas as z3's polynomials. Each quotient, root and other function is a variable, tied down as far as is sound."""

import operator
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, reduce

import sympy as sp
import z3
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.errors import DeriveError
from derive.proof.decimals import value_of
from derive.proof.solver.reals import guards

_HIGHEST_POWER = 24
_MARGIN = Fraction(1, 10**12)
_COMPARISONS: dict[str, Callable[[z3.ArithRef, z3.ArithRef], z3.BoolRef]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_RISING_THROUGH_ZERO = (sp.atan, sp.sinh, sp.tanh, sp.asinh, sp.asin)
_OTHER_REAL_FUNCTIONS = (sp.acos, sp.cosh, sp.floor, sp.ceiling)


class Untranslatable(Exception):
    """A part that may not be a real number."""


class _Lasting(threading.local):
    @cached_property
    def context(self) -> z3.Context:
        return z3.Context()


_lasting = _Lasting()


class Translation:
    """Every symbol is taken for real. The `axioms` can be met at every point, so they exclude none.

    While it `is_exact`, they fix each variable that stands for a part. Otherwise only "no solution" can be trusted.
    """

    def __init__(self, *, afresh: bool = True) -> None:
        # Its limits and its points repeat from run to run only in a fresh context, but that costs more than a step.
        self.context = z3.Context() if afresh else _lasting.context
        self.axioms: list[z3.BoolRef] = []
        self.unknowns: dict[sp.Symbol, z3.ArithRef] = {}
        self.is_exact = True
        self._terms: dict[sp.Expr, z3.ArithRef] = {}
        self._graphs: dict[object, list[tuple[z3.ArithRef, z3.ArithRef]]] = {}
        self._circles: dict[sp.Expr, tuple[z3.ArithRef, z3.ArithRef]] = {}

    def formula(self, condition: Boolean, *, undefined: bool = False) -> z3.BoolRef:
        """A comparison has the truth `undefined` where a side has no real value."""
        if isinstance(condition, sp.And | sp.Or):
            parts = [self.formula(part, undefined=undefined) for part in sp.ordered(condition.args)]
            return z3.And(parts) if isinstance(condition, sp.And) else z3.Or(parts)
        if condition in (sp.true, sp.false):
            return z3.BoolVal(bool(condition), self.context)
        if not isinstance(condition, Relational):
            raise Untranslatable
        is_defined = z3.And([self._comparison(each) for each in guards(condition)], self.context)
        return (z3.Implies if undefined else z3.And)(is_defined, self._comparison(condition))

    def _comparison(self, comparison: Relational) -> z3.BoolRef:
        return _COMPARISONS[comparison.rel_op](self._term(comparison.lhs), self._term(comparison.rhs))

    def _term(self, part: sp.Expr) -> z3.ArithRef:
        if part not in self._terms:
            self._terms[part] = self._translated(part)
        return self._terms[part]

    def _translated(self, part: sp.Expr) -> z3.ArithRef:
        if part.is_Rational:
            return self._number(Fraction(part.p, part.q))
        if isinstance(part, sp.Symbol):
            self.unknowns[part] = self._variable()
            return self.unknowns[part]
        if isinstance(part, sp.Add | sp.Mul):
            return reduce(operator.add if part.is_Add else operator.mul, map(self._term, part.args))
        if isinstance(part, sp.Pow) and part.exp.is_Rational and 0 < abs(part.exp.p * part.exp.q) <= _HIGHEST_POWER:
            return self._power(part.base, part.exp)
        if isinstance(part, sp.Max | sp.Min):
            beats = operator.ge if isinstance(part, sp.Max) else operator.le
            return reduce(lambda a, b: z3.If(beats(a, b), a, b), map(self._term, sp.ordered(part.args)))
        if isinstance(part, sp.Abs | sp.sign):
            inner = self._term(part.args[0])
            size = inner if isinstance(part, sp.Abs) else z3.If(inner == 0, inner, self._number(Fraction(1)))
            return z3.If(inner >= 0, size, -size)
        self.is_exact = False
        value = self._transcendental(part)
        if not part.free_symbols:
            self._enclose(part, value)
        return value

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> z3.ArithRef:
        if exponent.p not in (1, -1) or (exponent.p < 0 and exponent.q > 1):
            unit = sp.Rational(1 if exponent > 0 else -1, exponent.q)
            if unit != exponent:
                return reduce(operator.mul, [self._term(sp.Pow(base, unit, evaluate=False))] * abs(exponent.p))
            base = sp.Pow(base, -unit, evaluate=False)
        inner = self._term(base)
        if exponent == 1:
            return inner
        value = self._variable()
        if exponent < 0:
            self.axioms.append(z3.Or(inner == 0, inner * value == 1))
        else:
            self.axioms += [value >= 0, z3.Or(inner < 0, reduce(operator.mul, [value] * exponent.q) == inner)]
        return value

    def _transcendental(self, part: sp.Expr) -> z3.ArithRef:
        if part in (sp.pi, sp.E):
            return self._variable()
        if isinstance(part, sp.exp) or (isinstance(part, sp.Pow) and not part.exp.is_Rational):
            base, exponent = part.as_base_exp() if isinstance(part, sp.exp) else part.args
            value = self._on_graph(sp.exp, self._term(exponent * sp.log(base)), (0, 1))
            self.axioms.append(value > 0)
            return value
        if isinstance(part, sp.sin | sp.cos | sp.tan | sp.cot):
            return self._circular(part)
        if isinstance(part, sp.log):
            return self._on_graph(sp.log, self._term(part.args[0]), (1, 0))
        if isinstance(part, _RISING_THROUGH_ZERO):
            return self._on_graph(part.func, self._term(part.args[0]), (0, 0))
        if isinstance(part, _OTHER_REAL_FUNCTIONS):
            self._term(part.args[0])  # It must be real too.
            return self._variable()
        raise Untranslatable

    def _on_graph(self, function: object, argument: z3.ArithRef, anchor: tuple[int, int]) -> z3.ArithRef:
        """The value of a rising function. Where it has none, one can be put in that keeps the order."""
        value = self._variable()
        points = self._graphs.setdefault(function, [tuple(self._number(Fraction(each)) for each in anchor)])
        for x, y in points:
            self.axioms += [(x < argument) == (y < value), (x == argument) == (y == value)]
        points.append((argument, value))
        return value

    def _circular(self, part: sp.Expr) -> z3.ArithRef:
        if (angle := part.args[0]) not in self._circles:
            self._term(angle)
            sine, cosine = self._circles[angle] = self._variable(), self._variable()
            self.axioms.append(sine * sine + cosine * cosine == 1)
        sine, cosine = self._circles[angle]
        if isinstance(part, sp.sin | sp.cos):
            return sine if isinstance(part, sp.sin) else cosine
        above, below = (sine, cosine) if isinstance(part, sp.tan) else (cosine, sine)
        self.axioms.append(z3.Or(below == 0, below * (value := self._variable()) == above))
        return value

    def _enclose(self, number: sp.Expr, value: z3.ArithRef) -> None:
        try:
            digits = value_of(number)
        except DeriveError:
            raise Untranslatable from None
        if digits.im:
            raise Untranslatable
        room = abs(digits.re) * _MARGIN
        self.axioms += [self._number(digits.re - room) <= value, value <= self._number(digits.re + room)]

    def _number(self, value: Fraction) -> z3.ArithRef:
        return z3.RealVal(f"{value.numerator}/{value.denominator}", self.context)

    def _variable(self) -> z3.ArithRef:
        return z3.FreshReal("v", self.context)
