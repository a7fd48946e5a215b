from derive import derivation, exact

SPELLINGS = [
    *("3mm", "0.003 m", "3e-3", "2,2", "1 000 Hz", ".5 V", "3×10⁸ m/s", "3*10^8 m/s", "9.81 m/s^2", "2 cm²"),
    *("4.7 kΩ", "4.7 kohm", "10 µF", "10 uF", "5.8e7 S/m", "2 1/m", "-3 A", "–3 A", "5 %", "20 °C", "60 rpm"),
    *("20-10j ohm", "(20-j10) Ω", "1+2i", "0.5∠30°", "2@1 rad", "sqrt(2)/5", "√2", "pi/4 rad", "2π", "1/2pi", "1/3"),
    *("2^10", "exp(1)", "90 deg", "45°", "30 dBm", "3 dB", "0.1 Np/m", "0.2 dB/m", 7, 0.1, 1e-9),
]


@derivation
def typed_values(d):
    """Each value comes back in SI."""
    for place, spelling in enumerate(SPELLINGS):
        d.result(f"y_{place}", d.given(f"x_{place}", spelling))
    d.result("R", exact("59.952 ohm") * exact("0.523962") * 0.25, unit="mohm")
    d.result("c", d.c0, unit="km/s")
    d.result("mu", d.mu0)
    d.result("eps", d.eps0, unit="pF/m")
    d.result("eta", d.eta0)
