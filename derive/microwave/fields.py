"""Maxwell's equations for phasors in a uniform medium without sources. A vector is a sequence of three components."""

from collections.abc import Sequence

from sympy import Abs, Derivative, Expr, I, Matrix, S, Symbol, diff, re

from derive.microwave.law import law

_AXIS = Matrix([0, 0, 1])


@law
def laplacian(psi: Expr, axes: Sequence[Symbol]) -> Expr:
    """∇²ψ = ∂²ψ/∂x² + ∂²ψ/∂y² + ∂²ψ/∂z², over those Cartesian `axes` that are given."""
    return sum(Derivative(psi, (axis, 2)) for axis in axes)


@law
def cylindrical_laplacian(psi: Expr, r: Symbol, phi: Symbol, z: Symbol | None = None) -> Expr:
    """∇²ψ = ∂²ψ/∂r² + (1/r) ∂ψ/∂r + (1/r²) ∂²ψ/∂φ² + ∂²ψ/∂z², or its transverse part if there is no z."""
    transverse = Derivative(psi, (r, 2)) + Derivative(psi, r) / r + Derivative(psi, (phi, 2)) / r**2
    return transverse if z is None else transverse + Derivative(psi, (z, 2))


def curl(vector: Sequence[Expr], axes: Sequence[Symbol]) -> Matrix:
    """∇ × F in Cartesian axes."""
    F = Matrix(vector)
    return Matrix([F[k].diff(axes[j]) - F[j].diff(axes[k]) for j, k in ((1, 2), (2, 0), (0, 1))])


@law
def magnetic_field(E: Sequence[Expr], axes: Sequence[Symbol], omega: Expr, mu: Expr) -> Matrix:
    """H = j ∇ × E/(ωμ), which is Faraday's law."""
    return I * curl(E, axes) / (omega * mu)


@law
def transverse_gradient(psi: Expr, axes: Sequence[Symbol], polar: bool = False) -> Matrix:
    """∇_t ψ = (∂ψ/∂x, ∂ψ/∂y, 0), or (∂ψ/∂r, ∂ψ/(r ∂φ), 0) in `polar` axes."""
    first, second = axes
    return Matrix([diff(psi, first), diff(psi, second) / (first if polar else 1), 0])


@law
def te_mode(
    H_z: Expr, axes: Sequence[Symbol], k_c: Expr, beta: Expr, omega: Expr, mu: Expr, polar: bool = False
) -> tuple[Matrix, Matrix]:
    """(E, H) of a TE mode that varies as exp(-jβz): H_t = -jβ ∇_t H_z/k_c² and E = jωμ z × ∇_t H_z/k_c².

    `axes` are the two transverse ones. Below the cutoff, β = -jα.
    """
    slope = I * transverse_gradient(H_z, axes, polar) / k_c**2
    return omega * mu * _AXIS.cross(slope), H_z * _AXIS - beta * slope


@law
def tm_mode(
    E_z: Expr, axes: Sequence[Symbol], k_c: Expr, beta: Expr, omega: Expr, eps: Expr, polar: bool = False
) -> tuple[Matrix, Matrix]:
    """(E, H) of a TM mode, the dual of `te_mode`: E_t = -jβ ∇_t E_z/k_c² and H = -jωε z × ∇_t E_z/k_c²."""
    minus_H, E = te_mode(E_z, axes, k_c, beta, omega, eps, polar)
    return E, -minus_H


def poynting(E: Sequence[Expr], H: Sequence[Expr]) -> Matrix:
    """S = Re(E × H*)/2, the mean flux of power."""
    return Matrix(E).cross(Matrix(H).conjugate()).applyfunc(re) / 2


def surface_current(normal: Sequence[Expr], H: Sequence[Expr]) -> Matrix:
    """J_s = n × H on a perfect conductor, with the unit normal n pointing out of the metal."""
    return Matrix(normal).cross(Matrix(H))


@law
def wall_loss_density(tangential_H: Sequence[Expr], Rs: Expr) -> Expr:
    """Rs |H_t|²/2, the mean loss per area of a good conductor, from the field on a perfect one."""
    return S.Half * Rs * sum(Abs(component) ** 2 for component in tangential_H)


@law
def energy_density(field: Sequence[Expr], medium: Expr) -> Expr:
    """The time average ε|E|²/4, or μ|H|²/4, in a medium without dispersion."""
    return medium * sum(Abs(component) ** 2 for component in field) / 4


@law
def power_density(E: Expr, eta: Expr) -> Expr:
    """S = |E|²/(2η), the mean Poynting flux of one travelling wave with the real wave impedance η."""
    return Abs(E) ** 2 / (2 * eta)
