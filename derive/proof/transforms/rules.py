"""The transform of a signal, as the sum of those of its parts. Its variable is real, and other symbols are positive."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from derive.proof.transforms.signals import IMPULSE, Mode, NoRule, Piece, impulses, line_of, modes, pieces

_HIGHEST_POWER = 30


def laplace(signal: sp.Expr, t: sp.Symbol, s: sp.Expr, *, is_two_sided: bool = False) -> sp.Expr:
    """One that is one-sided takes in an impulse at 0."""
    found, rest = impulses(signal, t, is_discrete=False)
    parts = list(pieces(rest, t, -sp.oo if is_two_sided else sp.S.Zero, sp.oo, is_discrete=False))
    _demand_a_strip(parts, t, lambda mode: sp.re(mode.rate))
    weights = (weight * sp.exp(-s * place) for place, weight in _reached(found, is_two_sided))
    return sp.Add(*weights, _total(parts, t, partial(_integral_from, s=s)))


def z_transform(signal: sp.Expr, n: sp.Symbol, z: sp.Symbol, *, is_two_sided: bool = False) -> sp.Expr:
    found, rest = impulses(signal, n, is_discrete=True)
    parts = list(pieces(rest, n, -sp.oo if is_two_sided else sp.S.Zero, sp.oo, is_discrete=True))
    _demand_a_strip(parts, n, lambda mode: abs(mode.ratio))
    weights = (weight * z**-place for place, weight in _reached(found, is_two_sided))
    return sp.Add(*weights, _total(parts, n, partial(_sum_from, z=z)))


def fourier(signal: sp.Expr, t: sp.Symbol, omega: sp.Expr) -> sp.Expr:
    """The integral of the signal times e^(−iωt). The signal must die away at both ends."""
    size, shape = signal.as_independent(t, as_Add=False)
    if isinstance(shape, sp.exp) and shape.exp.is_polynomial(t) and sp.degree(shape.exp, t) == 2:
        a, b, c = sp.Poly(shape.exp, t).all_coeffs()
        if a.is_negative:
            return size * sp.sqrt(-sp.pi / a) * sp.exp(c - (b - sp.I * omega) ** 2 / (4 * a))
    for piece in pieces(impulses(signal, t, is_discrete=False)[1], t, -sp.oo, sp.oo, is_discrete=False):
        for rate in (sp.re(mode.rate) for mode in modes(piece.formula, t)):
            if (piece.high == sp.oo and not rate.is_negative) or (piece.low == -sp.oo and not rate.is_positive):
                raise NoRule
    return laplace(signal, t, sp.I * omega, is_two_sided=True)


def sifted(total: sp.Integral | sp.Sum) -> sp.Expr:
    """An integral or a sum of impulses: the weights of those that lie inside its range."""
    x, low, high = total.limits[0]
    found, rest = impulses(total.function, x, is_discrete=False)
    if len(total.limits) > 1 or rest != 0 or not (high - low).is_extended_positive:
        raise NoRule
    if isinstance(total, sp.Sum):
        lines = (line_of(each.args[0], x) for each in total.atoms(IMPULSE))
        if any(abs(slope) != 1 or not start.as_poly(x, *start.free_symbols).domain.is_ZZ for slope, start in lines):
            raise NoRule
    if (low, high) == (-sp.oo, sp.oo):
        return sp.Add(*(weight for _, weight in found))
    if not all(place.is_comparable and place not in (low, high) for place, _ in found):
        raise NoRule
    return sp.Add(*(weight for place, weight in found if low < place < high))


def has_a_past(signal: sp.Expr, x: sp.Symbol, *, is_discrete: bool) -> bool:
    """Whether it switches, or has an impulse, before 0, or is switched off there. It may then be meant as two-sided."""
    found, rest = impulses(signal, x, is_discrete=is_discrete)
    parts = (each for each in pieces(rest, x, -sp.oo, sp.oo, is_discrete=is_discrete) if each.formula != sp.nan)
    return any(place.is_negative for place, _ in found) or any(
        piece.high.is_nonpositive or piece.low.is_negative for piece in parts
    )


def divergence(signal: sp.Expr, x: sp.Symbol, at: sp.Symbol, *, is_discrete: bool, is_two_sided: bool) -> list[sp.Expr]:
    """The transform diverges `at` an s or a z where one of these is positive."""
    rest = impulses(signal, x, is_discrete=is_discrete)[1]
    return [
        sign * (abs(mode.ratio) - abs(at) if is_discrete else sp.re(mode.rate) - sp.re(at))
        for piece in pieces(rest, x, -sp.oo if is_two_sided else sp.S.Zero, sp.oo, is_discrete=is_discrete)
        for sign, end in ((1, piece.high), (-1, piece.low))
        if end.is_infinite
        for mode in modes(piece.formula, x)
    ]


def _reached(found: list[tuple[sp.Expr, sp.Expr]], is_two_sided: bool) -> list[tuple[sp.Expr, sp.Expr]]:
    if any(place.is_negative is None for place, _ in found) and not is_two_sided:
        raise NoRule
    return [(place, weight) for place, weight in found if is_two_sided or not place.is_negative]


def _demand_a_strip(parts: list[Piece], x: sp.Symbol, growth: Callable[[Mode], sp.Expr]) -> None:
    """The ends of a two-sided signal must converge somewhere together."""
    past = [growth(mode) for piece in parts if piece.low == -sp.oo for mode in modes(piece.formula, x)]
    future = [growth(mode) for piece in parts if piece.high == sp.oo for mode in modes(piece.formula, x)]
    if not all((one - other).is_positive for one in past for other in future):
        raise NoRule


def _total(parts: list[Piece], x: sp.Symbol, tail: Callable[[Mode, sp.Expr], sp.Expr]) -> sp.Expr:
    """A piece is the tail from its start less the tail from its end. An infinite end adds nothing."""
    return sp.Add(
        *(
            sign * tail(mode, end)
            for piece in parts
            for mode in modes(piece.formula, x)
            for sign, end in ((1, piece.low), (-1, piece.high))
            if not end.is_infinite
        )
    )


def _integral_from(mode: Mode, start: sp.Expr, s: sp.Expr) -> sp.Expr:
    decay, power = s - mode.rate, mode.power
    if power.is_Integer and 0 <= power <= _HIGHEST_POWER:
        terms = (sp.ff(power, k) * start ** (power - k) / decay ** (k + 1) for k in range(int(power) + 1))
        return mode.size * sp.exp(sp.expand(-decay * start)) * sp.Add(*terms)
    if start != 0 or power.is_Integer or not (power + 1).is_positive or s.has(sp.I):
        raise NoRule
    return mode.size * sp.gamma(power + 1) / decay ** (power + 1)


def _sum_from(mode: Mode, start: sp.Expr, z: sp.Symbol) -> sp.Expr:
    if not (mode.power.is_Integer and 0 <= mode.power <= _HIGHEST_POWER // 5):
        raise NoRule
    w = sp.Dummy()
    total = w**start / (1 - w)
    for _ in range(int(mode.power)):
        total = sp.factor(w * total.diff(w))
    return mode.size * total.xreplace({w: mode.ratio / z})
