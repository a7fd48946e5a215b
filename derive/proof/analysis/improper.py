"""Integrals and sums to infinity that need no antiderivative: Euler's, Dirichlet's, and those by residues."""

from contextlib import suppress

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.numeric.named import substitute
from derive.proof.analysis.antiderivatives import OtherKind, waves_of
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.outside import ask_sympy
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import proves_sign, sign_of
from derive.proof.prover.signsets import NONPOSITIVE, NONZERO, POSITIVE
from derive.runtime.budget import Deadline

_HIGHEST_DEGREE = 12


def to_infinity(
    integrand: sp.Expr,
    x: sp.Symbol,
    low: sp.Expr,
    high: sp.Expr,
    domain: Domain,
    deadline: Deadline,
    assumes: list[Boolean],
) -> sp.Expr | None:
    """The integral from 0 or -oo to oo, or None. `assumes` gains the conditions that it needs."""
    if high != sp.oo or low not in (0, -sp.oo):
        return None
    t, u = sp.Dummy(positive=True), sp.Dummy(real=True)
    sides = [substitute(integrand, {x: way * t}) for way in ((1, -1) if low else (1,))]
    with suppress(OtherKind):
        return sp.Add(*(_by_gamma(each, t, domain, deadline) for each in sides))
    with suppress(OtherKind):
        value = sp.Add(*(_by_finite_parts(each, t, domain, deadline) for each in sides))
        rates = (
            sp.factor(rate).as_independent(*symbols_of(rate))[1]
            for _, rate in waves_of(sides[0], t)
            if rate.free_symbols
        )
        doubtful = dict.fromkeys(each for each in rates if not proves_sign(each, NONZERO, domain, deadline))
        assumes += [sp.Ne(each, 0, evaluate=False) for each in doubtful]
        return value
    whole, mirrored = (substitute(integrand, {x: each}) for each in (u, -u))
    with suppress(OtherKind):
        if low or proves_equal(whole, mirrored, domain, deadline):
            return _by_residues(whole, u, domain, deadline) / (1 if low else 2)
    return None


def decaying_sum(term: sp.Expr, k: sp.Symbol, first: sp.Expr, domain: Domain, deadline: Deadline) -> sp.Expr | None:
    """The sum to oo of powers times falling exponentials, by differentiating the geometric series; or None."""
    with suppress(OtherKind):
        waves, r = waves_of(term, k), sp.Dummy()
        if all(
            n.is_Integer and 0 <= n <= _HIGHEST_DEGREE and sign_of(sp.re(rate, evaluate=False), domain, deadline) == -1
            for n, rate in waves
        ):
            geometric = sp.exp(r * first) / (1 - sp.exp(r))
            return sp.Add(*(size * geometric.diff(r, n).xreplace({r: rate}) for (n, rate), size in waves.items()))
    return None


def _by_gamma(integrand: sp.Expr, t: sp.Symbol, domain: Domain, deadline: Deadline) -> sp.Expr:
    """Sums of t**p * exp(-c*t**q)."""
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(integrand, deep=False)):
        size, moving = term.as_independent(t, as_Add=False)
        factors = sp.Mul.make_args(moving)
        powers = [each.as_base_exp()[1] for each in factors if each.as_base_exp()[0] == t]
        exponents = [each.args[0] for each in factors if isinstance(each, sp.exp)]
        rate, shape = sp.factor_terms(-sp.Add(*exponents)).as_independent(t, as_Add=False)
        (base, q), p = shape.as_base_exp(), sp.Add(*powers) + 1
        if base != t or len(powers) + len(exponents) < len(factors) or t in symbols_of(p + q):
            raise OtherKind
        if not all(proves_sign(each, POSITIVE, domain, deadline) for each in (rate, q, p)):
            raise OtherKind
        total += size * sp.gamma(p / q) / (q * rate ** (p / q))
    return total


def _by_finite_parts(integrand: sp.Expr, t: sp.Symbol, domain: Domain, deadline: Deadline) -> sp.Expr:
    """Sums of exp(k*t)/t**n. Each diverges at 0, but if those parts cancel, the finite parts add up to the whole."""
    waves = [(-n, rate, size) for (n, rate), size in waves_of(integrand, t).items()]
    if not waves or not all(n.is_Integer and int(rate == 0) < n <= _HIGHEST_DEGREE for n, rate, _ in waves):
        raise OtherKind
    for rate in dict.fromkeys(rate for _, rate, _ in waves if rate != 0):
        if not (rate.is_imaginary or proves_sign(sp.re(rate, evaluate=False), NONPOSITIVE, domain, deadline)):
            raise OtherKind
    for m in range(1, max(n for n, _, _ in waves) + 1):
        pole = sp.Add(*(size * rate ** (n - m) / sp.factorial(n - m) for n, rate, size in waves if n >= m))
        if not proves_equal(pole, sp.S.Zero, domain, deadline):
            raise OtherKind
    return sp.Add(
        *(
            size * rate ** (n - 1) / sp.factorial(n - 1) * (sp.harmonic(n - 1) - sp.log(-rate))
            for n, rate, size in waves
            if rate != 0
        )
    )


def _by_residues(integrand: sp.Expr, x: sp.Symbol, domain: Domain, deadline: Deadline) -> sp.Expr:
    """Sums of x**n * exp(I*w*x), over a polynomial with no real zero. By Jordan's lemma the arc adds nothing."""
    factors = sp.Mul.make_args(integrand)
    below = sp.Mul(*(1 / each for each in factors if x in symbols_of(each) and (1 / each).is_polynomial(x)))
    above = sp.Mul(*(each for each in factors if x not in symbols_of(each) or not (1 / each).is_polynomial(x)))
    waves = waves_of(above, x)
    if not (found := x in symbols_of(below) and ask_sympy(_factored, x, below, x, deadline=deadline)):
        raise OtherKind
    lead, *poles = found
    halves = [sign_of(sp.im(pole, evaluate=False), domain, deadline) for pole, _ in poles]
    if None in halves or not proves_equal(below, lead * sp.Mul(*((x - p) ** m for p, m in poles)), domain, deadline):
        raise OtherKind
    total = sp.S.Zero
    for (n, rate), size in waves.items():
        half = 1 if rate == 0 else sign_of(rate / sp.I, domain, deadline)
        if not (half and n.is_Integer and 0 <= n < sum(m for _, m in poles) - (rate == 0)):
            raise OtherKind
        for pole, m in (each for each, side in zip(poles, halves, strict=True) if side == half):
            rest = x**n * sp.exp(rate * x) / sp.Mul(*((x - p) ** k for p, k in poles if p != pole))
            residue = rest.diff(x, m - 1).xreplace({x: pole}) / sp.factorial(m - 1)
            total += 2 * sp.pi * sp.I * half * size * residue / lead
    return total


def _factored(polynomial: sp.Expr, x: sp.Symbol) -> sp.Tuple | None:
    """Its leading coefficient, then each zero with its multiplicity."""
    poly = sp.Poly(polynomial, x)
    if poly.degree() > _HIGHEST_DEGREE:
        return None
    zeros = sp.roots(poly, cubics=False, quartics=False)
    return sp.Tuple(poly.LC(), *(sp.Tuple(each, zeros[each]) for each in sp.ordered(zeros)))
