"""Seeded random claims, whose truth is known from how they were made or from mpmath."""

from random import Random

import mpmath
import pytest
import sympy as sp

from derive.proof.domain import Domain
from derive.proof.judge import judge_equal
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE
from derive.runtime.budget import Deadline

a = sp.Symbol("a", positive=True)
x, y = sp.symbols("x y", real=True)
z = sp.Symbol("z")
HALF, THIRD = sp.Rational(1, 2), sp.Rational(1, 3)
PATIENT = 120
SMOOTH = (sp.sin, sp.cos, sp.exp, sp.tanh, sp.sinh, sp.tan, lambda u: u**2, lambda u: 1 / (u + 5))
BRANCHED = (sp.sqrt, sp.log, sp.Abs, sp.atan, sp.asin, sp.acosh, sp.conjugate, lambda u: u**THIRD)

# Each rule holds for all complex u and v.
RULES = (
    lambda u, v: (sp.sin(u + v), sp.sin(u) * sp.cos(v) + sp.cos(u) * sp.sin(v)),
    lambda u, v: (sp.cosh(2 * u) * v, v + 2 * v * sp.sinh(u) ** 2),
    lambda u, v: (sp.exp(sp.I * u) + v, sp.cos(u) + sp.I * sp.sin(u) + v),
    lambda u, v: ((u + v) * (u - v), u**2 - v**2),
    lambda u, v: (sp.Abs(u + v) ** 2, (u + v) * sp.conjugate(u + v)),
    lambda u, v: (sp.tanh(u) + v, 1 + v - 2 / (sp.exp(2 * u) + 1)),
)
# Each of these holds only on one side of a branch cut, or on none.
TRAPS = (
    lambda u, v: (sp.sqrt(u * v), sp.sqrt(u) * sp.sqrt(v)),
    lambda u, v: (sp.sqrt(sp.expand((u + v) ** 2)), u + v),
    lambda u, v: (sp.sqrt(u / v) * sp.sqrt(v), sp.sqrt(u)),
    lambda u, v: ((u * v) ** THIRD, u**THIRD * v**THIRD),
    lambda u, v: (sp.log(u / v), sp.log(u) - sp.log(v)),
    lambda u, v: (sp.log(sp.exp(sp.I * u)), sp.I * u),
    lambda u, v: (sp.atan(u) + sp.atan(v), sp.atan((u + v) / (1 - u * v))),
    lambda u, v: (sp.arg(u * v), sp.arg(u) + sp.arg(v)),
    lambda u, v: (sp.arg(u + sp.I * v), sp.atan(v / u)),
    lambda u, v: (sp.asin(sp.sin(u)), u),
    lambda u, v: (sp.acos(u), sp.asin(sp.sqrt(1 - u**2))),
    lambda u, v: (sp.acosh(u), sp.log(u + sp.sqrt(u**2 - 1))),
    lambda u, v: (sp.atanh(u), sp.log((1 + u) / (1 - u)) / 2),
    lambda u, v: (sp.Abs(u - v), u - v),
    lambda u, v: (sp.sqrt(1 - sp.cos(u) ** 2), sp.sin(u)),
    lambda u, v: (sp.sqrt((1 + sp.cos(u)) / 2), sp.cos(u / 2)),
    lambda u, v: ((u**2) ** v, u ** (2 * v)),
)


def expression(random, depth, functions, leaves=(a, x, y, z)):
    if depth == 0:
        return random.choice(leaves) * random.choice((1, 1, -1, 2, HALF)) + random.choice((0, 0, 1, -2))
    u, v = (expression(random, random.randrange(depth), functions, leaves) for _ in range(2))
    return random.choice((u + v, u * v, u - v, random.choice(functions)(u), random.choice(functions)(u) * v))


def point_of(random):
    real, imaginary, first, second = (sp.Rational(random.randint(-40, 40), 11) + sp.Rational(1, 97) for _ in range(4))
    return {a: abs(first + real), x: first, y: second, z: real + sp.I * imaginary}


def value_at(expression, point):
    """By mpmath, or None where it has none."""
    function = sp.lambdify(list(point), expression, "mpmath")
    with mpmath.workdps(60):
        try:
            value = mpmath.mpmathify(function(*(each._to_mpmath(250) for each in point.values())))
        except (ZeroDivisionError, OverflowError, TypeError):
            return None
    return value if mpmath.isfinite(value) and abs(value) < 1e20 else None


def conditions_at(random, point, leaves):
    """Inequalities that the point satisfies, some of them with nothing to spare."""
    conditions = []
    for _ in range(random.randint(1, 4)):
        inner = expression(random, random.choice((0, 0, 1)), [lambda u: u**2], leaves)
        slack = random.choice((0, THIRD, 1, 3))
        level = inner.xreplace(point)
        conditions.append(random.choice((inner >= level - slack, inner <= level + slack, inner < level + HALF)))
    return Domain(tuple(conditions))


def rewritten(seed):
    random = Random(seed)
    left, right = random.choice(RULES)(*(expression(random, 1, SMOOTH + BRANCHED) for _ in range(2)))
    other = expression(random, 1, SMOOTH)
    return random, left * other, right * other


@pytest.mark.parametrize("seed", range(30))
def test_a_valid_rewriting_is_never_refuted(seed):
    _, left, right = rewritten(seed)
    assert judge_equal(left, right, seconds=PATIENT).verdict != "refuted"


@pytest.mark.parametrize("seed", range(40))
def test_a_planted_fault_never_passes(seed):
    random, left, right = rewritten(seed)
    faults = (-right, 2 * right, right + a / 10**40, right * (1 + x / 10**9), right.xreplace({x: y, a: 2 * a}))
    faulty = random.choice(faults)
    gap = value_at(left - faulty, point_of(random))
    faulty = faulty if gap and abs(gap) > 1e-45 * (1 + abs(value_at(left, point_of(random)) or 0)) else right + 1
    assert not judge_equal(left, faulty, seconds=PATIENT).holds
    assert not proves_equal(left, faulty, Domain(), Deadline(PATIENT))


def trap(seed):
    """Both sides, a domain, and how far apart the sides are at a point of it."""
    random = Random(seed)
    point, leaves = point_of(random), random.choice(((a, x), (x, y), (x, y), (a, x, z)))
    left, right = random.choice(TRAPS)(*(expression(random, random.randint(0, 1), BRANCHED, leaves) for _ in range(2)))
    return left, right, conditions_at(random, point, leaves[:2]), abs(value_at(left - right, point) or 0)


def signed(seed):
    """An expression, a domain, and its sign at a point of it: None if it is not real, "none" if it has no value."""
    random = Random(seed)
    point = {
        a: sp.Rational(random.randint(1, 6), 2),
        x: sp.Rational(random.randint(-4, 4), 2),
        y: random.randint(-2, 2),
    }
    point[y] = sp.sympify(random.choice((point[y], point[y], point[y] * sp.pi)))
    functions = (sp.sqrt, sp.Abs, sp.exp, sp.log, sp.atan, sp.sin, sp.cos, sp.asin, *[lambda u: u**2] * 4)
    claim = expression(random, random.randint(1, 3), functions, (a, x, y))
    domain, value = conditions_at(random, point, (a, x, y)), value_at(claim, point)
    if value is None or claim.xreplace(point).has(sp.zoo, sp.nan):
        return claim, domain, "none"
    return claim, domain, 0 if abs(value) < 1e-25 else None if abs(value.imag) > 1e-25 else 1 if value.real > 0 else -1


@pytest.mark.parametrize("seed", range(60))
def test_what_the_prover_proves_near_branch_cuts_is_true(seed):
    left, right, domain, gap = trap(seed)
    assert gap < 1e-20 or not proves_equal(left, right, domain, Deadline(PATIENT))


@pytest.mark.parametrize("seed", range(60))
def test_a_proved_sign_is_the_sign_even_on_the_boundary(seed):
    claim, domain, sign = signed(seed)
    wrong = {0: [POSITIVE, NEGATIVE, NONZERO], 1: [NONPOSITIVE], -1: [NONNEGATIVE], None: [NONNEGATIVE], "none": []}
    assert not any(proves_sign(claim, each, domain, Deadline(PATIENT)) for each in wrong[sign])


def test_the_prover_is_not_safe_merely_by_proving_nothing():
    assert all(proves_equal(*trap(seed)[:3], Deadline(PATIENT)) for seed in (6, 26, 27, 42, 47, 57, 58))
    for claim, domain, sign in map(signed, (10, 18, 22, 23, 44, 56)):
        assert proves_sign(claim, frozenset({sign}), domain, Deadline(PATIENT))
