"""The modes of a guide as families of cutoff wavenumbers, for `Derivation.lowest` or as a list in order."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from sympy import Dummy, Expr, Lambda, Symbol, Tuple, besselj, bessely, oo

from derive.errors import InputError
from derive.microwave.guides import circular_cutoff_wavenumber, is_te, rectangular_cutoff_wavenumber
from derive.model.literals import expression
from derive.model.records import Family
from derive.numeric.modes import lowest_member
from derive.numeric.named import substitute
from derive.numeric.nodes import NthLowest, Root

_m, _n = Symbol("m", integer=True, nonnegative=True), Symbol("n", integer=True, nonnegative=True)
# One variable for all roots, so that the modes which share a cutoff have the very same formula.
_x = Dummy("x", positive=True)


class Mode(NamedTuple):
    """A name such as "TE10", and the exact cutoff wavenumber."""

    label: str
    k_c: Expr


def rectangular(a: Expr, b: Expr) -> list[Family]:
    """All modes of the a by b guide; m counts the half waves along a."""
    k_c = rectangular_cutoff_wavenumber(expression(a), expression(b), _m, _n)
    return [
        Family("TE{m}{n}", k_c, {_m: 1, _n: 0}),
        Family("TE0{n}", k_c.subs(_m, 0), {_n: 1}),
        Family("TM{m}{n}", k_c, {_m: 1, _n: 1}),
    ]


def circular(a: Expr) -> list[Family]:
    """All modes of the guide of radius a; m counts the periods around the axis."""
    return _round(*(circular_cutoff_wavenumber(kind, expression(a), _m, _n) for kind in ("TE", "TM")))


def coaxial(a: Expr, b: Expr) -> list[Family]:
    """The modes of a coax with the radii a < b, except the TEM wave, which has no cutoff."""
    return _round(*(coaxial_cutoff_wavenumber(kind, a, b, _m, _n) for kind in ("TE", "TM")))


def coaxial_cutoff_wavenumber(kind: str, a: Expr, b: Expr, m: Expr, n: Expr) -> Expr:
    """The n-th positive root of J_m(k_c a) Y_m(k_c b) = J_m(k_c b) Y_m(k_c a) for "TM", with J_m' and Y_m' for "TE"."""
    a, b, m, n = map(expression, (a, b, m, n))
    if (b - a).is_positive is False or a.is_positive is False:
        raise InputError("the radii of a coax need 0 < a < b")
    J, Y = (bessel(m, _x).diff(_x, int(is_te(kind))) for bessel in (besselj, bessely))
    cross = J.subs(_x, _x * a / b) * Y - J * Y.subs(_x, _x * a / b)
    # Every root has k_c b > m and k_c b > 1, which keeps the search clear of the pole of Y_m.
    return Root(Lambda(_x, cross), (m + 1) / 2, oo, n) / b


def in_order(families: Sequence[Family]) -> Iterator[Mode]:
    """The modes by rising cutoff, without end, for sizes that are numbers. Those of one cutoff follow each other."""
    members = [Tuple(Lambda(tuple(each.first), each.value), Tuple(*each.first.values())) for each in families]
    if symbols := Tuple(*members).free_symbols:
        raise InputError(f"the order of the modes depends on {min(map(str, symbols))}: give it a value")
    for rank in count(1):
        for place, indices in lowest_member(NthLowest(expression(rank), *members)):
            family = families[place]
            here = dict(zip(family.first, map(expression, indices), strict=True))
            yield Mode(_label(family, indices), substitute(family.value, here))


def _round(te: Expr, tm: Expr) -> list[Family]:
    # J_0' = -J_1, so TE_0n shares the cutoff of TM_1n and does not continue the rising order in m.
    return [
        Family("TE{m}{n}", te, {_m: 1, _n: 1}),
        Family("TE0{n}", substitute(tm, {_m: expression(1)}), {_n: 1}),
        Family("TM{m}{n}", tm, {_m: 0, _n: 1}),
    ]


def _label(family: Family, indices: Sequence[int]) -> str:
    """TE12 is unambiguous, but TE1,12 needs its comma."""
    template = family.label if max(indices) < 10 else family.label.replace("{n}", ",{n}")
    return template.format(**{str(symbol): index for symbol, index in zip(family.first, indices, strict=True)})
