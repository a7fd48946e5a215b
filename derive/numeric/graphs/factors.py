"""An expression as a quotient whose two sides have no poles, so that its zeros can be searched for.

tan becomes sin/cos, and cos(√w) and sin(√w)/√w become entire functions of w: a field that turns from travelling
to evanescent then passes through no branch point and no complex number.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from sympy import Rational

from derive.numeric.graphs.graph import IMAGINARY, ONE, PI, ZERO, Node, make, number, product, total, walk, whole

Factors = dict[Node, int]  # each with its exponent
Phase = int | None  # 0 for a real value, 1 for an imaginary one, None for any other

_ALWAYS_REAL = {"re", "im", "abs", "arg", "real", "max", "symbol", "root", "coordinate", "lowest", "bessel_zero"}
_KEEPING_REAL = {"exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "asinh", "sinc", "hyp0f1", "floor", "erf"}


@dataclass(frozen=True)
class Quotient:
    """`above / below` is the expression. It vanishes where `zeros` does, provided that `guard` does not."""

    above: Node
    below: Node
    zeros: Node
    guard: Node


def quotient(top: Node, variables: frozenset[Node] | None, phase: Callable[[Node], Phase]) -> Quotient:
    """Clear the poles in the real `variables` (None: all poles). `phase` tells of parts that do not hold them."""
    fixed = [node for node in walk(top, lambda each: _varies(each, variables)) if not _varies(node, variables)]
    return _quotient(top, variables, tuple((node, phase(node)) for node in fixed))


def without_poles(top: Node, x: Node, phase: Callable[[Node], Phase]) -> Node:
    """As one fraction, so that a function of 1/x may have a value at 0."""
    parts = quotient(top, frozenset([x]), phase)
    return parts.above / parts.below


def _varies(node: Node, variables: frozenset[Node] | None) -> bool:
    return bool(node.args if variables is None else node.free & variables)


@lru_cache(maxsize=512)
def _quotient(top: Node, variables: frozenset[Node] | None, phases: tuple[tuple[Node, Phase], ...]) -> Quotient:
    splitter = _Splitter(variables, dict(phases))
    above, below = _sides(splitter.split(top))
    zeros: dict[Node, None] = {}
    guard = dict.fromkeys(below)
    pending = list(above)
    for factor in pending:
        if not _varies(factor, variables):
            guard[factor] = None
        elif factor.op in ("sqrt", "abs"):
            inner_above, inner_below = _sides(splitter.split(factor.args[0]))
            pending += inner_above
            guard |= dict.fromkeys(inner_below)
        elif factor.op != "exp":
            zeros[factor] = None
    return Quotient(_join(above), _join(below), product(zeros), product(guard))


def _sides(factors: Factors) -> tuple[Factors, Factors]:
    return {f: n for f, n in factors.items() if n > 0}, {f: -n for f, n in factors.items() if n < 0}


def _times(*parts: tuple[Factors, int]) -> Factors:
    exponents: Counter[Node] = Counter()
    for factors, power in parts:
        exponents.update({factor: power * n for factor, n in factors.items()})
    return {factor: n for factor, n in exponents.items() if n}


def _join(factors: Factors) -> Node:
    above, below = (product(_raised(factor, n) for factor, n in side.items()) for side in _sides(factors))
    return above if below is ONE else above / below


def _raised(factor: Node, n: int) -> Node:
    if factor.op == "sqrt" and n > 1:
        return product([_raised(factor.args[0], n // 2), factor if n % 2 else ONE])
    return factor if n == 1 else factor**n


class _Splitter:
    def __init__(self, variables: frozenset[Node] | None, phases: Mapping[Node, Phase]) -> None:
        self._variables = variables
        self._phases = {IMAGINARY: 1, PI: 0, **phases}
        self._done: dict[Node, Factors] = {ONE: {}}

    def split(self, node: Node) -> Factors:
        if node not in self._done:
            self._done[node] = self._split(node) if _varies(node, self._variables) else {node: 1}
        return self._done[node]

    def _split(self, node: Node) -> Factors:
        args = node.args
        match node.op:
            case "mul" | "div":
                parts = [(self.split(arg), -1 if k and node.op == "div" else 1) for k, arg in enumerate(args)]
                zeros = [factors.get(ZERO, 0) * power for factors, power in parts]
                # Two typed zeros are one node, yet they do not cancel.
                return {ZERO: 1, make("nought"): -1} if min(zeros) < 0 < max(zeros) else _times(*parts)
            case "pow" if (n := whole(args[1])) is not None:
                return _times((self.split(args[0]), n))
            case "add" | "sub":
                return self._sum(node)
            case "tan" | "tanh":
                sine, cosine = (make(name + node.op[3:], *args) for name in ("sin", "cos"))
                return _times((self.split(sine), 1), (self.split(cosine), -1))
            case "sin" | "cos" | "sinh" | "cosh":
                return self._wave(node)
            case "sqrt":
                return self._square_root(node)
            case "abs":
                return {make("abs", factor): n for factor, n in self.split(args[0]).items()}
            case "re" | "im":
                return self._part(node.op, self.split(args[0]))
            case "conjugate":
                return {self._conjugate(factor): n for factor, n in self.split(args[0]).items()}
            case "gamma":
                return {make("rgamma", *args): -1}
            case "ellipk":
                return {make("rellipk", *args): -1}
        return {node: 1}

    def _sum(self, node: Node) -> Factors:
        terms = [self.split(arg) for arg in node.args]
        shared = {factor: min(term.get(factor, 0) for term in terms) for each in terms for factor in each}
        rest = node.with_args(_join(_times((term, 1), (shared, -1))) for term in terms)
        return _times((shared, 1), ({rest: 1}, 1))

    def _square_root(self, node: Node) -> Factors:
        """√(w/c²) is √w/|c| for a real c."""
        inside = self.split(node.args[0])
        squares = {factor: n for factor, n in inside.items() if n < 0 and n % 2 == 0 and self._phase(factor) == 0}
        if not squares:
            return {node: 1}
        outside = {make("abs", factor): n // 2 for factor, n in squares.items()}
        return outside | self.split(make("sqrt", _join(_times((inside, 1), (squares, -1)))))

    def _wave(self, node: Node) -> Factors:
        angle = self.split(node.args[0])
        if self._variables is None or not any(
            factor.op == "sqrt" and n % 2 and _varies(factor, self._variables) for factor, n in angle.items()
        ):
            return {node: 1}
        quarter_square = _join(_times((angle, 2))) / (4 if node.op.endswith("h") else -4)
        if node.op.startswith("cos"):
            return {make("hyp0f1", number(Rational(1, 2)), quarter_square): 1}
        return _times((angle, 1), ({make("hyp0f1", number(Rational(3, 2)), quarter_square): 1}, 1))

    def _part(self, op: str, factors: Factors) -> Factors:
        """Re or Im, with the real factors outside and the denominator made real."""
        outside: list[tuple[Factors, int]] = []
        inside: list[Node] = []
        for factor, n in factors.items():
            phase = self._phase(factor)
            if phase == 0:
                outside.append(({factor: 1}, n))
            elif phase == 1:
                outside.append(({make("im", factor): 1}, n))
                inside.append(IMAGINARY ** (n % 4))
            elif n > 0:
                inside.append(_raised(factor, n))
            else:
                outside.append(({total(make(part, factor) ** 2 for part in ("re", "im")): 1}, n))
                inside.append(_raised(make("conjugate", factor), -n))
        return _times(*outside, ({make(op, product(inside)): 1}, 1))

    def _conjugate(self, factor: Node) -> Node:
        return factor if self._phase(factor) == 0 else make("conjugate", factor)

    def _phase(self, node: Node) -> Phase:
        if node not in self._phases:
            self._phases[node] = self._infer_phase(node)
        return self._phases[node]

    def _infer_phase(self, node: Node) -> Phase:
        if node.op in _ALWAYS_REAL or node.op == "number":
            return 0
        phases = [self._phase(arg) for arg in node.args if arg is not ZERO]
        known = [phase for phase in phases if phase is not None]
        if not known or len(known) < len(phases):
            return None
        if node.op in ("mul", "div"):
            return sum(known) % 2
        if node.op == "pow" and (n := whole(node.args[1])) is not None:
            return known[0] * n % 2
        if node.op in ("add", "sub", "conjugate", "sin", "sinh") and len(set(known)) == 1:
            return known[0]
        return 0 if node.op in ("cos", "cosh") or (node.op in _KEEPING_REAL and not any(known)) else None
