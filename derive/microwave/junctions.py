"""The S matrices of ideal junctions with three and four ports, in the waves of `networks`."""

from collections.abc import Sequence

from sympy import Expr, I, ImmutableMatrix, S, sqrt

from derive.microwave.law import law
from derive.model.formulas.literals import expression


@law
def series_junction(turns: Sequence[Expr], z: Expr = 0) -> ImmutableMatrix:
    """S_ik = δ_ik - 2/(n_i n_k (z + Σ 1/n²)): ports in one loop with the normalised impedance z.

    Port k lies on the n_k turns of an ideal n_k:1 transformer, and all ports drive the loop the same way round.
    """
    return ImmutableMatrix.eye(len(turns)) - _coupling([1 / expression(n) for n in turns], z)


@law
def shunt_junction(turns: Sequence[Expr], y: Expr = 0) -> ImmutableMatrix:
    """S_ik = 2 n_i n_k/(y + Σ n²) - δ_ik: ports across one normalised admittance y, each through n_k:1."""
    return _coupling([expression(n) for n in turns], y) - ImmutableMatrix.eye(len(turns))


def circulator() -> ImmutableMatrix:
    """1 → 2 → 3 → 1. A three-port can be matched and lossless only if it is not reciprocal."""
    return ImmutableMatrix([[0, 0, 1], [1, 0, 0], [0, 1, 0]])


def resistive_divider() -> ImmutableMatrix:
    """A star of three resistors Z0/3: matched and reciprocal, and it absorbs half of the power."""
    return ImmutableMatrix([[0, 1, 1], [1, 0, 1], [1, 1, 0]]) / 2


def wilkinson_divider() -> ImmutableMatrix:
    """Port 1 feeds the isolated ports 2 and 3 alike, at the frequency where the arms are a quarter wave long."""
    return -I * sqrt(S.Half) * ImmutableMatrix([[0, 1, 1], [1, 0, 0], [1, 0, 0]])


@law
def directional_coupler(c: Expr) -> ImmutableMatrix:
    """From port 1, √(1 - c²) goes through to port 2, jc is coupled to port 3, and port 4 is isolated; 0 ≤ c ≤ 1."""
    t, k = sqrt(1 - c**2), I * c
    return ImmutableMatrix([[0, t, k, 0], [t, 0, 0, k], [k, 0, 0, t], [0, k, t, 0]])


@law
def hybrid_tee(S11: Expr, S12: Expr, S13: Expr, S14: Expr, S33: Expr = 0, S44: Expr = 0) -> ImmutableMatrix:
    """Any reciprocal tee with a mirror plane between ports 1 and 2: port 3 feeds them in phase, port 4 in antiphase."""
    rows = [[S11, S12, S13, S14], [S12, S11, S13, -S14], [S13, S13, S33, 0], [S14, -S14, 0, S44]]
    return ImmutableMatrix(rows)


def magic_tee() -> ImmutableMatrix:
    """The hybrid tee that is lossless and matched, which also isolates port 1 from port 2."""
    return hybrid_tee(0, 0, sqrt(S.Half), sqrt(S.Half))


def _coupling(weights: Sequence[Expr], element: Expr) -> ImmutableMatrix:
    column = ImmutableMatrix(weights)
    return 2 * column * column.T / (element + column.dot(column))
