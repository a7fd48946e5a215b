"""The modes of a guide as families of cutoff wavenumbers, for `Derivation.lowest` or as a list in order."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from heapq import heappop, heappush
from typing import NamedTuple

from sympy import Dummy, Expr, Lambda, S, Symbol, besselj, bessely, oo

from derive.errors import InputError
from derive.language import Reason
from derive.microwave.guides import circular_cutoff_wavenumber, is_te, rectangular_cutoff_wavenumber
from derive.microwave.law import law
from derive.model.formulas.literals import expression
from derive.model.records import Family
from derive.numeric.balls.families import Member, successors
from derive.numeric.digits import certify
from derive.numeric.named import substitute
from derive.numeric.nodes import Root

_m, _n = Symbol("m", integer=True, nonnegative=True), Symbol("n", integer=True, nonnegative=True)
# One variable for all roots, so that the modes which share a cutoff have the very same formula.
_x = Dummy("x", positive=True)


class Mode(NamedTuple):
    """A name such as "TE10", and the exact cutoff wavenumber."""

    label: str
    k_c: Expr


@law
def rectangular(a: Expr, b: Expr) -> list[Family]:
    """All modes of the a by b guide; m counts the half waves along a."""
    k_c = rectangular_cutoff_wavenumber(a, b, _m, _n)
    return [
        Family("TE{m}{n}", k_c, {_m: 1, _n: 0}),
        Family("TE0{n}", k_c.subs(_m, 0), {_n: 1}),
        Family("TM{m}{n}", k_c, {_m: 1, _n: 1}),
    ]


@law
def circular(a: Expr) -> list[Family]:
    """All modes of the guide of radius a; m counts the periods around the axis."""
    return _round(*(circular_cutoff_wavenumber(kind, a, _m, _n) for kind in ("TE", "TM")))


@law
def coaxial(a: Expr, b: Expr) -> list[Family]:
    """The modes of a coax with the radii a < b, except the TEM wave, which has no cutoff."""
    return _round(*(coaxial_cutoff_wavenumber(kind, a, b, _m, _n) for kind in ("TE", "TM")))


@law
def coaxial_cutoff_wavenumber(kind: str, a: Expr, b: Expr, m: Expr, n: Expr) -> Expr:
    """The n-th positive root of J_m(k_c a) Y_m(k_c b) = J_m(k_c b) Y_m(k_c a) for "TM", with J_m' and Y_m' for "TE"."""
    if (b - a).is_positive is False or a.is_positive is False:
        raise InputError(Reason("microwave.bad_radii"))
    J, Y = (bessel(m, _x).diff(_x, int(is_te(kind))) for bessel in (besselj, bessely))
    cross = J.subs(_x, _x * a / b) * Y - J * Y.subs(_x, _x * a / b)
    # Every root has k_c b > 1, which keeps the search clear of the pole of Y_m.
    return Root(Lambda(_x, cross), S.One, oo, n) / b


def in_order(families: Sequence[Family]) -> Iterator[Mode]:
    """The modes by rising cutoff, without end, for sizes that are numbers. Cutoffs are compared to 30 digits."""
    if symbols := {str(x) for each in families for x in each.value.free_symbols - set(each.first)}:
        raise InputError(Reason("microwave.order_unknown", symbol=min(symbols)))
    waiting: list[tuple[Decimal, Member, Mode]] = []
    seen: set[Member] = set()
    newcomers = {(place, tuple(each.first.values())) for place, each in enumerate(families)}
    while newcomers:
        for place, indices in sorted(newcomers - seen):
            mode = _mode(families[place], indices)
            heappush(waiting, (Decimal(certify(mode.k_c, 30).re), (place, indices), mode))
        seen |= newcomers
        _, member, mode = heappop(waiting)
        yield mode
        newcomers = set(successors(member))


def _round(te: Expr, tm: Expr) -> list[Family]:
    # J_0' = -J_1, so TE_0n shares the cutoff of TM_1n and does not continue the rising order in m.
    return [
        Family("TE{m}{n}", te, {_m: 1, _n: 1}),
        Family("TE0{n}", substitute(tm, {_m: S.One}), {_n: 1}),
        Family("TM{m}{n}", tm, {_m: 0, _n: 1}),
    ]


def _mode(family: Family, indices: Sequence[int]) -> Mode:
    here = dict(zip(family.first, map(expression, indices), strict=True))
    # TE12 is unambiguous, but TE1,12 needs its comma.
    template = family.label if max(indices) < 10 else family.label.replace("{n}", ",{n}")
    return Mode(template.format(**{str(x): index for x, index in here.items()}), substitute(family.value, here))
