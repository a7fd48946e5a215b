from derive import derivation


@derivation
def shares(d):
    """The share of a supply that a hundred lamps take, and the expansion of a gas against that of an ideal one."""
    lamp, supply = d.given("lamp", "6 W"), d.given("supply", "2 kW")
    beta, T = d.given("beta", "0.0037 1/°C"), d.given("T", "25 °C")
    d.result("load", 100 * lamp / supply, unit="%")
    d.result("excess", beta * T - 1)
