"""Linear networks as matrices: ABCD, Z, Y, S and T, and the ways between them.

The waves are power waves. At a port with the reference impedance Z_r, the voltage V and the inward current I,

    a = (V + Z_r I)/(2 √Re Z_r),    b = (V - Z_r* I)/(2 √Re Z_r),

so the port takes the power (|a|² - |b|²)/2. For a real Z_r they are the travelling waves of a line of that impedance.
`Z_ref` is one impedance for all ports or a sequence with one for each; the default, 1, suits normalised matrices.
Only in an ABCD matrix does the current of port 2 flow outwards: (V_1, I_1) = ABCD · (V_2, I_2).
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import mul
from typing import TypeAlias

from sympy import Expr, I, ImmutableMatrix, conjugate, cos, cosh, diag, exp, eye, re, sin, sinh, sqrt

from derive.errors import InputError
from derive.language import Reason
from derive.microwave.law import law
from derive.model.formulas.literals import expression

Matrix: TypeAlias = ImmutableMatrix
Reference: TypeAlias = Expr | Sequence[Expr]

_LENGTHS = Reason("networks.lengths")
_REFERENCES = Reason("networks.references")


@law
def series(Z: Expr) -> Matrix:
    """ABCD = [1, Z; 0, 1], an impedance in series."""
    return Matrix([[1, Z], [0, 1]])


@law
def shunt(Y: Expr) -> Matrix:
    """ABCD = [1, 0; Y, 1], an admittance across the line."""
    return Matrix([[1, 0], [Y, 1]])


@law
def transformer(n: Expr) -> Matrix:
    """ABCD = [n, 0; 0, 1/n], an ideal n:1 transformer with the n turns at port 1."""
    return Matrix([[n, 0], [0, 1 / n]])


@law
def line(Z0: Expr, theta: Expr) -> Matrix:
    """ABCD = [cos θ, j Z0 sin θ; j sin θ/Z0, cos θ], a lossless line of electrical length θ = βl."""
    return Matrix([[cos(theta), I * Z0 * sin(theta)], [I * sin(theta) / Z0, cos(theta)]])


@law
def lossy_line(Z0: Expr, gamma_l: Expr) -> Matrix:
    """ABCD = [cosh γl, Z0 sinh γl; sinh γl/Z0, cosh γl], any uniform line."""
    return Matrix([[cosh(gamma_l), Z0 * sinh(gamma_l)], [sinh(gamma_l) / Z0, cosh(gamma_l)]])


@law
def tee(Z1: Expr, Z2: Expr, Z3: Expr) -> Matrix:
    """ABCD of a T: Z1 in series at port 1, Z2 in series at port 2, and Z3 across the line between them."""
    return cascade(series(Z1), shunt(1 / Z3), series(Z2))


@law
def pi_section(Y1: Expr, Y2: Expr, Y3: Expr) -> Matrix:
    """ABCD of a Π: Y1 across port 1, Y2 across port 2, and Y3 in series between them."""
    return cascade(shunt(Y1), series(1 / Y3), shunt(Y2))


def cascade(*sections: Matrix) -> Matrix:
    """The product of ABCD matrices, or of T matrices, from port 1 to port 2."""
    return reduce(mul, map(_two_port, sections), Matrix(eye(2)))


@law
def input_impedance(ABCD: Matrix, ZL: Expr) -> Expr:
    """Z_in = (A ZL + B)/(C ZL + D), at port 1 with the load ZL on port 2."""
    A, B, C, D = _two_port(ABCD)
    return (A * ZL + B) / (C * ZL + D)


def flipped(ABCD: Matrix) -> Matrix:
    """[D, B; C, A]/(AD - BC), the same two-port with its ports exchanged."""
    A, B, C, D = _two_port(ABCD)
    return _over(Matrix([[D, B], [C, A]]), A * D - B * C, "reverse ABCD")


def abcd_to_z(ABCD: Matrix) -> Matrix:
    """Z = [A, AD - BC; 1, D]/C, for C ≠ 0."""
    A, B, C, D = _two_port(ABCD)
    return _over(Matrix([[A, A * D - B * C], [1, D]]), C, "Z")


def z_to_abcd(Z: Matrix) -> Matrix:
    """ABCD = [Z11, det Z; 1, Z22]/Z21, for Z21 ≠ 0."""
    Z11, Z12, Z21, Z22 = _two_port(Z)
    return _over(Matrix([[Z11, Z11 * Z22 - Z12 * Z21], [1, Z22]]), Z21, "ABCD")


def abcd_to_y(ABCD: Matrix) -> Matrix:
    """Y = [D, BC - AD; -1, A]/B, for B ≠ 0."""
    A, B, C, D = _two_port(ABCD)
    return _over(Matrix([[D, B * C - A * D], [-1, A]]), B, "Y")


def y_to_abcd(Y: Matrix) -> Matrix:
    """ABCD = -[Y22, 1; det Y, Y11]/Y21, for Y21 ≠ 0."""
    Y11, Y12, Y21, Y22 = _two_port(Y)
    return _over(Matrix([[Y22, 1], [Y11 * Y22 - Y12 * Y21, Y11]]), -Y21, "ABCD")


def z_to_y(Z: Matrix) -> Matrix:
    """Y = Z⁻¹."""
    return _inverse(_square(Z), "Y")


def y_to_z(Y: Matrix) -> Matrix:
    """Z = Y⁻¹."""
    return _inverse(_square(Y), "Z")


@law
def waves(voltage: Expr, current: Expr, Z_ref: Expr = 1) -> tuple[Expr, Expr]:
    """The power waves (a, b) of one port, for Re Z_ref > 0."""
    (Z,) = _references(Z_ref, 1)
    return (voltage + Z * current) / (2 * sqrt(re(Z))), (voltage - conjugate(Z) * current) / (2 * sqrt(re(Z)))


def abcd_to_s(ABCD: Matrix, Z_ref: Reference = 1) -> Matrix:
    """S between the references Z1 and Z2. For real ones, with Δ = A Z2 + B + C Z1 Z2 + D Z1,

    S11 = (A Z2 + B - C Z1 Z2 - D Z1)/Δ and S21 = 2 √(Z1 Z2)/Δ; S12 has the further factor AD - BC.
    """
    (A, B, C, D), (Z1, Z2) = _two_port(ABCD), _references(Z_ref, 2)
    through = 2 * sqrt(re(Z1) * re(Z2))
    back_1 = A * Z2 + B - C * conjugate(Z1) * Z2 - D * conjugate(Z1)
    back_2 = D * Z1 + B - C * Z1 * conjugate(Z2) - A * conjugate(Z2)
    numerators = Matrix([[back_1, through * (A * D - B * C)], [through, back_2]])
    return _over(numerators, A * Z2 + B + C * Z1 * Z2 + D * Z1, "S")


def s_to_abcd(S: Matrix, Z_ref: Reference = 1) -> Matrix:
    """The ABCD matrix that takes (V_2, -I_2) to (V_1, I_1) in every state that S allows, for S21 ≠ 0."""
    voltages, currents = _states(_two_port(S), Z_ref)
    return voltages[0, :].col_join(currents[0, :]) * _inverse(voltages[1, :].col_join(-currents[1, :]), "ABCD")


def z_to_s(Z: Matrix, Z_ref: Reference = 1) -> Matrix:
    """S = (z - 1)(z + 1)⁻¹ for the normalised z, with any number of ports."""
    Z = _square(Z)
    return _scattering(Z, eye(Z.rows), Z_ref)


def s_to_z(S: Matrix, Z_ref: Reference = 1) -> Matrix:
    """z = (1 + S)(1 - S)⁻¹, scaled by the references."""
    voltages, currents = _states(_square(S), Z_ref)
    return voltages * _inverse(currents, "Z")


def y_to_s(Y: Matrix, Z_ref: Reference = 1) -> Matrix:
    """S = (1 - y)(1 + y)⁻¹ for the normalised y, with any number of ports."""
    Y = _square(Y)
    return _scattering(eye(Y.rows), Y, Z_ref)


def s_to_y(S: Matrix, Z_ref: Reference = 1) -> Matrix:
    """y = (1 - S)(1 + S)⁻¹, scaled by the references."""
    voltages, currents = _states(_square(S), Z_ref)
    return currents * _inverse(voltages, "Y")


def s_to_t(S: Matrix) -> Matrix:
    """T = [-det S, S11; -S22, 1]/S21, where (b_1, a_1) = T · (a_2, b_2), for S21 ≠ 0.

    T matrices cascade where the joined ports share one real reference.
    """
    S11, S12, S21, S22 = _two_port(S)
    return _over(Matrix([[S12 * S21 - S11 * S22, S11], [-S22, 1]]), S21, "T")


def t_to_s(T: Matrix) -> Matrix:
    """S = [T12, det T; 1, -T21]/T22."""
    T11, T12, T21, T22 = _two_port(T)
    return _over(Matrix([[T12, T11 * T22 - T12 * T21], [1, -T21]]), T22, "S")


def renormalise(S: Matrix, old: Reference, new: Reference) -> Matrix:
    """The S matrix of the same network against `new` references. It needs neither Z nor Y to exist."""
    return _scattering(*_states(_square(S), old), new)


def shift_planes(S: Matrix, thetas: Sequence[Expr]) -> Matrix:
    """S'_ik = S_ik exp(-j(θ_i + θ_k)), with each plane moved outwards by θ = βl on a line of its real reference."""
    S = _square(S)
    thetas = _for_each_port(thetas, S.rows, _LENGTHS)
    return Matrix(S.rows, S.rows, lambda i, k: S[i, k] * exp(-I * (thetas[i] + thetas[k])))


def terminate(S: Matrix, loads: Mapping[int, Expr]) -> Matrix:
    """S' = S_pp + S_pq Γ (1 - S_qq Γ)⁻¹ S_qp for the ports p that stay, in order, when the ports q are loaded.

    `loads` maps a port's number, from 1, to the reflection Γ = a/b of its load.
    """
    S = _square(S)
    loaded = [port - 1 for port in loads]
    kept = [index for index in range(S.rows) if index not in loaded]
    if not kept or len(kept) + len(loaded) != S.rows:
        raise InputError(Reason("networks.bad_loads", ports=S.rows))
    Gamma = diag(*map(expression, loads.values()))
    echoes = Gamma * _inverse(eye(len(loaded)) - S[loaded, loaded] * Gamma, "S")
    return S[kept, kept] + S[kept, loaded] * echoes * S[loaded, kept]


def asymmetry(matrix: Matrix) -> Matrix:
    """M - Mᵀ of an S, Z or Y matrix, which is zero exactly when the network is reciprocal."""
    matrix = _square(matrix)
    return matrix - matrix.T


def dissipation(S: Matrix) -> Matrix:
    """Q = 1 - SᴴS. The network absorbs the power aᴴQa/2, so Q is zero exactly when it is lossless."""
    S = _square(S)
    return Matrix(eye(S.rows)) - S.H * S


def _states(S: Matrix, Z_ref: Reference) -> tuple[Matrix, Matrix]:
    """The ports' voltages and currents, with one column for a unit wave into each port."""
    Z = diag(*_references(Z_ref, S.rows))
    scale = diag(*(1 / sqrt(re(each)) for each in Z.diagonal()))
    return Matrix(scale * (Z.H + Z * S)), Matrix(scale * (eye(S.rows) - S))


def _scattering(voltages: Matrix, currents: Matrix, Z_ref: Reference) -> Matrix:
    """S = b a⁻¹, from as many independent states (columns) as there are ports."""
    Z = diag(*_references(Z_ref, voltages.rows))
    unscaled = (voltages - Z.H * currents) * _inverse(voltages + Z * currents, "S")
    return Matrix(Z.rows, Z.rows, lambda i, k: unscaled[i, k] * sqrt(re(Z[k, k]) / re(Z[i, i])))


def _references(Z_ref: Reference, ports: int) -> list[Expr]:
    references = _for_each_port(Z_ref if isinstance(Z_ref, list | tuple) else [Z_ref] * ports, ports, _REFERENCES)
    if any(re(each).is_positive is False for each in references):
        raise InputError(Reason("networks.bad_reference"))
    return references


def _for_each_port(values: Sequence[Expr], ports: int, what: Reason) -> list[Expr]:
    if len(values) != ports:
        raise InputError(Reason("networks.one_for_each_port", ports=ports, things=what, given=len(values)))
    return [expression(value) for value in values]


def _square(matrix: Matrix) -> Matrix:
    if not getattr(matrix, "is_Matrix", False) or not matrix.is_square:
        raise InputError(Reason("networks.not_square"))
    return expression(matrix)


def _two_port(matrix: Matrix) -> Matrix:
    if (matrix := _square(matrix)).rows != 2:
        raise InputError(Reason("networks.not_two_port", ports=matrix.rows))
    return matrix


def _inverse(matrix: Matrix, kind: str) -> Matrix:
    # Cramer's rule has no pivots, which might vanish for some data while the matrix is regular.
    return _over(Matrix(matrix.adjugate(method="laplace")), matrix.det(method="laplace"), kind)


def _over(numerators: Matrix, denominator: Expr, kind: str) -> Matrix:
    if (denominator.expand() if denominator.is_number else denominator).is_zero:
        raise InputError(Reason("networks.no_matrix", kind=kind))
    return numerators / denominator
