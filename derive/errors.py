"""The errors that a user can cause. Each message names its cause."""

from collections.abc import Iterable
from difflib import get_close_matches

from derive.language import Reason


class DeriveError(Exception):
    """Bad input or usage: the command line shows the message and exits with status 2."""

    @property
    def reason(self) -> Reason:
        """The cause as data. A derivation's author may have given it as text."""
        cause = self.args[0] if self.args else ""
        return cause if isinstance(cause, Reason) else Reason("errors.verbatim", text=str(cause))


class InputError(DeriveError, ValueError):
    """A value that cannot be read, has the wrong dimension or lies outside the model's range."""


class DerivationError(DeriveError):
    """A derivation that is written wrongly, or whose step cannot be carried out."""


class EvaluationError(DeriveError, ArithmeticError):
    """An expression with no value at these data, or none that can be computed."""


class OutOfTime(DeriveError):
    """A computation ran past its budget."""


def unknown_name(kind: Reason | str, name: str, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known one."""
    names = list(known)
    folded = {each.lower(): each for each in names}
    near = get_close_matches(name.lower(), folded, n=1, cutoff=0.5)
    unknown = Reason("errors.unknown_name", kind=kind, name=name)
    if near:
        return InputError(Reason("errors.nearest_name", unknown=unknown, nearest=folded[near[0]]))
    if 0 < len(names) <= 20:
        return InputError(Reason("errors.known_names", unknown=unknown, names=tuple(names)))
    return InputError(unknown)
