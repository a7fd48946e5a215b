"""The constants of the vacuum, in the sets that books use."""

from sympy import Expr, Integer, Rational, Symbol, pi

from derive.errors import unknown_name

c0, mu0, eps0, eta0 = (Symbol(name, positive=True) for name in ("c0", "mu0", "eps0", "eta0"))

UNITS = {c0: "m/s", mu0: "H/m", eps0: "F/m", eta0: "ohm"}
MEANINGS = {
    c0: "speed of light in vacuum",
    mu0: "permeability of vacuum",
    eps0: "permittivity of vacuum",
    eta0: "impedance of vacuum",
}
DERIVED = {eps0: 1 / (mu0 * c0**2), eta0: mu0 * c0}

SETS = {
    "textbook": {c0: Integer(300_000_000), mu0: 4 * pi / 10**7},
    "classical": {c0: Integer(299_792_458), mu0: 4 * pi / 10**7},
    "codata": {c0: Integer(299_792_458), mu0: Rational("1.25663706127e-6")},  # CODATA 2022
}


def set_name(name: str) -> str:
    """The name of a constant set as `SETS` spells it."""
    plain = name.strip().lower().removesuffix("2022").rstrip("-_ ")
    if plain not in SETS:
        raise unknown_name("constant set", name, SETS)
    return plain


def constant_values(name: str) -> dict[Symbol, Expr]:
    """The exact SI value of every constant in the named set."""
    values = SETS[set_name(name)]
    return values | {symbol: formula.xreplace(values) for symbol, formula in DERIVED.items()}
