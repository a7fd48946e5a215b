"""The errors that a user can cause. Each message names its cause."""

from collections.abc import Iterable
from difflib import get_close_matches


class DeriveError(Exception):
    """Bad input or usage: the command line shows the message and exits with status 2."""


class InputError(DeriveError, ValueError):
    """A value that cannot be read, has the wrong dimension or lies outside the model's range."""


class DerivationError(DeriveError):
    """A derivation that is written wrongly, or whose step cannot be carried out."""


class EvaluationError(DeriveError, ArithmeticError):
    """An expression with no value at these data, or none that can be computed."""


class OutOfTime(DeriveError):
    """A computation ran past its budget."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known one."""
    names = list(known)
    folded = {each.lower(): each for each in names}
    near = get_close_matches(name.lower(), folded, n=1, cutoff=0.5)
    if near:
        advice = f"; did you mean '{folded[near[0]]}'?"
    else:
        advice = f"; choose from {', '.join(names)}" if 0 < len(names) <= 20 else ""
    return InputError(f"unknown {kind} '{name}'{advice}")
