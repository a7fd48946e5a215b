from sympy import Eq, cos, pi, sin

from derive import Derivation, derivation


@derivation(title="The longest throw")
def throw(d: Derivation) -> None:
    """A ball leaves level ground at the speed v. At which angle does it fly farthest, and how far is that?"""
    v = d.given("v", "20 m/s", "launch speed")
    g = d.given("g", "9.81 m/s^2", "acceleration of gravity")
    theta = d.unknown("theta", "rad", "launch angle", between=(0, pi / 2))
    t = d.unknown("t", "s", "time since the launch", above=0)

    y = d.let("y", v * sin(theta) * t - g * t**2 / 2, "Gravity acts on the vertical motion alone.")
    T = d.solve(Eq(y, 0), t, "The flight ends when the ball is back on the ground.", name="T")
    R = d.let("R", v * cos(theta) * T, "The horizontal speed is constant.", to=v**2 * sin(2 * theta) / g)
    theta_best = d.maximize(R, theta, "theta_best", "Choose the angle of the longest throw.")

    d.result("theta_best", theta_best, "best angle", unit="deg")
    d.result("R_max", R.subs(theta, theta_best), "longest throw", closed_form=v**2 / g, printed="40.8 m")
