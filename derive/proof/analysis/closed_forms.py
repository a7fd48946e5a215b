"""Derivatives, integrals, sums and products put in closed form, each by a route that the prover can check."""

from itertools import pairwise

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.numeric.named import Named, rebuilt, substitute
from derive.proof.analysis.antiderivatives import candidates
from derive.proof.analysis.continuity import divides_safely, is_continuous
from derive.proof.analysis.empty_ranges import ranges_in, runs_upwards
from derive.proof.analysis.improper import decaying_sum, to_infinity
from derive.proof.analysis.pieces import stations, with_roots_taken, without_kinks
from derive.proof.analysis.slopes import derivative
from derive.proof.conditions import ORDERS, symbols_of
from derive.proof.domain import Domain, between, within
from derive.proof.edges import STEPS, holds_any, parts
from derive.proof.outside import ask_sympy, opened, with_signs
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import proves_sign, sign_of
from derive.proof.prover.signsets import ANY, NONNEGATIVE, POSITIVE, SIGNS_OF
from derive.proof.verdict import Proof
from derive.runtime.budget import Deadline

REPEATED = (sp.Integral, sp.Sum, sp.Product)
OPERATIONS = (sp.Derivative, sp.Subs, *REPEATED)
_MOST_TERMS = 400
_KINKS = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, sp.Piecewise)
_NO_NUMBER = (sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Limit, sp.AccumBounds)


class Calculus:
    """What it cannot work out it leaves standing.

    `proof` says whose word its results rest on, and `needs_samples` whether they count only where values back them.
    """

    def __init__(self, deadline: Deadline, *, integrates: bool = True, claimed: sp.Expr | None = None) -> None:
        self._deadline, self._integrates, self._claimed = deadline, integrates, claimed
        self._done: dict[tuple[sp.Basic, tuple[Boolean, ...]], sp.Basic] = {}
        self.proof = Proof.PROVER
        self.needs_samples = False
        self.assumes: list[Boolean] = []

    def worked_out(self, expression: sp.Basic, domain: Domain) -> sp.Basic:
        if not holds_any(expression, *OPERATIONS):
            return expression
        key = (expression, domain.conditions)
        if key not in self._done:
            self._deadline.check()
            self._done[key] = self._work(expression, domain)
        return self._done[key]

    def _work(self, part: sp.Basic, domain: Domain) -> sp.Basic:
        if isinstance(part, Named):
            done = self.worked_out(part.meaning, domain)
            return part if done == part.meaning else done
        if isinstance(part, REPEATED):
            return self._repeated(part, domain)
        if isinstance(part, sp.Derivative):
            if not all(x.is_Symbol and count.is_Integer and count <= 30 for x, count in part.variable_count):
                return part
            return self._slope(part, self.worked_out(part.expr, domain))
        if isinstance(part, sp.Subs):
            inner = self.worked_out(part.expr, Domain())
            if inner.has(sp.Derivative):
                if isinstance(inner, REPEATED):
                    self.proof = Proof.SYMPY  # It carries out the integral or the sum as well.
                return sp.Subs(inner, part.variables, part.point).doit(deep=False)
            return substitute(inner, dict(zip(part.variables, part.point, strict=True)))
        return rebuilt(part, [self.worked_out(each, domain) for each in part.args])

    def _slope(self, part: sp.Derivative, slope: sp.Expr) -> sp.Expr:
        """sympy differentiates under a sum or an integral, and does not ask whether it may."""
        moving = [each for each in parts(slope) if isinstance(each, REPEATED) and symbols_of(each) & {*part.variables}]
        if any(_has_moving_jump(each, part) for each in moving):
            return part
        if any(map(_is_endless, moving)):
            self.proof, self.needs_samples = Proof.SYMPY, True
        for x in part.variables:
            self._deadline.check()
            slope = derivative(slope, x)
        return part if moving and slope.has(sp.zoo, sp.nan) else slope

    def _repeated(self, part: sp.Integral | sp.Sum | sp.Product, domain: Domain) -> sp.Expr:
        *inner_limits, (x, *ends) = part.limits
        body = part.func(part.function, *inner_limits) if inner_limits else part.function
        if len(ends) != 2:
            return part
        low, high = (self.worked_out(end, domain) for end in ends)
        if isinstance(part, sp.Integral):
            found = self._integral(body, x, low, high, domain) if self._integrates else None
        elif (high - low).is_Integer and high - low < _MOST_TERMS:
            terms = (self.worked_out(substitute(body, {x: low + k}), domain) for k in range(high - low + 1))
            found = (sp.Add if isinstance(part, sp.Sum) else sp.Mul)(*terms)
        elif self._integrates and runs_upwards(low, high, domain, self._deadline):
            found = self._series(part.func, body, x, low, high, domain)
        else:
            found = None
        return part if found is None else found

    def _integral(self, body: sp.Expr, old: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain) -> sp.Expr | None:
        if self._rises(low, high, domain):
            return self._upwards(body, old, low, high, domain)
        if self._rises(high, low, domain):
            return self._upwards(-body, old, high, low, domain)
        if low.is_infinite or high.is_infinite:
            return None
        return self._upwards(body, old, low, high, domain, straight=True)

    def _rises(self, low: sp.Expr, high: sp.Expr, domain: Domain) -> bool:
        if low.is_infinite or high.is_infinite:
            return bool(low == -sp.oo or high == sp.oo)
        real = all(end.is_real or proves_sign(end, ANY, domain, self._deadline) for end in (low, high))
        return real and bool(
            (high - low).is_nonnegative or proves_sign(high - low, NONNEGATIVE, domain, self._deadline)
        )

    def _upwards(
        self, body: sp.Expr, old: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain, straight: bool = False
    ) -> sp.Expr | None:
        """With `straight`, the order of the ends is unknown, and the path is the line between them."""
        deadline = self._deadline
        fact = "real" if straight or not low.is_nonnegative else "positive" if low.is_positive else "nonnegative"
        x = sp.Dummy(old.name, **{fact if not straight or (low.is_real and high.is_real) else "complex": True})
        inside = domain if straight else within(domain, *between(x, low, high, closed=False))
        integrand = opened(self.worked_out(substitute(body, {old: x}), inside), x)
        fixed, moving = integrand.as_independent(x, as_Add=False)
        moving = moving if straight else with_roots_taken(moving, x, inside, deadline)
        if not straight and holds_any(moving, *_KINKS):
            moving = without_kinks(moving, x, inside, deadline)
            has_kink = any(x in symbols_of(each) for each in moving.atoms(*_KINKS))
            if has_kink and len(ends := stations(moving, x, low, high, domain, deadline)) > 2:
                pieces = [self._upwards(moving, x, *piece, domain) for piece in pairwise(ends)]
                return None if None in pieces else fixed * sp.Add(*pieces)
        if not straight and (found := to_infinity(moving, x, low, high, domain, deadline, self.assumes)) is not None:
            return fixed * found
        # A value that is claimed for every limit is itself an antiderivative.
        free = [(end, way) for end, way in ((high, 1), (low, -1)) if end.is_Symbol and end not in symbols_of(integrand)]
        guesses = [way * substitute(self._claimed, {end: x}) / fixed for end, way in free if self._claimed is not None]
        for primitive, sure in candidates(moving, x, guesses, deadline):
            if not sure and not proves_equal(derivative(primitive, x), moving, inside, deadline):
                continue
            is_bounded = not (low.is_infinite or high.is_infinite)
            if is_bounded and self._is_unbroken(primitive, x, low, high, domain, straight):
                return fixed * (substitute(primitive, {x: high}) - substitute(primitive, {x: low}))
            if not straight:
                ends = stations(primitive, x, low, high, domain, deadline) if primitive.has(sp.tan) else [low, high]
                pieces = [self._by_limits(primitive, x, *piece, domain) for piece in pairwise(ends)]
                if None not in pieces:
                    return fixed * sp.Add(*pieces)
        return None

    def _by_limits(
        self, primitive: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain
    ) -> sp.Expr | None:
        if not is_continuous(primitive, x, within(domain, *between(x, low, high)), self._deadline):
            return None
        top, bottom = (self._end(primitive, x, end, way, domain) for end, way in ((high, -1), (low, 1)))
        return None if top is None or bottom is None else top - bottom

    def _is_unbroken(
        self, primitive: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain, straight: bool
    ) -> bool:
        if straight:
            share = sp.Dummy("s", nonnegative=True)
            primitive = substitute(primitive, {x: low * (1 - share) + high * share})
            x, low, high = share, sp.S.Zero, sp.S.One
        return is_continuous(primitive, x, within(domain, *between(x, low, high, closed=True)), self._deadline)

    def _end(self, primitive: sp.Expr, x: sp.Symbol, end: sp.Expr, way: int, domain: Domain) -> sp.Expr | None:
        """The limit of an antiderivative at an end of its range."""
        if end.is_infinite and all(self._dies_away(term, x, -way, domain) for term in sp.Add.make_args(primitive)):
            return sp.S.Zero
        signed, meanings = with_signs(primitive, x, lambda part: sign_of(part, domain, self._deadline))
        value = ask_sympy(_limit, x, signed, x, end, way, deadline=self._deadline)
        self.needs_samples = True
        if value is None or value.has(*_NO_NUMBER):
            return None
        self.proof = Proof.SYMPY
        return value.xreplace(meanings)

    def _dies_away(self, term: sp.Expr, x: sp.Symbol, direction: int, domain: Domain) -> bool:
        """Whether it is a polynomial times an exponential that decays in this direction."""
        factors = sp.Mul.make_args(term)
        rate = sp.Add(*(each.args[0].diff(x) for each in factors if isinstance(each, sp.exp)))
        plain = all(isinstance(each, sp.exp) or x not in symbols_of(each) or each.is_polynomial(x) for each in factors)
        decay = -direction * sp.re(rate, evaluate=False)
        return plain and x not in symbols_of(rate) and proves_sign(decay, POSITIVE, domain, self._deadline)

    def _series(
        self,
        kind: type[sp.Sum | sp.Product],
        body: sp.Expr,
        old: sp.Symbol,
        low: sp.Expr,
        high: sp.Expr,
        domain: Domain,
    ) -> sp.Expr | None:
        deadline = self._deadline
        k = sp.Dummy(old.name, integer=True, **({"nonnegative": True} if low.is_nonnegative else {}))
        inside = within(domain, *between(k, low, high, closed=True)) if holds_any(body, sp.Sum, sp.Product) else domain
        term = opened(self.worked_out(substitute(body, {old: k}), inside), k)
        if not all(runs_upwards(*ends, inside, deadline) for ends in ranges_in(term)):
            return None
        following = substitute(term, {k: k + 1})
        if kind is sp.Sum and high == sp.oo and low != -sp.oo:
            first = substitute(term, {k: low})
            ratio = substitute(following, {k: low}) / first
            if not ratio.has(*_NO_NUMBER) and proves_equal(following, ratio * term, domain, deadline):
                if not proves_sign(1 - ratio * sp.conjugate(ratio, evaluate=False), POSITIVE, domain, deadline):
                    self.needs_samples = True
                    self.assumes.append(sp.Lt(sp.Abs(ratio, evaluate=False), 1, evaluate=False))
                return first / (1 - ratio)
            if (found := decaying_sum(term, k, low, domain, deadline)) is not None:
                return found
        if kind is sp.Sum and low == 0 and (choose := sp.binomial(high, k)) in sp.Mul.make_args(term):
            rest = term / choose
            first, second, following = (substitute(rest, {k: each}) for each in (sp.S.Zero, sp.S.One, k + 1))
            if first != 0 and high.is_nonnegative and proves_equal(following * first, rest * second, domain, deadline):
                return first * (1 + second / first) ** high
        if kind is sp.Sum and high != sp.oo and low != -sp.oo:
            n = sp.Dummy("n", integer=True, nonnegative=True)
            total = ask_sympy(_generic_total, k, term, k, low, low + n - 1, deadline=deadline)
            if total is not None and divides_safely(total, domain, deadline):
                step = substitute(total, {n: n + 1}) - total - substitute(term, {k: low + n})
                if all(
                    proves_equal(each, sp.S.Zero, domain, deadline)
                    for each in (step, substitute(total, {n: sp.S.Zero}))
                ):
                    return substitute(total, {n: high - low + 1})
        found = ask_sympy(_done, k, kind(term, (k, low, high)), deadline=deadline)
        if found is None:
            return None
        self.proof, self.needs_samples = Proof.SYMPY, True
        return found.replace(_is_conditional, lambda part: self._granted(part, domain))

    def _granted(self, conditional: sp.Piecewise, domain: Domain) -> sp.Expr:
        """The sum where it converges. That condition is assumed, unless the domain implies it."""
        value, condition = conditional.args[0]
        for each in sp.ordered(sp.And.make_args(condition)):
            is_order = isinstance(each, ORDERS)
            if not (is_order and proves_sign(each.lhs - each.rhs, SIGNS_OF[each.rel_op], domain, self._deadline)):
                self.assumes.append(each)
        return value


def _is_endless(part: sp.Basic) -> bool:
    return isinstance(part, REPEATED) and any(limit.has(sp.oo, -sp.oo) for limit in part.limits)


def _has_moving_jump(repeated: sp.Expr, slope: sp.Derivative) -> bool:
    """Whether Leibniz's rule would miss what a step in the integrand adds as it moves."""
    kinds = (*STEPS, sp.arg, sp.atan2, *(_KINKS if slope.derivative_count > 1 else ()))
    steps = (symbols_of(each) for each in parts(repeated.function) if isinstance(each, kinds))
    return isinstance(repeated, sp.Integral) and any(
        each & {*slope.variables} and each & {*repeated.variables} for each in steps
    )


def _is_conditional(part: sp.Basic) -> bool:
    """As sympy writes a series that converges under one condition."""
    is_pair = isinstance(part, sp.Piecewise) and len(part.args) == 2
    return is_pair and part.args[1].expr.has(sp.Sum) and sp.oo in parts(part.args[1].expr)


def _limit(expression: sp.Expr, x: sp.Symbol, point: sp.Expr, way: int) -> sp.Expr:
    return sp.limit(expression, x, point, "+" if way > 0 else "-")


def _generic_total(term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr | None:
    total = sp.summation(term, (k, low, high))
    total = total.replace(lambda part: isinstance(part, sp.Piecewise), lambda part: part.args[-1].expr)
    return None if total.has(sp.Sum) else total


def _done(repeated: sp.Expr) -> sp.Expr | None:
    found = repeated.doit()
    return None if found == repeated or (found.has(*_NO_NUMBER[:4]) and not found.has(sp.Piecewise)) else found
