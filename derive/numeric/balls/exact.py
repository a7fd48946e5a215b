"""What no precision settles: that a value is exactly zero, a whole number or a rounding tie."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from derive.errors import EvaluationError, OutOfTime
from derive.numeric.balls.radicals import is_zero_radical
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import CONTROLS, Node, number, replace, walk
from derive.numeric.graphs.lowering import lower
from derive.numeric.nodes import BesselPrimeZero, BesselZero
from derive.runtime.budget import CLAIM_SECONDS, Deadline, run_limited, spent
from derive.runtime.faults import algebra_may_fail

ZeroTest = Callable[[sp.Expr, Deadline], bool]

_MAX_BITS = 200_000
_REPEATED = {"integral": sp.Integral, "sum": sp.Sum, "product": sp.Product}


class Exact:
    """The exact values of nodes at one point, as far as they can be written down."""

    def __init__(self, point: Mapping[sp.Symbol, sp.Expr], is_zero: ZeroTest | None, deadline: Deadline) -> None:
        self._point = point
        self._is_zero = is_zero
        self._deadline = deadline
        self._spent = 0.0
        self.choices: dict[Node, Node] = {}  # the branch of a Piecewise, the member of a family
        self._forms: dict[Node, sp.Expr] = {}
        self._answers: dict[tuple[Node, bool, sp.Rational], bool] = {}

    def part_equals(self, node: Node, imaginary: bool, value: sp.Rational, other_is_zero: bool) -> bool:
        """Whether the real or imaginary part is proved to be this value."""
        key = (node, imaginary, value)
        if key not in self._answers:
            start = spent()
            try:
                budget = Deadline(min(self._deadline.left, CLAIM_SECONDS - self._spent))
                self._answers[key] = self._vanishes(
                    self._difference(*key, other_is_zero), self._relations(node), budget
                )
            except OutOfTime:
                self._answers[key] = False
            self._spent += spent() - start
        return self._answers[key]

    def _difference(self, node: Node, imaginary: bool, value: sp.Rational, other_is_zero: bool) -> sp.Expr:
        if node.op == "root":  # Its ball holds the value, and no other zero.
            return self._form(replace(node.args[0], {node.bound[0]: number(value)}))
        if other_is_zero:
            return self._form(node) - value * (sp.I if imaginary else 1)
        return (sp.im if imaginary else sp.re)(self._form(node), evaluate=False) - value

    def _relations(self, top: Node) -> list[sp.Expr]:
        """The equations of the roots that the node is made of, at those roots."""
        roots = (node for node in walk(top, lambda each: each.op not in CONTROLS) if node.op == "root")
        return [self._form(replace(root.args[0], {root.bound[0]: root})) for root in roots if root is not top]

    def _vanishes(self, expression: sp.Expr, relations: list[sp.Expr], deadline: Deadline) -> bool:
        if expression.is_Number or expression in relations:
            return bool(expression == 0 or expression in relations)
        if is_zero_radical(expression):
            return True
        may_ask = self._is_zero and not expression.free_symbols and not expression.atoms(AppliedUndef)
        with suppress(OutOfTime):
            if run_limited(reduces_to_zero, expression, relations, seconds=deadline.left / (4 if may_ask else 2)):
                return True
        return bool(may_ask and self._is_zero and self._is_zero(expression, deadline.share(0.5)))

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
            return self._form(lower(self._point[node.data])) if node.data in self._point else node.data
        if node in self.choices:
            return self._form(self.choices[node])
        if node.op == "bessel_zero":
            order, index = map(self._form, node.args)
            if node.data and order != 0:
                return BesselPrimeZero(order, index)
            return BesselZero(order + node.data, index)  # J0' = -J1
        if node.op in ("number", "polynomial_root"):
            return node.data
        if node.op in FUNCTIONS:
            args = [self._forms[arg] for arg in node.args]
            if node.op == "besselj" and (reduced := _at_bessel_zero(*args)) is not None:
                return reduced
            if _is_modest(node.op, args):
                with suppress(EvaluationError), algebra_may_fail():
                    return FUNCTIONS[node.op].exact(*args)
        if node.op in _REPEATED:
            body, *limits = map(self._form, node.args)
            return _REPEATED[node.op](body, (node.bound[0].data, *limits))
        # What vanishes for every function of the unfixed variables vanishes for this one.
        unfixed = sp.ordered(x.data for x in node.free if x.data not in self._point)
        facts = {"real": True} if node.op in ("root", "coordinate") else {}
        return sp.Function(f"unknown{len(self._forms)}", **facts)(*unfixed)


def _at_bessel_zero(order: sp.Expr, z: sp.Expr) -> sp.Expr | None:
    """What the recurrences give for J at a zero of J or J' of the same or the next order."""
    if isinstance(z, BesselZero) and z.args[0] in (order, order + 1):
        return sp.S.Zero if z.args[0] == order else -sp.besselj(order + 2, z)
    if isinstance(z, BesselPrimeZero) and z.args[0] in (order - 1, order + 1):
        return z.args[0] / z * sp.besselj(z.args[0], z)
    return None


def _is_modest(op: str, args: list[sp.Expr]) -> bool:
    """Whether sympy can apply the function safely and at once: it would work out 9**9**9 digit by digit."""
    if op == "pow" and args[1].is_Rational:
        bits = sum(each.p.bit_length() + each.q.bit_length() for each in args[0].atoms(sp.Rational))
        return bool(abs(args[1].p) * bits < _MAX_BITS)
    if op == "floor":  # sympy takes tanh(10**5), which is only close to 1, for 1.
        return bool(args[0].is_Rational or args[0].free_symbols)
    if op in ("gamma", "loggamma", "polygamma", "binomial", "zeta", "chebyshevt", "chebyshevu", "legendre"):
        return all(abs(arg) < 200 for arg in args if arg.is_Rational)
    return True


def reduces_to_zero(expression: sp.Expr, relations: list[sp.Expr]) -> bool:
    """Whether the expression is zero, given that the relations are. sympy may take any time over this."""
    with suppress(EvaluationError), algebra_may_fail():  # A failure inside sympy proves nothing.
        if expression.has(sp.Integral, sp.Sum, sp.Product):
            expression = expression.doit()
        # Once expanded, the functions of inverse functions are radicals.
        angles = expression.replace(sp.exp, lambda z: sp.exp(z).rewrite(sp.cos) if z.has(sp.I) else sp.exp(z))
        angles = angles.replace(lambda f: isinstance(f, TrigonometricFunction), lambda f: f.func(f.args[0].expand()))
        if is_zero_radical(sp.expand_trig(angles)):
            return True
        numerator = _numerator(expression.doit())
        if numerator == 0 or any(
            _numerator(each) != 0 and sp.denom(sp.cancel(numerator / _numerator(each))).is_Rational
            for each in relations
        ):
            return True
        return bool(sp.simplify(expression.doit()) == 0)
    return False


def _numerator(expression: sp.Expr) -> sp.Expr:
    expression = expression.replace(sp.tan, lambda z: sp.sin(z) / sp.cos(z))
    return sp.expand(sp.together(expression).as_numer_denom()[0])
