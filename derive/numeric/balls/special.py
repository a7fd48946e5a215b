"""Special functions of balls, kept tight where Arb's own enclosure of a wide ball is too loose to search with."""

from collections.abc import Callable
from functools import lru_cache

from flint import acb, arb, ctx, fmpz

from derive.numeric.balls.arb import UNKNOWN, disc, is_integer, precision

_FAR = 100


def of_modest(limit: int, function: Callable[..., acb]) -> Callable[..., acb]:
    """Refuse a first argument so large that Arb, which cannot be interrupted, would work for minutes."""
    return lambda first, *rest: function(first, *rest) if first.abs_upper() <= limit else UNKNOWN


def atan(z: acb) -> acb:
    return acb(0, z.imag.atanh()) if z.real.is_zero() and abs(z.imag) < 1 else z.atan()


def lambert(z: acb, branch: acb) -> acb:
    return z.lambertw(branch.unique_fmpz()) if is_integer(branch) else UNKNOWN


def binomial(n: acb, k: acb) -> acb:
    if is_integer(k):
        if k.real < 0:
            return acb(0)
        if k.real < 10_000:
            return (n - k + 1).rising(k) / (k + 1).gamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def bessel(kind: str, order: acb, z: acb) -> acb:
    """J, Y, I or K. Their series cancel, which would multiply the radius of z by exp(|z|)."""
    if z.is_exact() or not (order.imag.is_zero() and z.imag.is_zero()):
        return _bessel(kind, order, z)
    x = z.real
    if kind == "j" and (is_integer(order) or (order.real >= 1 and x > 0)):
        steepest = arb(1)
    elif not x > 0 or (kind == "i" and not order.real >= 0):
        return _bessel(kind, order, z)
    elif kind in "ik":  # monotonic
        return _bessel(kind, order, acb(x.lower())).union(_bessel(kind, order, acb(x.upper())))
    else:
        steepest = _modulus(abs(order) + 1, x.lower())
    centred = _bessel(kind, order, z.mid()) + arb(0, (steepest * x.rad()).upper())
    if kind == "j" and abs(x) < abs(order) + 1:  # J is tiny here, and its series is the tighter.
        direct = _bessel(kind, order, z)
        return direct if direct.rad() < centred.rad() else centred
    return centred


def _modulus(order: arb, x: arb) -> arb:
    """A bound on J and Y from x on, up to this order: J² + Y² falls with x and rises with the order (Nicholson)."""
    if x > order * 1.125:
        return (2 / (arb.pi() * (x * x - order * order).sqrt())).sqrt()
    with precision(40):
        return abs(_bessel("y", acb(order), acb(x))) + 1


def _bessel(kind: str, order: acb, z: acb) -> acb:
    if is_integer(order) and z.is_exact() and z.imag.is_zero():  # A search for roots asks again and again.
        return _remembered(kind, int(order.unique_fmpz()), z.real.man_exp(), ctx.prec)
    return _computed(kind, order, z)


@lru_cache(maxsize=256)
def _remembered(kind: str, order: int, x: tuple[fmpz, fmpz], bits: int) -> acb:
    return _computed(kind, acb(order), acb(arb(x)))


def _computed(kind: str, order: acb, z: acb) -> acb:
    size = z.abs_upper()
    if (
        (kind == "k" or (kind == "y" and is_integer(order)))
        and order.imag.is_zero()
        and order.real > _FAR / 5
        and z.imag.is_zero()
        and z.real > _FAR
    ):
        return _by_recurrence(kind, order, z)
    by_series = size < ctx.prec + abs(order) ** 2 and size < 20_000
    with precision(ctx.prec + (int((3 if kind == "k" else 1.5) * float(size)) if by_series else 0)):
        value = getattr(z, f"bessel_{kind}")(order)
    is_real = order.imag.is_zero() and z.imag.is_zero() and z.real > 0
    return acb(value.real) if is_real else value


def _by_recurrence(kind: str, order: acb, x: acb) -> acb:
    """Far out, Arb's series for a high order takes minutes. Each step upwards may cost Y two bits."""
    steps = int(float(order.real))
    with precision(ctx.prec + 20 + 2 * steps * (kind == "y")):
        base = order - steps
        low, high = (_computed(kind, base + n, x) for n in (0, 1))
        for n in range(1, steps):
            low, high = high, 2 * (base + n) / x * high + (low if kind == "k" else -low)
    return high


def hyp0f1(b: acb, z: acb) -> acb:
    """For b = 1/2, 3/2, ... this is cosh(2√z), sinh(2√z)/(2√z) and so on."""
    if not is_integer(b - 0.5) or not b.real > 0 or (b.real > 2 and z.abs_lower() < 1):
        return z.hypgeom_0f1(b)
    if b.real > 2:
        return (b - 1) * (b - 2) * (hyp0f1(b - 2, z) - hyp0f1(b - 1, z)) / z
    angle = 2 * (-z).sqrt()
    value = angle.cos() if b.real < 1 else angle.sinc()
    return acb(value.real) if z.imag.is_zero() else value


def ellipk(m: acb) -> acb:
    if m.imag.is_zero() and m.real.upper() < 1 and m.rel_accuracy_bits() < 30:  # monotonic
        return acb(m.real.lower()).elliptic_k().union(acb(m.real.upper()).elliptic_k())
    return m.elliptic_k()


def reciprocal_ellipk(m: acb) -> acb:
    if not m.contains(1):
        return 1 / ellipk(m)
    return disc(2 * (1 - m).abs_upper().sqrt().upper().agm() / arb.pi())  # |agm(1, z)| ≤ agm(1, |z|)
