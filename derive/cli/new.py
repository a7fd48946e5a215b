"""`derive new`."""

import keyword
import re
from pathlib import Path

import click

from derive.cli import console
from derive.errors import InputError
from derive.language import Reason
from derive.runtime.output import write_atomically

_STARTER = '''\
from sympy import Eq, cos, pi, sin

from derive import Derivation, derivation


@derivation(title="The longest throw")
def {name}(d: Derivation) -> None:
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
'''
_TAKEN = {"Eq", "cos", "pi", "sin", "Derivation", "derivation"}


@click.command("new")
@click.argument("file", metavar="FILE.py")
def command(file: str) -> None:
    """Write a working derivation to start from."""
    path = Path(file)
    if path.suffix != ".py":
        raise InputError(Reason("command_new.not_python", name=f"{path.stem or 'problem'}.py"))
    if path.exists():
        raise InputError(Reason("command_new.exists", path=file))
    name = re.sub(r"\W", "_", path.stem)
    usable = name.isidentifier() and not keyword.iskeyword(name) and name not in _TAKEN
    write_atomically(path, _STARTER.format(name=name if usable else "longest_throw"))
    console.say(Reason("command_new.wrote", path=file))
