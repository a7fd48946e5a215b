"""How a small change of wall or filling moves a resonance, to first order.

Each law gives Δf/f. W is the mode's whole mean energy. ΔW_e and ΔW_m are the mean electric and magnetic energies that
the undisturbed mode holds in the volume that changes.
"""

from sympy import Expr

from derive.microwave.law import law


@law
def wall_shift(dW_e: Expr, dW_m: Expr, W: Expr) -> Expr:
    """Δf/f = (ΔW_m - ΔW_e)/W, where metal takes the volume.

    It holds for a shallow, smooth dent. A post or a rod bends the field around itself, which this leaves out.
    """
    return (dW_m - dW_e) / W


@law
def material_shift(dW_e: Expr, dW_m: Expr, W: Expr, chi_e: Expr = 0, chi_m: Expr = 0) -> Expr:
    """Δf/f = -(χ_e ΔW_e + χ_m ΔW_m)/W, where a sample with these polarisabilities per volume takes the place of air."""
    return -(chi_e * dW_e + chi_m * dW_m) / W


@law
def polarisability(relative: Expr, depolarisation: Expr) -> Expr:
    """χ = (ε_r - 1)/(1 + N (ε_r - 1)) per volume of a small ellipsoid, and likewise with μ_r.

    N is 1/3 for a sphere; 0 for a needle or a sheet along the field; 1/2 for a rod across it; 1 for a sheet across it.
    """
    return (relative - 1) / (1 + depolarisation * (relative - 1))
