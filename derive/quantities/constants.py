"""The two constants of the vacuum that fix the others, in the sets that books use."""

from sympy import Expr, Integer, Rational, Symbol, pi

from derive.errors import unknown_name
from derive.language import Reason

c0, mu0 = Symbol("c0", positive=True), Symbol("mu0", positive=True)

UNITS = {c0: "m/s", mu0: "H/m"}

SETS: dict[str, dict[Symbol, Expr]] = {
    "textbook": {c0: Integer(300_000_000), mu0: 4 * pi / 10**7},
    "classical": {c0: Integer(299_792_458), mu0: 4 * pi / 10**7},
    "codata": {c0: Integer(299_792_458), mu0: Rational("1.25663706127e-6")},  # CODATA 2022
}


def set_name(name: str) -> str:
    """The name of a constant set as `SETS` spells it."""
    plain = name.strip().lower().removesuffix("2022").rstrip("-_ ")
    if plain not in SETS:
        raise unknown_name(Reason("units.constant_set"), name, SETS)
    return plain
