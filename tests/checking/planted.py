"""Faults for the worker that judges a working. They stand in for `rule_on`, and so must be importable there."""

import os
from unittest.mock import patch

from derive.checking.checker import rule_on
from derive.runtime.faults import RAISE


def stuck_on(number, working, rulings):
    """Like sympy in a call that never ends."""
    for ruling in rule_on(working, rulings):
        while len(rulings) == number + 1:
            pass
        yield ruling


def with_typo(as_user, working, rulings):
    """Our own comparison of numbers is broken."""
    with (
        patch.dict(os.environ, {RAISE: "" if as_user else "1"}),
        patch("derive.checking.claims.numbers.are_unlike", None),
    ):
        yield from rule_on(working, rulings)
