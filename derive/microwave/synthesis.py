"""Exact multisection quarter-wave transformers, with no small-reflection approximation.

N lossless TEM sections of length θ between the resistances 1 and `ratio` have the power-loss ratio 1 + Q(cos θ)², and
the design chooses the polynomial Q. In the delay z = exp(-2jθ) the reflection is a quotient of two polynomials, whose
roots are known in closed form: Q = 0 for the numerator and Q = ±j for the denominator. Its value at z = 0 is the first
echo, which is the reflection of the first step alone. Taking that step off leaves the same problem with one section
fewer.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Abs, Expr, I, ImmutableMatrix, Rational, S, acos, asinh, chebyshevt, cos, exp, pi, re, sqrt

from derive.errors import InputError
from derive.language import Reason
from derive.microwave import lines, matching
from derive.microwave.law import law
from derive.model.values.value import Value
from derive.numeric.digits import certify_all, holds
from derive.numeric.named import define

# The formulas nest ever deeper with N, and Python's stack is finite.
MOST_SECTIONS = 32

Series = list[Expr]


@dataclass(frozen=True)
class Transformer:
    """The impedances of the sections over that of the feed, from the feed to the load, as exact formulas."""

    sections: tuple[Expr, ...]

    def evaluate(self, digits: int = 15) -> list[Value]:
        """The impedances with certified digits, for a design made from numbers."""
        return [Value.of(number, "") for number in certify_all(self.sections, digits)]


@law
def mismatch(Gamma: Expr) -> Expr:
    """h = Γ/√(1 - Γ²) for a real Γ in (-1, 1), so that the power-loss ratio is 1 + h²."""
    return Gamma / sqrt(lines.absorbed_fraction(Gamma))


@law
def step_mismatch(ratio: Expr) -> Expr:
    """K = (ratio - 1)/(2√ratio): the mismatch of the bare load, and so the value of Q at θ = 0."""
    return (ratio - 1) / (2 * sqrt(ratio))


@law
def network_mismatch(ABCD: ImmutableMatrix, ratio: Expr) -> Expr:
    """Q = (A ratio + B - C ratio - D)/(2√ratio), the reflected over the transmitted wave of a normalised two-port.

    If it has no loss, its power-loss ratio is 1 + |Q|².
    """
    A, B, C, D = ABCD
    return (A * ratio + B - C * ratio - D) / (2 * sqrt(ratio))


@law
def binomial_response(ratio: Expr, N: int, theta: Expr) -> Expr:
    """Q = K cos^N θ, which is as flat at θ = π/2 as N sections allow."""
    return step_mismatch(ratio) * cos(theta) ** matching.section_count(N)


@law
def chebyshev_response(ratio: Expr, Gamma_m: Expr, N: int, theta: Expr) -> Expr:
    """Q = K T_N(sec θ_m cos θ)/T_N(sec θ_m), with which |Γ| ripples up to Γ_m for θ_m ≤ θ ≤ π - θ_m."""
    scale = _scale(ratio, Gamma_m, N)
    return step_mismatch(ratio) * chebyshevt(N, scale * cos(theta)) / chebyshevt(N, scale)


@law
def binomial_bandwidth(ratio: Expr, Gamma_m: Expr, N: int) -> Expr:
    """Δf/f0 of the band in which the binomial transformer has |Γ| ≤ Γ_m, which the bare load must exceed."""
    _check_limit(ratio, Gamma_m)
    return matching.fractional_bandwidth(matching.binomial_edge(step_mismatch(ratio), mismatch(Gamma_m), N))


@law
def chebyshev_bandwidth(ratio: Expr, Gamma_m: Expr, N: int) -> Expr:
    """Δf/f0 of the band in which the Chebyshev transformer has |Γ| ≤ Γ_m, which the bare load must exceed."""
    return matching.fractional_bandwidth(acos(1 / _scale(ratio, Gamma_m, N)))


@law
def binomial(ratio: Expr, N: int) -> Transformer:
    """The N sections with the power-loss ratio 1 + K² cos^2N θ, for any ratio = ZL/Z0 > 0."""
    ratio, N = _checked_ratio(ratio), _checked_count(N)
    size = define("s", Abs(step_mismatch(ratio)) ** Rational(2, N))
    poles = [size * exp(I * pi * Rational(2 * k + 1, N)) for k in range((N + 1) // 2)]
    return _transformer(ratio, N, [S.Zero] * (N // 2), poles)


@law
def chebyshev(ratio: Expr, Gamma_m: Expr, N: int) -> Transformer:
    """The N sections with the power-loss ratio 1 + h² T_N(sec θ_m cos θ)², where h = Γ_m/√(1 - Γ_m²).

    The bare load, with ratio = ZL/Z0, must reflect at least Γ_m > 0.
    """
    ratio, N = _checked_ratio(ratio), _checked_count(N)
    scale = define("sec_theta_m", _scale(ratio, Gamma_m, N))
    depth = define("a", asinh(1 / mismatch(Gamma_m)) / N)
    angles = [pi * Rational(2 * k + 1, 2 * N) for k in range((N + 1) // 2)]
    zeros = [1 / ((scale / cos(angle)) ** 2 - 1) for angle in angles[: N // 2]]
    return _transformer(ratio, N, zeros, [(scale / cos(angle + I * depth)) ** 2 for angle in angles])


def _transformer(ratio: Expr, N: int, zeros: Sequence[Expr], poles: Sequence[Expr]) -> Transformer:
    """The design whose Γ has zeros at these cot²θ, and poles at these sec²θ and their conjugates.

    If N is odd, there is one more zero at θ = π/2, and the last pole is real.
    """
    half = N // 2
    above: Series = [lines.reflection(ratio, 1), *[S.Zero] * half]
    below: Series = [S.One, *[S.Zero] * half]
    # In Richards' variable t = j tan θ = (1 - z)/(1 + z), a pole is a factor 1 + qt with Re q > 0.
    slopes = [define("q", 1 / sqrt(1 - pole)) for pole in poles]
    for zero, q in zip(zeros, slopes[:half], strict=True):
        above = _times(above, _in_delay(S.Zero, zero))
        below = _times(below, _in_delay(2 * re(q), Abs(q) ** 2))
    if N % 2:
        above = _times(above, [S.One, S.One])
        below = _times(below, [1 + re(slopes[-1]), 1 - re(slopes[-1])])

    first, Z = [], S.One
    for n in range(1, half + 1):
        step = define(f"Gamma_{n - 1}", above[0] / below[0])
        Z = define(f"Z_{n}", Z * (1 + step) / define("c", 1 - step), positive=True)
        first.append(Z)
        above, below = _less(above, step, below)[1:], _less(below, step, above)[:-1]
    # A real Q makes the transformer its own dual: Z_n Z_(N+1-n) = ratio.
    return Transformer((*first, *[sqrt(ratio)] * (N % 2), *(ratio / Z for Z in reversed(first))))


def _in_delay(linear: Expr, square: Expr) -> Series:
    """The coefficients in z of (1 + z)² (1 + linear t + square t²)."""
    return [1 + linear + square, 2 - 2 * square, 1 - linear + square]


def _times(series: Series, factor: Series) -> Series:
    """The product, cut to the length of the series."""
    return [
        define("c", sum(factor[k] * series[n - k] for k in range(min(n + 1, len(factor))))) for n in range(len(series))
    ]


def _less(series: Series, weight: Expr, other: Series) -> Series:
    return [define("c", a - weight * b) for a, b in zip(series, other, strict=True)]


def _scale(ratio: Expr, Gamma_m: Expr, N: int) -> Expr:
    _check_limit(ratio, Gamma_m)
    return matching.chebyshev_scale(step_mismatch(ratio), mismatch(Gamma_m), N)


def _checked_count(N: int) -> int:
    if (count := matching.section_count(N)) > MOST_SECTIONS:
        raise InputError(Reason("microwave.many_sections", most=MOST_SECTIONS, sections=format(N)))
    return count


def _checked_ratio(ratio: Expr) -> Expr:
    if _is_negative(ratio) or ratio.is_zero:
        raise InputError(Reason("microwave.bad_ratio", ratio=format(ratio)))
    return ratio


def _check_limit(ratio: Expr, Gamma_m: Expr) -> None:
    bare = Abs(lines.reflection(_checked_ratio(ratio), 1))
    if _is_negative(Gamma_m) or Gamma_m.is_zero:
        raise InputError(Reason("microwave.bad_ripple", ripple=format(Gamma_m)))
    if _is_negative(bare - Gamma_m):
        raise InputError(Reason("microwave.no_band", bare=float(bare), ripple=format(Gamma_m)))


def _is_negative(value: Expr) -> bool:
    """Whether this is a number that is below zero, infinite or not real. Symbols are the caller's to keep in range."""
    return not value.free_symbols and (value.is_real is False or value is S.NaN or holds(value >= 0) is False)
