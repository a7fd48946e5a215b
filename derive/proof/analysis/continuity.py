"""Proofs that an expression is continuous as one real variable runs through a domain."""

from collections.abc import Iterator

import sympy as sp

from derive.numeric.named import Named
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import parts
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import ANY, NONNEGATIVE, NONZERO, POSITIVE, Signs
from derive.runtime.budget import Deadline

_EVERYWHERE = (
    *(sp.Symbol, sp.Add, sp.Mul, Named, sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.sinc, sp.erf, sp.erfc, sp.Si),
    *(sp.Abs, sp.re, sp.im, sp.conjugate, sp.Max, sp.Min),
)
_DIVISORS = {
    sp.tan: sp.cos,
    sp.sec: sp.cos,
    sp.cot: sp.sin,
    sp.csc: sp.sin,
    sp.tanh: sp.cosh,
    sp.sech: sp.cosh,
    sp.coth: sp.sinh,
    sp.csch: sp.sinh,
}


def is_continuous(expression: sp.Expr, x: sp.Symbol, domain: Domain, deadline: Deadline) -> bool:
    """For all but exceptional values of the other symbols; a whole number is never exceptional."""
    for part in parts(expression):
        matters = x in symbols_of(part) or (part.is_Pow and any(each.is_integer for each in symbols_of(part.base)))
        plain = isinstance(part, _EVERYWHERE) or (part.is_Pow and _is_entire(part, x))
        if matters and not plain and not any(proves_sign(*need, domain, deadline) for need in _needs(part, x)):
            return False
    return True


def divides_safely(expression: sp.Expr, domain: Domain, deadline: Deadline, *, by_whole_only: bool = False) -> bool:
    """Whether no choice of whole numbers makes a divisor zero. A continuous symbol may excuse it, if asked."""
    divisors = (part.base for part in parts(expression) if part.is_Pow and part.exp.is_negative)
    counts = all if by_whole_only else any
    return all(
        proves_sign(each, NONZERO, domain, deadline)
        for each in divisors
        if symbols_of(each) and counts(symbol.is_integer for symbol in symbols_of(each))
    )


def _is_entire(power: sp.Pow, x: sp.Symbol) -> bool:
    if x not in symbols_of(power.base):
        return not power.exp.is_negative
    return bool(power.exp.is_integer and power.exp.is_nonnegative)


def _needs(part: sp.Basic, x: sp.Symbol) -> Iterator[tuple[sp.Expr, Signs]]:
    """Facts of which any one makes the part continuous wherever its arguments are."""
    inner = part.args[0] if part.args else part
    if part.is_Pow:
        if part.exp.is_integer or x not in symbols_of(inner):
            yield inner, NONZERO
        elif part.exp.is_positive:
            yield inner, ANY
        else:
            yield from _off_the_cut(inner)
    elif part.func in _DIVISORS:
        yield _DIVISORS[part.func](inner), NONZERO
    elif isinstance(part, sp.log | sp.arg | sp.sign):
        yield from _off_the_cut(inner)
    elif isinstance(part, sp.atan2):
        yield from _off_the_cut(part.args[1] + sp.I * inner)
    elif isinstance(part, sp.atan | sp.asinh | sp.asin | sp.acos | sp.acosh):
        yield inner, ANY
    elif isinstance(part, sp.atanh | sp.elliptic_k):
        yield 1 - inner**2, POSITIVE
    elif isinstance(part, sp.acoth):
        yield inner**2 - 1, POSITIVE
    elif isinstance(part, sp.LambertW) and len(part.args) == 1:
        yield inner, NONNEGATIVE
    elif isinstance(part, sp.besselj | sp.besseli | sp.bessely | sp.besselk) and x not in symbols_of(inner):
        entire = inner.is_integer and isinstance(part, sp.besselj | sp.besseli)
        yield (sp.S.One if entire else part.args[1]), POSITIVE


def _off_the_cut(z: sp.Expr) -> Iterator[tuple[sp.Expr, Signs]]:
    yield z, POSITIVE
    yield -z, POSITIVE
    yield sp.re(z, evaluate=False), POSITIVE
    yield sp.im(z, evaluate=False), NONZERO
