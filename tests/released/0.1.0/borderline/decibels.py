from sympy import exp, log

from derive import derivation


@derivation
def decibels(d):
    """A soft decision and a soft knee on a margin, and gains over two antennas."""
    x, k = d.given("x", "3 dB"), d.given("k", "2")
    G1, G2 = d.given("G1", "5 dBi"), d.given("G2", "4 dBd")
    d.result("p", 1 / (1 + exp(-x)))
    d.result("knee", log(1 + exp(x)), unit="dB")
    d.result("ratio", d.substitute("g", 10 ** (k / 10), {k: "20 dB"}))
    d.result("both", d.let("G", G1 + G2) + 2.15, unit="dB")
    d.result("yagi", d.substitute("y", x + 2.15, {x: "6 dBd"}), unit="dB")
