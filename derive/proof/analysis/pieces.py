"""Cutting the range of an integral where its integrand has a kink or a pole."""

import sympy as sp
from sympy.core.relational import Relational

from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import breaks
from derive.proof.outside import ask_sympy
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import proves_sign, sign_of
from derive.proof.prover.signsets import POSITIVE, SIGNS_OF
from derive.runtime.budget import Deadline

_MOST_STATIONS = 12
_WAVES = (sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh)


def stations(
    integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, domain: Domain, deadline: Deadline
) -> list[sp.Expr]:
    """The ends, and between them the breaks whose order is proved."""

    def is_below(a: sp.Expr, b: sp.Expr) -> bool:
        if a.is_infinite or b.is_infinite:
            return bool((a == -sp.oo and b.is_real) or (b == sp.oo and a.is_real))
        return (b - a).is_positive is not False and proves_sign(b - a, POSITIVE, domain, deadline)

    found = [low, high]
    for place in breaks(integrand, x):
        for k in range(1, len(found) if len(found) < _MOST_STATIONS else 0):
            if is_below(found[k - 1], place) and is_below(place, found[k]):
                found.insert(k, place)
                break
    return found


def without_kinks(integrand: sp.Expr, x: sp.Symbol, domain: Domain, deadline: Deadline) -> sp.Expr:
    """With each kink resolved that is proved to lie outside the domain."""

    def resolved(part: sp.Basic) -> sp.Basic:
        if isinstance(part, Relational):
            for each, truth in ((part, sp.true), (part.negated, sp.false)):
                if proves_sign(each.lhs - each.rhs, SIGNS_OF[each.rel_op], domain, deadline):
                    return truth
        elif isinstance(part, sp.Max | sp.Min):
            if len(part.args) == 2 and (sign := sign_of(part.args[0] - part.args[1], domain, deadline)):
                return part.args[(sign > 0) != isinstance(part, sp.Max)]
        elif sign := sign_of(part.args[0], domain, deadline):
            return sign * part.args[0] if isinstance(part, sp.Abs) else part.func(sign)
        return part

    kinds = (Relational, sp.Max, sp.Min, sp.Abs, sp.sign, sp.Heaviside)
    return integrand.replace(lambda part: isinstance(part, kinds) and x in symbols_of(part), resolved)


def with_roots_taken(integrand: sp.Expr, x: sp.Symbol, domain: Domain, deadline: Deadline) -> sp.Expr:
    """The root of a hidden square, such as an arc length's sqrt(2 - 2*cos(x)), as an absolute value."""
    roots = (each for each in integrand.atoms(sp.Pow) if each.exp.is_Rational and each.exp.q == 2)
    for root in sp.ordered(each for each in roots if each.base.is_Add and each.base.has(x) and each.base.has(*_WAVES)):
        found = ask_sympy(_root_of_square, x, root.base, x, deadline=deadline.share(0.4))
        if found is not None and proves_equal(found**2, root.base, domain, deadline) and found.is_real:
            integrand = integrand.xreplace({root: sp.Abs(found) ** root.exp.p})
    return integrand


def _root_of_square(radicand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    plain = sp.factor(sp.trigsimp(radicand))
    halved = (
        plain.replace(sp.cos, lambda u: 1 - 2 * sp.sin(u / 2) ** 2),
        plain.replace(sp.cos, lambda u: 2 * sp.cos(u / 2) ** 2 - 1),
    )
    for square in (plain, *map(sp.factor, halved)):
        size, moving = square.as_independent(x, as_Add=False)
        powers = [each.as_base_exp() for each in sp.Mul.make_args(moving)]
        if all(exponent.is_even or base == 1 for base, exponent in powers):
            return sp.sqrt(size) * sp.Mul(*(base ** (exponent / 2) for base, exponent in powers))
    return None
