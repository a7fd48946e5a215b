"""Telling an error of our own from a formula that sympy cannot handle."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from traceback import walk_tb

from derive.errors import DeriveError, EvaluationError
from derive.language import Reason

RAISE = "DERIVE_RAISE"  # With this variable set, as it is in the tests, an internal error is not caught.
_PACKAGE = Path(__file__).parents[1]
_ALGEBRA = ("sympy", "mpmath")


def internal_error(error: Exception) -> Reason:
    """What to tell the user of an error that nothing expected, so that the rest of the work can go on."""
    if os.environ.get(RAISE):
        raise error
    frames = [(Path(frame.f_code.co_filename), line) for frame, line in walk_tb(error.__traceback__)]
    own = [f"{file.relative_to(_PACKAGE.parent)}:{line}" for file, line in frames if file.is_relative_to(_PACKAGE)]
    return Reason("runtime.internal_error", error=f"{type(error).__name__}: {error}", place=own[-1] if own else "?")


@contextmanager
def algebra_may_fail() -> Iterator[None]:
    """sympy refuses an odd formula with any kind of error. One that our own code raises is let through."""
    try:
        yield
    except DeriveError:
        raise
    except Exception as error:
        if not is_from_algebra(error):
            raise
        raise EvaluationError(Reason("runtime.library_failed", error=type(error).__name__)) from error


def is_from_algebra(error: Exception) -> bool:
    """Whether sympy or mpmath gave up. If they were handed what is no formula, the fault is ours."""
    if isinstance(error, RecursionError):
        return True
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in walk_tb(error.__traceback__)]
    last = next((package for package in reversed(packages) if package in ("derive", *_ALGEBRA)), "")
    return last in _ALGEBRA and type(error).__name__ != "SympifyError"
