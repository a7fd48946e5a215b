"""Waves on a uniform transmission line.

R, L, G and C are per metre. θ = βl is an electrical length, counted from the load towards the source, and the current
is counted towards the load.
"""

from sympy import Abs, Expr, I, Mod, S, arg, conjugate, cos, cosh, cot, exp, log, pi, re, sin, sinh, sqrt, tan

from derive.microwave.law import law
from derive.microwave.materials import decibels


@law
def telegrapher(U: Expr, current: Expr, Z: Expr, Y: Expr) -> tuple[Expr, Expr]:
    """The slopes dU/dx = -Z I and dI/dx = -Y U, with Z = R + jωL, Y = G + jωC, and x running towards the load."""
    return -Z * current, -Y * U


@law
def propagation_constant(R: Expr, L: Expr, G: Expr, C: Expr, omega: Expr) -> Expr:
    """γ = α + jβ = √((R + jωL)(G + jωC)). On a passive line neither α nor β is negative."""
    return sqrt((R + I * omega * L) * (G + I * omega * C))


@law
def characteristic_impedance(R: Expr, L: Expr, G: Expr, C: Expr, omega: Expr) -> Expr:
    """Z0 = √((R + jωL)/(G + jωC)), the ratio of voltage to current in one wave. Its real part is positive."""
    return sqrt((R + I * omega * L) / (G + I * omega * C))


@law
def lossless_impedance(L: Expr, C: Expr) -> Expr:
    """Z0 = √(L/C), for R ≪ ωL and G ≪ ωC."""
    return sqrt(L / C)


@law
def phase_velocity(L: Expr, C: Expr) -> Expr:
    """v = 1/√(LC), for R ≪ ωL and G ≪ ωC."""
    return 1 / sqrt(L * C)


@law
def attenuation(R: Expr, G: Expr, Z0: Expr) -> Expr:
    """α = R/(2 Z0) + G Z0/2 in Np/m, to first order in R/(ωL) and G/(ωC)."""
    return S.Half * R / Z0 + S.Half * G * Z0


@law
def electrical_length(l: Expr, lam: Expr) -> Expr:
    """θ = 2π l/λ, where λ is the wavelength on the line."""
    return 2 * pi * l / lam


@law
def voltage(Z0: Expr, UL: Expr, IL: Expr, theta: Expr) -> Expr:
    """U = UL cos θ + j Z0 IL sin θ, on a lossless line whose end has the voltage UL and the current IL."""
    return UL * cos(theta) + I * Z0 * IL * sin(theta)


@law
def current(Z0: Expr, UL: Expr, IL: Expr, theta: Expr) -> Expr:
    """I = IL cos θ + j (UL/Z0) sin θ, on a lossless line whose end has the voltage UL and the current IL."""
    return IL * cos(theta) + I * UL * sin(theta) / Z0


@law
def lossy_voltage(Z0: Expr, UL: Expr, IL: Expr, gamma_l: Expr) -> Expr:
    """U = UL cosh γl + Z0 IL sinh γl, at the distance l from the end of any uniform line."""
    return UL * cosh(gamma_l) + Z0 * IL * sinh(gamma_l)


@law
def lossy_current(Z0: Expr, UL: Expr, IL: Expr, gamma_l: Expr) -> Expr:
    """I = IL cosh γl + (UL/Z0) sinh γl, at the distance l from the end of any uniform line."""
    return IL * cosh(gamma_l) + UL * sinh(gamma_l) / Z0


@law
def input_impedance(Z0: Expr, ZL: Expr, theta: Expr) -> Expr:
    """Z_in = Z0 (ZL cos θ + j Z0 sin θ)/(Z0 cos θ + j ZL sin θ), for a lossless line.

    Unlike the form with tan θ, it holds at a quarter wave too. Given the admittances Y0 and YL, it returns Y_in.
    """
    return Z0 * (ZL * cos(theta) + I * Z0 * sin(theta)) / (Z0 * cos(theta) + I * ZL * sin(theta))


@law
def lossy_input_impedance(Z0: Expr, ZL: Expr, gamma_l: Expr) -> Expr:
    """Z_in = Z0 (ZL cosh γl + Z0 sinh γl)/(Z0 cosh γl + ZL sinh γl), for any uniform line."""
    return Z0 * (ZL * cosh(gamma_l) + Z0 * sinh(gamma_l)) / (Z0 * cosh(gamma_l) + ZL * sinh(gamma_l))


@law
def shorted_impedance(Z0: Expr, theta: Expr) -> Expr:
    """Z_in = j Z0 tan θ, for a lossless line with a short at its end."""
    return I * Z0 * tan(theta)


@law
def open_impedance(Z0: Expr, theta: Expr) -> Expr:
    """Z_in = -j Z0 cot θ, for a lossless line with an open end."""
    return -I * Z0 * cot(theta)


@law
def parallel(Z1: Expr, Z2: Expr) -> Expr:
    """Z = Z1 Z2/(Z1 + Z2), for two impedances at one plane. Either may be zero."""
    return Z1 * Z2 / (Z1 + Z2)


@law
def reflection(Z: Expr, Z0: Expr) -> Expr:
    """Γ = (Z - Z0)/(Z + Z0), the reflection of the voltage wave where a line Z0 meets the impedance Z."""
    return (Z - Z0) / (Z + Z0)


@law
def impedance(Gamma: Expr, Z0: Expr) -> Expr:
    """Z = Z0 (1 + Γ)/(1 - Γ), the impedance that reflects Γ."""
    return Z0 * (1 + Gamma) / (1 - Gamma)


@law
def input_reflection(Gamma: Expr, theta: Expr) -> Expr:
    """Γ_in = Γ exp(-2jθ), the reflection Γ seen through a lossless line."""
    return Gamma * exp(-2 * I * theta)


@law
def return_loss(Gamma: Expr) -> Expr:
    """RL = -20 log10 |Γ| in dB, for Γ ≠ 0."""
    return decibels(-log(Abs(Gamma)))


@law
def standing_wave_ratio(Gamma: Expr) -> Expr:
    """SWR = (1 + |Γ|)/(1 - |Γ|), for |Γ| < 1 on a line whose loss over half a wave is small."""
    return (1 + Abs(Gamma)) / (1 - Abs(Gamma))


@law
def reflection_magnitude(swr: Expr) -> Expr:
    """|Γ| = (SWR - 1)/(SWR + 1), for SWR ≥ 1."""
    return reflection(swr, 1)


@law
def first_maximum(Gamma: Expr, lam: Expr) -> Expr:
    """d = λ (arg Γ mod 2π)/(4π), from the load to the nearest voltage maximum, for Γ ≠ 0. It lies in [0, λ/2)."""
    return lam * Mod(arg(Gamma), 2 * pi) / (4 * pi)


@law
def first_minimum(Gamma: Expr, lam: Expr) -> Expr:
    """d = λ (π + arg Γ)/(4π), from the load to the next voltage minimum, for Γ ≠ 0.

    It lies in (0, λ/2]: a minimum on the load itself is not counted.
    """
    return lam * (pi + arg(Gamma)) / (4 * pi)


@law
def power(U: Expr, current: Expr) -> Expr:
    """P = Re(U I*)/2, the mean power that crosses a plane."""
    return re(U * conjugate(current)) / 2


@law
def wave_power(U: Expr, Z0: Expr) -> Expr:
    """P = |U|²/(2 Z0), the mean power of one wave with the peak voltage U, for a real Z0."""
    return Abs(U) ** 2 / (2 * Z0)


@law
def absorbed_fraction(Gamma: Expr) -> Expr:
    """1 - |Γ|², the share of the incident power that a load keeps, for a real Z0."""
    return 1 - Abs(Gamma) ** 2


@law
def efficiency(Gamma: Expr, alpha_l: Expr) -> Expr:
    """η = (1 - |Γ|²)/(exp(2αl) - |Γ|² exp(-2αl)), the load's power over the net input power, for a real Z0.

    Γ is the reflection at the load, and αl is in nepers.
    """
    return absorbed_fraction(Gamma) / (exp(2 * alpha_l) - Abs(Gamma) ** 2 * exp(-2 * alpha_l))
