"""The one table of primitive functions: how each back end computes it, its derivative and its branch cut.

To add a function, add a row here, or define it by others in `lowering.DEFINITIONS`.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from math import inf
from typing import TYPE_CHECKING, TypeAlias

import sympy as sp
from flint import acb, arb
from mpmath import mpc, mpf
from sympy.logic.boolalg import Boolean

from derive.numeric.balls import arb as ball
from derive.numeric.balls import special
from derive.numeric.graphs.graph import PI, Node, make

if TYPE_CHECKING:
    from numpy import ndarray


@dataclass(frozen=True)
class Cut:
    """The rays of the real (or imaginary) axis up to `low` and from `high`, in the function's last argument.

    On a ray the function takes the value that is reached going counter-clockwise round its end.
    """

    low: float = -inf
    high: float = inf
    imaginary: bool = False


NEGATIVE = Cut(low=0)
BEYOND_ONE = Cut(-1, 1)
BEYOND_I = Cut(-1, 1, imaginary=True)
Slope = Callable[..., Node] | None
MpNumber: TypeAlias = mpf | mpc
_Operand: TypeAlias = "sp.Expr | acb | MpNumber | ndarray"


@dataclass(frozen=True)
class Function:
    """One row. A back end's column holds a name in that library, or a function of the library and the arguments."""

    exact: Callable[..., sp.Expr]
    ball: Callable[..., acb]
    mpmath: str | Callable[..., MpNumber]
    numpy: "str | Callable[..., ndarray] | None"  # also found in scipy.special; None goes through the balls
    slopes: tuple[Slope, ...] = ()  # the partial derivatives
    cut: Cut | None = None
    steps: bool = False  # piecewise constant


def _plain(operation: Callable[..., _Operand], exact: Callable[..., sp.Expr] | None = None, *slopes: Slope) -> Function:
    """A function that Python's operators compute in every back end."""

    def anywhere(_: object, *args: _Operand) -> _Operand:
        return operation(*args)

    return Function(exact or operation, operation, anywhere, anywhere, slopes)


def _usual(name: str, slope: Slope, cut: Cut | None = None, numpy: str | None = None) -> Function:
    """A function of one argument that the libraries call by the same name."""
    return Function(getattr(sp, name), getattr(acb, name), name, numpy or name, (slope,), cut)


def _bessel(kind: str, numpy: str, slope: Slope) -> Function:
    method = special.of_modest(10_000, partial(special.bessel, kind))
    return Function(getattr(sp, f"bessel{kind}"), method, f"bessel{kind}", numpy, (None, slope), NEGATIVE)


def _constant(exact: sp.Expr, value: Callable[[], arb | complex], mpmath: str) -> Function:
    return Function(lambda: exact, lambda: acb(value()), lambda mp: +getattr(mp, mpmath), None)


def _test(exact: Callable[..., Boolean], decide: Callable[[acb], acb], holds: Callable[..., object]) -> Function:
    """A comparison with zero: 1 where it holds, else 0. A number that is not real is neither above nor below."""
    return Function(
        lambda z: sp.Piecewise((1, exact(z, 0)), (0, True)),
        decide,
        lambda mp, z: mp.mpf(z.imag == 0 and holds(z.real)),
        lambda np, z: np.where(np.isnan(z), np.nan, (z.imag == 0) & holds(z.real)),
        (lambda z: 0 / z,),
        steps=True,
    )


def _delta(phi: Node, m: Node) -> Node:
    return make("sqrt", 1 - m * make("sin", phi) ** 2)


def _ellipf_slope(phi: Node, m: Node) -> Node:
    edge = make("sin", 2 * phi) / (2 * _delta(phi, m))
    return (make("ellipeinc", phi, m) / m - edge) / (2 * (1 - m)) - make("ellipf", phi, m) / (2 * m)


FUNCTIONS: dict[str, Function] = {
    "pi": _constant(sp.pi, arb.pi, "pi"),
    "i": _constant(sp.I, lambda: 1j, "j"),
    "euler": _constant(sp.EulerGamma, arb.const_euler, "euler"),
    "catalan": _constant(sp.Catalan, arb.const_catalan, "catalan"),
    "infinity": _constant(sp.oo, arb.pos_inf, "inf"),
    "nought": _constant(sp.S.Zero, arb, "zero"),
    "add": _plain(lambda *terms: reduce(operator.add, terms), sp.Add),
    "mul": _plain(lambda *factors: reduce(operator.mul, factors), sp.Mul),
    "sub": _plain(operator.sub),
    "div": _plain(operator.truediv, None, lambda a, b: 1 / b, lambda a, b: -(a / b) / b),
    "pow": Function(
        sp.Pow,
        ball.power,
        "power",
        "power",
        (lambda a, b: b * a ** (b - 1), lambda a, b: a**b * make("log", a)),
        NEGATIVE,
    ),
    "sqrt": _usual("sqrt", lambda z: 1 / (2 * make("sqrt", z)), NEGATIVE),
    "exp": _usual("exp", lambda z: make("exp", z)),
    "log": _usual("log", lambda z: 1 / z, NEGATIVE),
    "sin": _usual("sin", lambda z: make("cos", z)),
    "cos": _usual("cos", lambda z: -make("sin", z)),
    "tan": _usual("tan", lambda z: 1 + make("tan", z) ** 2),
    "sinh": _usual("sinh", lambda z: make("cosh", z)),
    "cosh": _usual("cosh", lambda z: make("sinh", z)),
    "tanh": _usual("tanh", lambda z: 1 - make("tanh", z) ** 2),
    "asin": _usual("asin", lambda z: 1 / make("sqrt", 1 - z**2), BEYOND_ONE, "arcsin"),
    "acos": _usual("acos", lambda z: -1 / make("sqrt", 1 - z**2), BEYOND_ONE, "arccos"),
    "atan": Function(sp.atan, special.atan, "atan", "arctan", (lambda z: 1 / (1 + z**2),), BEYOND_I),
    "asinh": _usual("asinh", lambda z: 1 / make("sqrt", 1 + z**2), BEYOND_I, "arcsinh"),
    "acosh": _usual("acosh", lambda z: 1 / (make("sqrt", z - 1) * make("sqrt", z + 1)), Cut(low=1), "arccosh"),
    "atanh": _usual("atanh", lambda z: 1 / (1 - z**2), BEYOND_ONE, "arctanh"),
    "sinc": Function(
        sp.sinc,
        acb.sinc,
        "sinc",
        lambda np, z: np.where(z == 0, 1.0, np.sin(z) / z),
        (lambda z: -z / 3 * make("hyp0f1", make("div", 5, 2), -(z**2) / 4),),
    ),
    "hyp0f1": Function(
        lambda b, z: sp.hyper((), (b,), z),
        special.hyp0f1,
        "hyp0f1",
        "hyp0f1",
        (None, lambda b, z: make("hyp0f1", b + 1, z) / b),
    ),
    "re": Function(sp.re, lambda z: acb(z.real), "re", "real"),
    "im": Function(sp.im, lambda z: acb(z.imag), "im", "imag"),
    "real": Function(  # the identity, defined on the real numbers only
        lambda z: z,
        lambda z: z if z.imag.is_zero() else ball.UNKNOWN,
        lambda mp, z: mp.nan if z.imag else z,
        lambda np, z: np.where(z.imag == 0, z.real, np.nan),
    ),
    "conjugate": Function(sp.conjugate, acb.conjugate, "conj", "conj"),
    "abs": Function(sp.Abs, lambda z: acb(abs(z)), "fabs", "abs"),
    "arg": Function(
        sp.arg,
        ball.angle,
        lambda mp, z: mp.arg(z) if z else mp.nan,
        lambda np, z: np.where(z == 0, np.nan, np.angle(z)),
        cut=NEGATIVE,
    ),
    "sign": Function(sp.sign, ball.sign, "sign", "sign"),
    "floor": Function(
        sp.floor,
        ball.floor,
        "floor",
        lambda np, z: np.floor(z) if np.isrealobj(z) else np.floor(z.real) + 1j * np.floor(z.imag),
        (lambda z: 0 / make("sin", PI * z),),
        steps=True,
    ),
    "max": Function(
        sp.Max,
        ball.larger,
        lambda mp, a, b: mp.nan if a.imag or b.imag else max(a.real, b.real),
        lambda np, a, b: np.where((a.imag == 0) & (b.imag == 0), np.maximum(a.real, b.real), np.nan),
        (lambda a, b: make("positive", a - b), lambda a, b: make("nonnegative", b - a)),
    ),
    "positive": _test(sp.Gt, ball.is_positive, lambda x: x > 0),
    "nonnegative": _test(sp.Ge, ball.is_nonnegative, lambda x: x >= 0),
    "zero": _test(sp.Eq, ball.is_zero, lambda x: x == 0),
    "gamma": _usual("gamma", lambda z: make("gamma", z) * make("polygamma", 0, z)),
    "rgamma": Function(
        lambda z: 1 / sp.gamma(z),
        acb.rgamma,
        "rgamma",
        "rgamma",
        (lambda z: -make("rgamma", z) * make("polygamma", 0, z),),
    ),
    "loggamma": Function(sp.loggamma, acb.lgamma, "loggamma", None, (lambda z: make("polygamma", 0, z),), NEGATIVE),
    "polygamma": Function(
        sp.polygamma,
        special.of_modest(1000, lambda n, z: z.polygamma(n) if ball.is_integer(n) and n.real >= 0 else ball.UNKNOWN),
        "psi",
        None,
        (None, lambda n, z: make("polygamma", n + 1, z)),
    ),
    "binomial": Function(sp.binomial, special.binomial, "binomial", None),
    "erf": _usual("erf", lambda z: 2 * make("exp", -(z**2)) / make("sqrt", PI)),
    "erfc": _usual("erfc", lambda z: -2 * make("exp", -(z**2)) / make("sqrt", PI)),
    "fresnels": Function(sp.fresnels, acb.fresnel_s, "fresnels", None, (lambda z: make("sin", PI * z**2 / 2),)),
    "fresnelc": Function(sp.fresnelc, acb.fresnel_c, "fresnelc", None, (lambda z: make("cos", PI * z**2 / 2),)),
    "ei": Function(sp.Ei, acb.ei, "ei", "expi", (lambda z: make("exp", z) / z,), NEGATIVE),
    "si": Function(sp.Si, acb.si, "si", lambda np, z: np.sici(z)[0], (lambda z: make("sinc", z),)),
    "ci": Function(sp.Ci, acb.ci, "ci", lambda np, z: np.sici(z)[1], (lambda z: make("cos", z) / z,), NEGATIVE),
    "zeta": Function(sp.zeta, special.of_modest(10**6, acb.zeta), "zeta", None, cut=NEGATIVE),
    "lambertw": Function(
        lambda k, z: sp.LambertW(z, k),
        lambda k, z: special.lambert(z, k),
        lambda mp, k, z: mp.lambertw(z, int(k)),
        None,
        (None, lambda k, z: 1 / (z + make("exp", make("lambertw", k, z)))),
        NEGATIVE,
    ),
    "chebyshevt": Function(
        sp.chebyshevt,
        lambda n, z: z.chebyshev_t(n),
        "chebyt",
        "eval_chebyt",
        (None, lambda n, z: n * make("chebyshevu", n - 1, z)),
        Cut(low=-1),
    ),
    "chebyshevu": Function(
        sp.chebyshevu,
        lambda n, z: z.chebyshev_u(n),
        "chebyu",
        "eval_chebyu",
        (None, lambda n, z: ((n + 1) * make("chebyshevt", n + 1, z) - z * make("chebyshevu", n, z)) / (z**2 - 1)),
        Cut(low=-1),
    ),
    "legendre": Function(
        sp.legendre,
        special.of_modest(10_000, lambda n, z: z.legendre_p(n)),
        "legendre",
        "eval_legendre",
        (None, lambda n, z: n * (z * make("legendre", n, z) - make("legendre", n - 1, z)) / (z**2 - 1)),
        Cut(low=-1),
    ),
    "besselj": _bessel("j", "jv", lambda n, z: (make("besselj", n - 1, z) - make("besselj", n + 1, z)) / 2),
    "bessely": _bessel("y", "yv", lambda n, z: (make("bessely", n - 1, z) - make("bessely", n + 1, z)) / 2),
    "besseli": _bessel("i", "iv", lambda n, z: (make("besseli", n - 1, z) + make("besseli", n + 1, z)) / 2),
    "besselk": _bessel("k", "kv", lambda n, z: (make("besselk", n - 1, z) + make("besselk", n + 1, z)) / -2),
    "ellipk": Function(
        sp.elliptic_k,
        special.ellipk,
        "ellipk",
        "ellipk",
        (lambda m: (make("ellipe", m) / (1 - m) - make("ellipk", m)) / (2 * m),),
        Cut(high=1),
    ),
    "rellipk": Function(  # 1/K, which stays finite at 1
        lambda m: 1 / sp.elliptic_k(m),
        special.reciprocal_ellipk,
        lambda mp, m: 1 / mp.ellipk(m),
        lambda np, m: 1 / np.ellipk(m),
        (lambda m: (1 - make("ellipe", m) * make("rellipk", m) / (1 - m)) * make("rellipk", m) / (2 * m),),
        Cut(high=1),
    ),
    "ellipe": Function(
        sp.elliptic_e,
        acb.elliptic_e,
        "ellipe",
        "ellipe",
        (lambda m: (make("ellipe", m) - make("ellipk", m)) / (2 * m),),
        Cut(high=1),
    ),
    "ellipf": Function(
        sp.elliptic_f,
        acb.elliptic_f,
        "ellipf",
        "ellipkinc",
        (lambda phi, m: 1 / _delta(phi, m), _ellipf_slope),
        Cut(high=1),
    ),
    "ellipeinc": Function(
        sp.elliptic_e,
        acb.elliptic_e_inc,
        "ellipe",
        "ellipeinc",
        (_delta, lambda phi, m: (make("ellipeinc", phi, m) - make("ellipf", phi, m)) / (2 * m)),
        Cut(high=1),
    ),
}

# With a whole first argument (the second, for a power) these have no cut.
ENTIRE_IF_WHOLE = {"pow": 1, "besselj": 0, "besseli": 0, "chebyshevt": 0, "chebyshevu": 0, "legendre": 0}
