"""Derivatives, integrals, sums and products put in closed form, each by a route that the prover can check."""

from dataclasses import replace
from typing import Any

import sympy as sp

from derive.budget import Deadline
from derive.numeric.named import Named, substitute
from derive.proof.algebra import proves_equal
from derive.proof.antiderivatives import candidates
from derive.proof.conditions import symbols_of
from derive.proof.continuity import is_continuous
from derive.proof.domain import Domain
from derive.proof.instances import holds_any
from derive.proof.outside import ask_sympy, opened
from derive.proof.prover.signsets import NONNEGATIVE, POSITIVE
from derive.proof.signs import proves_sign

OPERATIONS = (sp.Derivative, sp.Subs, sp.Integral, sp.Sum, sp.Product)
_MOST_TERMS = 400
_NO_NUMBER = (sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Limit, sp.AccumBounds)


def within(domain: Domain, *conditions: Any) -> Domain:
    return replace(domain, conditions=(*domain.conditions, *conditions))


def between(x: sp.Symbol, low: sp.Expr, high: sp.Expr, *, closed: bool) -> list[Any]:
    below = sp.Le if closed else sp.Lt
    return [below(a, b, evaluate=False) for a, b in ((low, x), (x, high)) if a != -sp.oo and b != sp.oo]


def derivative(expression: Any, x: sp.Symbol) -> Any:
    """Along the real axis, where sympy would leave the derivatives of re, im and Abs standing."""
    if not holds_any(expression, sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate) or not x.is_real:
        return expression.diff(x)
    expression = opened(expression, x)
    outer = [each for each in expression.atoms(sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate) if each.has(x)]
    held = {each: sp.Dummy() for each in sp.ordered(outer)}
    plain = expression.xreplace(held)
    slope = plain.diff(x)
    for part, symbol in held.items():
        if plain.has(symbol):
            z, rate = part.args[0], derivative(part.args[0], x)
            ways = {sp.Abs: part * sp.re(rate / z, evaluate=False), sp.arg: sp.im(rate / z, evaluate=False)}
            slope += plain.diff(symbol) * ways.get(part.func, part.func(rate, evaluate=False))
    return slope.xreplace({symbol: part for part, symbol in held.items()})


class Calculus:
    """What it cannot work out it leaves standing. `hearsay` is set once it takes sympy's word for something."""

    def __init__(self, deadline: Deadline, *, integrates: bool = True) -> None:
        self._deadline, self._integrates = deadline, integrates
        self._done: dict[tuple[Any, ...], Any] = {}
        self.hearsay = False

    def worked_out(self, expression: Any, domain: Domain) -> Any:
        if not holds_any(expression, *OPERATIONS):
            return expression
        key = (expression, domain.conditions)
        if key not in self._done:
            self._deadline.check()
            self._done[key] = self._work(expression, domain)
        return self._done[key]

    def _work(self, part: Any, domain: Domain) -> Any:
        if isinstance(part, Named):
            done = self.worked_out(part.meaning, domain)
            return part if done == part.meaning else done
        if isinstance(part, sp.Integral | sp.Sum | sp.Product):
            return self._repeated(part, domain)
        if isinstance(part, sp.Derivative):
            if not all(x.is_Symbol and count.is_Integer and count <= 30 for x, count in part.variable_count):
                return part
            slope = self.worked_out(part.expr, domain)
            for x in part.variables:
                self._deadline.check()
                slope = derivative(slope, x)
            return slope
        if isinstance(part, sp.Subs):
            inner = self.worked_out(part.expr, Domain())
            if inner.has(sp.Derivative):
                return sp.Subs(inner, part.variables, part.point).doit(deep=False)
            return substitute(inner, dict(zip(part.variables, part.point, strict=True)))
        return part.func(*(self.worked_out(each, domain) for each in part.args))

    def _repeated(self, part: Any, domain: Domain) -> Any:
        *inner_limits, (x, *ends) = part.limits
        body = part.func(part.function, *inner_limits) if inner_limits else part.function
        if len(ends) != 2:
            return part
        low, high = (self.worked_out(end, domain) for end in ends)
        if isinstance(part, sp.Integral):
            found = self._integral(body, x, low, high, domain) if self._integrates else None
        elif (high - low).is_Integer and -1 <= high - low < _MOST_TERMS:
            terms = (self.worked_out(substitute(body, {x: low + k}), domain) for k in range(high - low + 1))
            found = (sp.Add if isinstance(part, sp.Sum) else sp.Mul)(*terms)
        else:
            found = self._series(part.func, body, x, low, high, domain) if self._integrates else None
        return part if found is None else found

    def _integral(self, body: Any, old: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain) -> Any:
        deadline = self._deadline
        if high == -sp.oo or low == sp.oo or (low != -sp.oo and high != sp.oo and not self._rises(low, high, domain)):
            if high == -sp.oo or low == sp.oo or self._rises(high, low, domain):
                backwards = None if low == high else self._integral(body, old, high, low, domain)
                return None if backwards is None else -backwards
            share = sp.Dummy("s", real=True)
            along = substitute(body, {old: low + (high - low) * share}) * (high - low)
            return self._integral(along, share, sp.S.Zero, sp.S.One, domain)
        x = sp.Dummy(old.name, **{"positive" if low.is_positive else "nonnegative" if low == 0 else "real": True})
        inside = within(domain, *between(x, low, high, closed=False))
        closed = within(domain, *between(x, low, high, closed=True))
        integrand = opened(self.worked_out(substitute(body, {old: x}), inside), x)
        for primitive in candidates(integrand, x, deadline):
            if not proves_equal(derivative(primitive, x), integrand, inside, deadline):
                continue
            if not sp.Tuple(low, high).has(sp.oo, -sp.oo) and is_continuous(primitive, x, closed, deadline):
                return substitute(primitive, {x: high}) - substitute(primitive, {x: low})
            if is_continuous(primitive, x, inside, deadline):
                ends = [
                    ask_sympy(_limit, x, primitive, x, end, way, deadline=deadline)
                    for end, way in ((high, -1), (low, 1))
                ]
                if all(end is not None and not end.has(*_NO_NUMBER) for end in ends):
                    self.hearsay = True
                    return ends[0] - ends[1]
        return None

    def _rises(self, low: sp.Expr, high: sp.Expr, domain: Domain) -> bool:
        real = all(proves_sign(end**2, NONNEGATIVE, domain, self._deadline) for end in (low, high) if not end.is_real)
        return real and proves_sign(high - low, NONNEGATIVE, domain, self._deadline)

    def _series(self, kind: Any, body: Any, old: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain) -> Any:
        deadline = self._deadline
        k = sp.Dummy(old.name, integer=True, **({"nonnegative": True} if low.is_nonnegative else {}))
        term = opened(self.worked_out(substitute(body, {old: k}), domain), k)
        following = substitute(term, {k: k + 1})
        if kind is sp.Sum and high == sp.oo and low != -sp.oo:
            first = substitute(term, {k: low})
            ratio = substitute(following, {k: low}) / first
            if not ratio.has(*_NO_NUMBER) and proves_equal(following, ratio * term, domain, deadline):
                shrinks = proves_sign(1 - ratio * sp.conjugate(ratio, evaluate=False), POSITIVE, domain, deadline)
                return first / (1 - ratio) if shrinks else None
        if kind is sp.Sum and high != sp.oo and low != -sp.oo:
            n = sp.Dummy("n", integer=True, nonnegative=True)
            total = ask_sympy(_generic_total, k, term, k, low, low + n - 1, deadline=deadline)
            if total is not None:
                step = substitute(total, {n: n + 1}) - total - substitute(term, {k: low + n})
                if all(
                    proves_equal(each, sp.S.Zero, domain, deadline)
                    for each in (step, substitute(total, {n: sp.S.Zero}))
                ):
                    return substitute(total, {n: high - low + 1})
        found = ask_sympy(_done, k, kind(term, (k, low, high)), deadline=deadline)
        self.hearsay |= found is not None
        return found


def _limit(expression: sp.Expr, x: sp.Symbol, point: sp.Expr, way: int) -> sp.Expr:
    return sp.limit(expression, x, point, "+" if way > 0 else "-")


def _generic_total(term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr | None:
    total = sp.summation(term, (k, low, high))
    total = total.replace(lambda part: isinstance(part, sp.Piecewise), lambda part: part.args[-1].expr)
    return None if total.has(sp.Sum) else total


def _done(repeated: sp.Expr) -> sp.Expr | None:
    found = repeated.doit()
    return None if found == repeated or (found.has(*_NO_NUMBER[:4]) and not found.has(sp.Piecewise)) else found


def without_constants(left: Any, right: Any) -> tuple[Any, Any]:
    """Differentiate both sides if they hold indefinite integrals, which are equal only up to a constant."""
    for _ in range(4):
        terms = [term for side in (left, right) for term in sp.Add.make_args(side)]
        open_ended = [
            (term, factor)
            for term in terms
            for factor in sp.Mul.make_args(term)
            if isinstance(factor, sp.Integral) and len(factor.limits[-1]) == 1
        ]
        if not open_ended:
            break
        x = open_ended[0][1].limits[-1][0]
        if any(x in symbols_of(term / factor) for term, factor in open_ended):
            break
        left, right = derivative(left, x), derivative(right, x)
    return left, right
