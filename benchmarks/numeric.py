"""Certified digits, sweeps and vectorised roots through the public interface, beside what one would write by hand.

Times are processor seconds, the least of a few runs. Loading a derivation and `lambdify` itself are left out on both
sides. Each run of a digits row has new data, so that no side can remember an answer.
"""

import time
import tracemalloc

import mpmath
import numpy as np
import skrf
import sympy as sp
from scipy.optimize import brentq

import derive

DIGITS = 10_000
LIGHT = 299_792_458
SECTIONS, CENTRE = (sp.Rational("91.7"), sp.Rational("70.7"), sp.Rational("54.5")), 10**9
f, C, ZL = sp.symbols("f C ZL", positive=True)


def resonance(f, C, Z0, length, light):
    return 2 * sp.pi * f * C * Z0 * sp.tan(2 * sp.pi * f * length / light) - 1


def reflection(t, name=lambda _, value: value):
    """Of three quarter-wave sections from 50 to 100 ohm, where t is the tangent of their electrical length."""
    impedance = sp.Integer(100)
    for k, z in enumerate(SECTIONS):
        impedance = name(f"Z_{k}", z * (impedance + sp.I * z * t) / (z + sp.I * impedance * t))
    return (impedance - 50) / (impedance + 50)


@derive.derivation
def loaded_line(d):
    """The lowest resonance of a shorted line that a capacitor closes."""
    data = d.given("C", "2 pF"), d.given("Z0", "50 ohm"), d.given("l", "10 cm")
    frequency = d.unknown("f", "Hz", above=0)
    d.result("f0", d.root(sp.Eq(resonance(frequency, *data, d.c0), 0), frequency, name="f0"))


@derive.derivation
def sweeps(d):
    """The reflection of a transformer, and a wavelength in a guide."""
    frequency = d.given("f", "1 GHz")
    t = d.let("t", sp.tan(sp.pi / 2 * frequency / d.given("f0", "1 GHz")))
    d.result("Gamma", reflection(t, d.let))
    d.result("lambda_g", d.c0 / frequency / sp.sqrt(1 - (d.given("f_c", "5 MHz") / frequency) ** 2))


def seconds(work, repeats=3):
    """The least time of `work(0)`, `work(1)` and so on, and the last result."""
    times = []
    for run in range(repeats):
        start = time.process_time()
        result = work(run)
        times.append(time.process_time() - start)
    return min(times), result


def peak_bytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def digits_row(work, peer, evaluated, by_mpmath):
    def printed(run):
        with mpmath.workdps(DIGITS + 10):
            return mpmath.nstr(by_mpmath(mpmath.mpf(run)), DIGITS)

    (ours, text), (theirs, expected) = seconds(lambda run: evaluated(run).re), seconds(printed)
    assert text[: DIGITS - 10] == expected[: DIGITS - 10]
    return work, peer, ours, theirs


def bandwidth_digits():
    """We work out every result of the catalogue's problem, and the peer only this one."""
    d, ripple = derive.load("quarter-wave-bandwidth"), sp.Rational(1, 5)
    edge = ripple / sp.sqrt(1 - ripple**2) * 2 * sp.sqrt(50 * ZL) / abs(ZL - 50)
    by_mpmath = sp.lambdify([ZL], 2 - 4 / sp.pi * sp.acos(edge), "mpmath")
    return digits_row(
        "10,000 digits of the quarter-wave bandwidth",
        "lambdify to mpmath",
        lambda run: d.evaluate(digits=DIGITS, Z0="50 ohm", ZL=f"{10 + run} ohm", swr_max="1.5")["fractional_bandwidth"],
        lambda run: by_mpmath(10 + run),
    )


def resonance_digits():
    d = derive.load(loaded_line)
    residual = sp.lambdify([f, C], resonance(f, C, 50, sp.Rational(1, 10), LIGHT), "mpmath")
    return digits_row(
        "10,000 digits of a loaded line's resonance",
        "mpmath findroot",
        lambda run: d.evaluate(digits=DIGITS, C=f"{2 + run} pF")["f0"],
        lambda run: mpmath.findroot(lambda x: residual(x, (2 + run) / 10**12), mpmath.mpf(5.3e8)),
    )


def by_skrf(frequencies):
    band = skrf.Frequency.from_f(frequencies, unit="Hz")
    medium = skrf.media.DefinedGammaZ0(band, z0_port=50, z0=50, gamma=2j * np.pi * frequencies / LIGHT)
    network = medium.load(1 / 3)
    for z in SECTIONS:
        network = medium.line(LIGHT / CENTRE / 4, "m", z0=float(z)) ** network
    return network.s[:, 0, 0]


def sweep_rows():
    d, frequencies = derive.load(sweeps), np.linspace(1e7, 1.99e9, 10**6)
    ours, plain = d.lambdify("Gamma", ["f"]), sp.lambdify([f], reflection(sp.tan(sp.pi / 2 * f / CENTRE)), "numpy")
    work = "Γ(f) of a 3-section transformer at 10⁶ points"
    our_time, values = seconds(lambda _: ours(frequencies), 5)
    for peer, call, repeats in (("lambdify", plain, 5), ("scikit-rf", by_skrf, 1)):
        their_time, expected = seconds(lambda _, call=call: call(frequencies), repeats)
        assert np.allclose(values, expected, atol=1e-6)
        yield work, peer, our_time, their_time
    stored = frequencies.nbytes + values.nbytes
    yield f"memory: {work}", "input plus output", frequencies.nbytes + peak_bytes(lambda: ours(frequencies)), stored

    simple = d.lambdify("lambda_g", ["f"]), sp.lambdify([f], LIGHT / f / sp.sqrt(1 - (5_000_000 / f) ** 2), "numpy")
    (our_time, values), (their_time, expected) = (seconds(lambda _, g=g: g(frequencies), 15) for g in simple)
    assert np.allclose(values, expected, rtol=1e-13)
    yield "a guide wavelength at 10⁶ points", "lambdify", our_time, their_time


def root_sweep():
    capacitances = np.linspace(1e-12, 1e-11, 10**5)
    ours = derive.load(loaded_line).lambdify("f0", ["C"])
    residual = sp.lambdify([f, C], resonance(f, C, 50, sp.Rational(1, 10), LIGHT), "math")
    top = LIGHT / 0.4 * (1 - 1e-9)
    our_time, roots = seconds(lambda _: ours(capacitances))
    their_time, expected = seconds(lambda _: [brentq(residual, 0, top, (c,)) for c in capacitances.tolist()], 2)
    assert np.allclose(roots, expected, rtol=1e-13, atol=0)
    return "a resonance at 10⁵ capacitances", "a loop over brentq", our_time, their_time


def rows() -> list[tuple[str, str, float, float]]:
    """The work, the peer, our seconds and the peer's. A row that begins with "memory" is in bytes."""
    return [bandwidth_digits(), resonance_digits(), *sweep_rows(), root_sweep()]
