"""Certified digits, sweeps and vectorised roots, each beside what one would write by hand."""

import time
import tracemalloc

import mpmath
import numpy as np
import skrf
import sympy as sp
from scipy.optimize import brentq

from derive.numeric.arrays import to_numpy
from derive.numeric.digits import certify
from derive.numeric.named import define, unfold
from derive.numeric.nodes import Root

DIGITS = 10_000
LIGHT = 299_792_458
f, C, Z0, ZL, length, ripple = sp.symbols("f C Z0 ZL l Gamma_m", positive=True)


def seconds(work, repeats=3):
    """The least processor time of a few runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def peak_bytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def digits_row(work, peer, expression, point, by_mpmath):
    def printed():
        with mpmath.workdps(DIGITS + 10):
            return mpmath.nstr(by_mpmath(*(mpmath.mpf(value.p) / value.q for value in point.values())), DIGITS)

    ours, number = seconds(lambda: certify(expression, DIGITS, point))
    theirs, text = seconds(printed, 2)
    assert number.certified and number.re[: DIGITS - 10] == text[: DIGITS - 10]
    return work, peer, ours, theirs


def bandwidth_digits():
    edge = ripple / sp.sqrt(1 - ripple**2) * 2 * sp.sqrt(Z0 * ZL) / abs(ZL - Z0)
    bandwidth = 2 - 4 / sp.pi * sp.acos(edge)
    point = {Z0: sp.Integer(50), ZL: sp.Integer(10), ripple: sp.Rational(1, 5)}
    by_mpmath = sp.lambdify(list(point), bandwidth, "mpmath")
    return digits_row("10,000 digits of the quarter-wave bandwidth", "lambdify to mpmath", bandwidth, point, by_mpmath)


RESONANCE = 2 * sp.pi * f * C * Z0 * sp.tan(2 * sp.pi * f * length / LIGHT) - 1
LOWEST = Root(sp.Lambda(f, RESONANCE), sp.S.Zero, sp.oo, sp.S.One)
LINE = {Z0: sp.Integer(50), length: sp.Rational(1, 10)}


def resonance_digits():
    point = LINE | {C: sp.Rational(2, 10**12)}
    residual = sp.lambdify([f, *point], RESONANCE, "mpmath")

    def by_mpmath(*data):
        return mpmath.findroot(lambda x: residual(x, *data), mpmath.mpf(5.8e8))

    return digits_row("10,000 digits of a loaded line's resonance", "mpmath findroot", LOWEST, point, by_mpmath)


def transformer(frequencies):
    """Γ(f) of three quarter-wave sections from 50 to 100 ohm."""
    sections, centre = (sp.Rational("91.7"), sp.Rational("70.7"), sp.Rational("54.5")), 10**9
    t = define("t", sp.tan(sp.pi / 2 * f / centre))
    impedance = sp.Integer(100)
    for z in sections:
        impedance = define("Z", z * (impedance + sp.I * z * t) / (z + sp.I * impedance * t))
    gamma = (impedance - 50) / (impedance + 50)

    def by_skrf():
        band = skrf.Frequency.from_f(frequencies, unit="Hz")
        medium = skrf.media.DefinedGammaZ0(band, z0_port=50, z0=50, gamma=2j * np.pi * frequencies / LIGHT)
        network = medium.load(1 / 3)
        for z in sections:
            network = medium.line(LIGHT / centre / 4, "m", z0=float(z)) ** network
        return network.s[:, 0, 0]

    return to_numpy(gamma, [f]), sp.lambdify([f], unfold(gamma), "numpy"), by_skrf


def sweep_rows():
    frequencies = np.linspace(1e7, 1.99e9, 10**6)
    ours, plain, by_skrf = transformer(frequencies)
    work = "Γ(f) of a 3-section transformer at 10⁶ points"
    our_time, values = seconds(lambda: ours(frequencies), 5)
    for peer, call, repeats in (("lambdify", lambda: plain(frequencies), 5), ("scikit-rf", by_skrf, 1)):
        their_time, expected = seconds(call, repeats)
        assert np.allclose(values, expected, atol=1e-6)
        yield work, peer, our_time, their_time
    stored = frequencies.nbytes + values.nbytes
    yield f"memory: {work}", "input plus output", frequencies.nbytes + peak_bytes(lambda: ours(frequencies)), stored

    simple = LIGHT / f / sp.sqrt(1 - (5_000_000 / f) ** 2)
    ours, plain = to_numpy(simple, [f]), sp.lambdify([f], simple, "numpy")
    our_time, their_time = (seconds(lambda call=call: call(frequencies), 15)[0] for call in (ours, plain))
    yield "a guide wavelength at 10⁶ points", "lambdify", our_time, their_time


def root_sweep():
    capacitances = np.linspace(1e-12, 1e-11, 10**5)
    ours = to_numpy(LOWEST, [C], LINE)
    residual = sp.lambdify([f, C], RESONANCE.subs(LINE), "math")
    quarter_wave = LIGHT / (4 * float(LINE[length])) * (1 - 1e-9)
    our_time, roots = seconds(lambda: ours(capacitances))
    their_time, expected = seconds(lambda: [brentq(residual, 0, quarter_wave, (c,)) for c in capacitances.tolist()], 2)
    assert np.allclose(roots, expected, rtol=1e-13, atol=0)
    return "a resonance at 10⁵ capacitances", "a loop over brentq", our_time, their_time


def rows() -> list[tuple[str, str, float, float]]:
    """The work, the peer, our seconds and the peer's. A row that begins with "memory" is in bytes."""
    return [bandwidth_digits(), resonance_digits(), *sweep_rows(), root_sweep()]


if __name__ == "__main__":
    for work, peer, ours, theirs in rows():
        print(f"{work:56} {peer:20} {ours:10.4g} {theirs:10.4g} {theirs / ours:7.1f}")
