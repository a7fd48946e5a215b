"""What no precision settles: that a value is exactly zero, a whole number or a rounding tie."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import sympy as sp

from derive.budget import Deadline, run_limited
from derive.errors import OutOfTime
from derive.numeric.functions import FUNCTIONS
from derive.numeric.graph import CONTROLS, Node, walk
from derive.numeric.lowering import lower

ZeroTest = Callable[[sp.Expr, Deadline], bool]

_MAX_BITS = 200_000
_MAX_SIZE = 20_000


class Exact:
    """The exact values of nodes at one point, as far as they can be written down."""

    def __init__(self, point: Mapping[sp.Symbol, sp.Expr], is_zero: ZeroTest | None, deadline: Deadline) -> None:
        self._point = point
        self._is_zero = is_zero
        self._deadline = deadline
        self._forms: dict[Node, sp.Expr] = {}
        self._answers: dict[tuple[Node, bool, sp.Rational], bool] = {}

    def part_equals(self, node: Node, imaginary: bool, value: sp.Rational, other_is_zero: bool) -> bool:
        """Whether the real or imaginary part is proved to be this value."""
        key = (node, imaginary, value)
        if key not in self._answers:
            self._answers[key] = False
            with suppress(OutOfTime):
                form = self._form(node)
                if other_is_zero:
                    rest = form - value * (sp.I if imaginary else 1)
                else:
                    rest = (sp.im if imaginary else sp.re)(form, evaluate=False) - value
                self._answers[key] = self._vanishes(rest)
        return self._answers[key]

    def learn(self, node: Node, value: sp.Expr) -> None:
        self._forms[node] = value

    def _form(self, top: Node) -> sp.Expr:
        for node in walk(top, lambda each: each not in self._forms and each.op not in CONTROLS):
            if node not in self._forms:
                self._deadline.check()
                self._forms[node] = self._build(node)
        return self._forms[top]

    def _build(self, node: Node) -> sp.Expr:
        if node.op == "symbol":
            return self._form(lower(self._point[node.data]))
        if node.op in ("number", "polynomial_root"):
            return node.data
        if node.op in FUNCTIONS:
            args = [self._forms[arg] for arg in node.args]
            if _is_modest(node.op, args):
                with suppress(TypeError, ValueError):
                    return FUNCTIONS[node.op].exact(*args)
        return sp.Dummy()  # What vanishes for every value of a symbol vanishes for this one.

    def _vanishes(self, expression: sp.Expr) -> bool:
        if expression.is_Number:
            return bool(expression == 0)
        with suppress(OutOfTime):
            if run_limited(_simplifies_to_zero, expression, seconds=self._deadline.left / 3):
                return True
        return bool(self._is_zero and self._is_zero(expression, self._deadline.share(0.5)))


def _is_modest(op: str, args: list[Any]) -> bool:
    """Whether sympy can apply the function at once: it would work out 9**9**9 digit by digit."""
    if op == "pow" and args[1].is_Rational:
        bits = sum(each.p.bit_length() + each.q.bit_length() for each in args[0].atoms(sp.Rational))
        return bool(abs(args[1].p) * bits < _MAX_BITS)
    if op in ("gamma", "loggamma", "polygamma", "binomial", "zeta", "chebyshevt", "chebyshevu", "legendre"):
        return all(abs(arg) < 200 for arg in args if arg.is_Rational)
    return True


def _simplifies_to_zero(expression: sp.Expr) -> bool:
    numerator = sp.together(expression.doit()).as_numer_denom()[0]
    return bool(sp.expand(numerator) == 0 or sp.simplify(numerator) == 0)
