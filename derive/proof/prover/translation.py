"""From sympy expressions and conditions to values and facts."""

from collections.abc import Callable
from functools import reduce, singledispatchmethod
from operator import add, mul

import sympy as sp
from flint import fmpq
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.numeric.named import Named, substitute
from derive.numeric.nodes import BesselPrimeZero, BesselZero, Root, SystemRoot
from derive.proof.prover import special_functions as special
from derive.proof.prover.case import Case, Split
from derive.proof.prover.elementary import ELEMENTARY
from derive.proof.prover.exponentials import exponential
from derive.proof.prover.field import Kind, Pole, Stuck, Value
from derive.proof.prover.logarithms import power
from derive.proof.prover.oracle import Impossible
from derive.proof.prover.radicals import magnitude
from derive.proof.prover.signsets import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    SIGNS_OF,
    ZERO,
    Signs,
    side,
)
from derive.proof.prover.vanishing import vanishes


class Translator:
    """Gives each expression its value in one case. A name is unfolded if it passes `unfolds`, else it is opaque."""

    def __init__(self, case: Case, unfolds: Callable[[Named], bool]) -> None:
        self.case = case
        self._unfolds = unfolds
        self._values: dict[sp.Basic, Value] = {}

    def __call__(self, expression: sp.Basic) -> Value:
        if (value := self._values.get(expression)) is None:
            self.case.field.spend(2)
            value = self._values[expression] = self._translate(expression)
        return value

    def given(self, symbol: sp.Symbol, value: Value) -> "Translator":
        """A translator for the same case, in which the symbol has this value."""
        other = Translator(self.case, self._unfolds)
        other._values[symbol] = value
        return other

    def assume(self, condition: Boolean) -> None:
        """Take a condition as a fact, as far as it can be put to use."""
        if isinstance(condition, sp.And):
            for part in sp.ordered(condition.args):
                self.assume(part)
        elif isinstance(condition, sp.Or) and self.case.may(Split.KINKS):
            self.assume(list(sp.ordered(condition.args))[self.case.choose(range(len(condition.args)))])
        elif condition is sp.false:
            raise Impossible
        elif isinstance(condition, sp.Eq) and (self._defines(*condition.args) or self._defines(*condition.args[::-1])):
            pass
        elif isinstance(condition, Relational) and not condition.has(sp.oo, -sp.oo):
            self._assume_sign(condition.lhs, condition.rhs, SIGNS_OF[condition.rel_op])

    def _defines(self, symbol: sp.Basic, meaning: sp.Expr) -> bool:
        """Let a symbol that has not been met yet stand for its meaning."""
        if not symbol.is_Symbol or symbol in self._values or symbol in meaning.free_symbols or not meaning.is_scalar:
            return False
        value = self._values[symbol] = self(meaning)
        if signs := special.stated_signs(symbol):
            self.case.assume(value, signs)
        return True

    def _assume_sign(self, left: sp.Expr, right: sp.Expr, signs: Signs) -> None:
        root = left
        while isinstance(root, Named):
            root = root.meaning
        if right == 0 and side(signs) == 1 and signs != ZERO and root.is_Pow and root.exp == sp.S.Half:
            self._assume_sign(root.base, right, signs)
        gap = self(left) - self(right)
        if signs not in (ZERO, NONZERO):
            self.case.is_split(gap)
        self.case.assume(gap, signs)

    def _solves(self, residual: sp.Expr) -> None:
        value = self(residual)
        self.case.assume(value.parts()[0] if value.is_split else value, ZERO)

    def truth(self, condition: Boolean) -> bool | None:
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or):
            decisive, doubt = isinstance(condition, sp.Or), False
            for part in sp.ordered(condition.args):
                if (truth := self.truth(part)) is decisive:
                    return decisive
                doubt |= truth is None
            return None if doubt else not decisive
        if not isinstance(condition, Relational):
            return None
        gap, wanted = self(condition.lhs) - self(condition.rhs), SIGNS_OF[condition.rel_op]
        if gap.is_zero or not gap.is_real:
            signs = reduce(frozenset.union, map(self.case.oracle.of, gap.parts())) if gap.is_split else ANY
            return 0 in wanted if gap.is_zero else None if 0 in signs else {ZERO: False, NONZERO: True}.get(wanted)
        signs = self.case.oracle.of(gap)
        if signs <= wanted or not signs & wanted:
            return signs <= wanted
        sign = 0 if vanishes(self.case, gap.top) else self.case.sign(gap)
        return None if sign is None else sign in wanted

    def _opaque(self, expression: sp.Expr) -> Value:
        """Known only by how it is written."""
        signs, integer = special.stated_signs(expression), bool(expression.is_integer)
        ball = None if expression.has(AppliedUndef) else special.ball_of(self.case, expression)
        return special.unknown(self.case, _nameless(expression), signs, integer=integer, ball=ball)

    def _applied(self, call: sp.Function | sp.Pow) -> Value:
        """Known only by the values of its arguments."""
        if not all(isinstance(each, sp.Expr) and each.is_finite is not False for each in call.args):
            return self._opaque(call)
        arguments = [self(each) for each in call.args]
        signs = special.stated_signs(call)
        if isinstance(call, sp.elliptic_k | sp.elliptic_e) and len(arguments) == 1:
            signs = POSITIVE if self.case.oracle.of(1 - arguments[0]) == POSITIVE else None
        ball = None if call.has(AppliedUndef) else special.ball_of(self.case, call)
        return special.applied(self.case, call.func, arguments, signs, integer=bool(call.is_integer), ball=ball)

    @singledispatchmethod
    def _translate(self, expression: sp.Basic) -> Value:
        field = self.case.field
        if expression in (sp.zoo, sp.nan):
            raise Pole
        if not isinstance(expression, sp.Expr) or expression in (sp.oo, -sp.oo) or not expression.is_commutative:
            raise Stuck
        known = {sp.I: field.imaginary, sp.pi: field.pi}
        if expression is sp.E:
            return exponential(self.case, field.of(1))
        if expression is sp.GoldenRatio:
            return self((1 + sp.sqrt(5)) / 2)
        return known.get(expression) or self._opaque(expression)

    @_translate.register
    def _(self, number: sp.Rational) -> Value:
        return self.case.field.of(fmpq(number.p, number.q))

    @_translate.register
    def _(self, number: sp.Float) -> Value:
        return self(sp.Rational(number))

    @_translate.register
    def _(self, symbol: sp.Symbol) -> Value:
        case = self.case
        if symbol.is_imaginary:
            return case.field.imaginary * special.unknown(case, symbol, NONZERO, Kind.FREE)
        if symbol.is_integer and (symbol.is_even or symbol.is_odd):
            value = 2 * special.unknown(case, symbol, ANY, Kind.FREE, integer=True) + int(symbol.is_odd)
            case.assume(value, special.stated_signs(symbol) or ANY)
            return value
        return special.unknown(case, symbol, special.stated_signs(symbol), Kind.FREE, integer=bool(symbol.is_integer))

    @_translate.register
    def _(self, terms: sp.Add) -> Value:
        return reduce(add, map(self, terms.args))

    @_translate.register
    def _(self, factors: sp.Mul) -> Value:
        return reduce(mul, map(self, factors.args))

    @_translate.register
    def _(self, raised: sp.Pow) -> Value:
        case = self.case
        if isinstance(raised.base, sp.Abs) and raised.exp.is_Integer and raised.exp.is_even:
            return self._magnitude(raised.base.args[0], squared=True) ** int(raised.exp / 2)
        base, exponent = self(raised.base), self(raised.exp)
        whole = exponent.rational
        if base.is_zero and whole is None:
            return self._applied(raised)
        if whole is not None and whole.q == 1 and abs(whole) > 2 and len(base.top) * len(base.bottom) > 1:
            size = abs(int(whole))
            if not (case.field.can_raise(base.top, size) and case.field.can_raise(base.bottom, size)):
                scale = 1 if base.top.leading_coefficient() > 0 else -1
                alias = special.applied(case, "alias", [base * scale], ANY if base.is_real else None)
                return (alias * scale) ** int(whole)
        return power(case, base, exponent)

    @_translate.register
    def _(self, call: sp.Function) -> Value:
        if call.has(sp.oo, -sp.oo) and any(each.is_infinite for each in call.args):
            raise Stuck
        if (law := ELEMENTARY.get(call.func)) and (value := law(self.case, *map(self, call.args))) is not None:
            return value
        return self._applied(call)

    @_translate.register
    def _(self, tail: sp.erfc) -> Value:
        return 1 - self(sp.erf(*tail.args))

    @_translate.register
    def _(self, size: sp.Abs) -> Value:
        return self._magnitude(size.args[0])

    def _magnitude(self, z: sp.Expr, squared: bool = False) -> Value:
        """Factor by factor, so that a phase never has to be worked out. Its square needs no root."""
        case = self.case
        if isinstance(z, Named) and self._unfolds(z) and not z.is_real:
            return self._magnitude(z.meaning, squared)
        if z.is_Mul and not z.is_real:
            return reduce(mul, (self._magnitude(each, squared) for each in z.args))
        if z.is_Pow and z.exp.is_real and not z.is_real:
            return power(case, self._magnitude(z.base, squared), self(z.exp))
        if isinstance(z, sp.exp) and (exponent := self(z.args[0])).is_split:
            return exponential(case, exponent.parts()[0] * (1 + squared))
        value = self(z)
        if not case.is_split(value):
            return special.applied(case, sp.Abs, [value], NONNEGATIVE) ** (1 + squared)
        return value * value.conjugate() if squared else magnitude(case, value)

    @_translate.register
    def _(self, name: Named) -> Value:
        if self._unfolds(name):
            value = self(name.meaning)
            if value.is_real and side(self.case.oracle.at_a_glance(value.top)) is None:
                signs = special.stated_signs(name)
                if signs in (POSITIVE, NEGATIVE):
                    self.case.assume(value, signs)
            return value
        return self._opaque(name)

    @_translate.register(sp.Max)
    @_translate.register(sp.Min)
    def _(self, choice: sp.Max | sp.Min) -> Value:
        direction = 1 if isinstance(choice, sp.Max) else -1
        best, *others = map(self, choice.args)
        for other in others:
            size = ELEMENTARY[sp.Abs](self.case, best - other)
            if size is None:
                return self._opaque(choice)
            best = (best + other + direction * size) / 2
        return best

    @_translate.register
    def _(self, pieces: sp.Piecewise) -> Value:
        for value, condition in pieces.args:
            if (truth := self.truth(condition)) is None:
                return self._opaque(pieces)
            if truth:
                return self(value)
        raise Pole

    @_translate.register
    def _(self, slope: sp.Derivative) -> Value:
        if isinstance(slope.expr, AppliedUndef):  # Mixed derivatives agree, in whatever order.
            slope = sp.Derivative(slope.expr, *sp.Derivative._sort_variable_count(slope.variable_count))
        return self._opaque(slope)

    @_translate.register
    def _(self, root: Root) -> Value:
        function, low, high, _ = root.args
        (x,), residual = function.args
        value = self._values[root] = self._opaque(root)
        self.assume(sp.And(sp.Gt(root, low, evaluate=False), sp.Lt(root, high, evaluate=False), evaluate=False))
        self._solves(substitute(residual, {x: root}))
        return value

    @_translate.register
    def _(self, root: SystemRoot) -> Value:
        function, box, _ = root.args
        unknowns, residuals = function.args
        here = {x: SystemRoot(function, box, sp.Integer(k)) for k, x in enumerate(unknowns)}
        self._values |= {each: self._opaque(each) for each in here.values()}
        for each, (low, high) in zip(here.values(), box, strict=True):
            self.assume(sp.And(sp.Ge(each, low, evaluate=False), sp.Le(each, high, evaluate=False), evaluate=False))
        for residual in residuals:
            self._solves(substitute(residual, here))
        return self._values[root]

    @_translate.register(BesselZero)
    @_translate.register(BesselPrimeZero)
    def _(self, zero: BesselZero | BesselPrimeZero) -> Value:
        case, (order, count) = self.case, map(self, zero.args)
        if isinstance(zero, BesselPrimeZero) and order.is_zero:
            return self(BesselZero(1, zero.args[1]))
        value = special.applied(case, zero.func, [order, count], POSITIVE, ball=special.ball_of(case, zero))
        if isinstance(zero, BesselZero):
            residual = special.bessel(case, sp.besselj, order, value)
        else:
            residual = special.bessel(case, sp.besselj, order - 1, value)
            residual -= special.bessel(case, sp.besselj, order + 1, value)
        case.equations.append(residual.top)
        return value


def _nameless(expression: sp.Expr) -> sp.Expr:
    """The same whatever its bound variables are called."""
    return expression.as_dummy() if getattr(expression, "bound_symbols", None) else expression
