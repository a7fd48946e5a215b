"""Maxwell's equations for phasors in a uniform medium without sources. A vector is a sequence of three components."""

from collections.abc import Sequence

from sympy import Abs, Derivative, Expr, I, Matrix, Symbol


def laplacian(psi: Expr, axes: Sequence[Symbol]) -> Expr:
    """∇²ψ = ∂²ψ/∂x² + ∂²ψ/∂y² + ∂²ψ/∂z², over those Cartesian `axes` that are given."""
    return sum(Derivative(psi, (axis, 2)) for axis in axes)


def cylindrical_laplacian(psi: Expr, r: Symbol, phi: Symbol, z: Symbol | None = None) -> Expr:
    """∇²ψ = ∂²ψ/∂r² + (1/r) ∂ψ/∂r + (1/r²) ∂²ψ/∂φ² + ∂²ψ/∂z², or its transverse part if there is no z."""
    transverse = Derivative(psi, (r, 2)) + Derivative(psi, r) / r + Derivative(psi, (phi, 2)) / r**2
    return transverse if z is None else transverse + Derivative(psi, (z, 2))


def curl(vector: Sequence[Expr], axes: Sequence[Symbol]) -> Matrix:
    """∇ × F in Cartesian axes."""
    F = Matrix(vector)
    return Matrix([F[k].diff(axes[j]) - F[j].diff(axes[k]) for j, k in ((1, 2), (2, 0), (0, 1))])


def magnetic_field(E: Sequence[Expr], axes: Sequence[Symbol], omega: Expr, mu: Expr) -> Matrix:
    """H = j ∇ × E/(ωμ), which is Faraday's law."""
    return I * curl(E, axes) / (omega * mu)


def energy_density(field: Sequence[Expr], medium: Expr) -> Expr:
    """The time average ε|E|²/4, or μ|H|²/4, in a medium without dispersion."""
    return medium * sum(Abs(component) ** 2 for component in field) / 4


def power_density(E: Expr, eta: Expr) -> Expr:
    """S = |E|²/(2η), the mean Poynting flux of one travelling wave with the real wave impedance η."""
    return Abs(E) ** 2 / (2 * eta)
