"""From sympy to the graph: names are inlined, and every function is put in terms of the primitive ones."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial, reduce

import sympy as sp

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import (
    IMAGINARY,
    INFINITY,
    MINUS_INFINITY,
    ONE,
    PI,
    REPEATED,
    ZERO,
    Node,
    bound_variable,
    depth_of,
    make,
    number,
    product,
    replace,
    total,
    variable,
)
from derive.numeric.graphs.separation import separated
from derive.numeric.named import Named
from derive.numeric.nodes import BesselPrimeZero, BesselZero, NthLowest, Root, SystemRoot

HALF = number(sp.S.Half)


def _above(op: str, left: Node, right: Node) -> Node:
    if left is INFINITY or right is MINUS_INFINITY:
        return ONE
    if right is INFINITY or left is MINUS_INFINITY:
        return ZERO
    return make(op, left if right is ZERO else left - right)


def _largest(*values: Node) -> Node:
    return reduce(partial(make, "max"), values)


def _spherical(op: str, order: Node, z: Node) -> Node:
    return make("sqrt", PI / 2) / make("sqrt", z) * make(op, order + HALF, z)


DEFINITIONS: dict[Callable[..., sp.Basic], Callable[..., Node]] = {
    **{row.exact: partial(make, op) for op, row in FUNCTIONS.items() if isinstance(row.exact, sp.FunctionClass)},
    sp.UnevaluatedExpr: lambda z: z,
    sp.log: lambda z, base=None: make("log", z) / make("log", base) if base else make("log", z),
    sp.cot: lambda z: make("cos", z) / make("sin", z),
    sp.sec: lambda z: 1 / make("cos", z),
    sp.csc: lambda z: 1 / make("sin", z),
    sp.coth: lambda z: 1 / make("tanh", z),
    sp.sech: lambda z: 1 / make("cosh", z),
    sp.csch: lambda z: 1 / make("sinh", z),
    sp.acot: lambda z: make("where", make("zero", z), PI / 2, make("atan", 1 / z)),
    sp.asec: lambda z: make("acos", 1 / z),
    sp.acsc: lambda z: make("asin", 1 / z),
    sp.acoth: lambda z: make("where", make("zero", z), IMAGINARY * PI / 2, make("atanh", 1 / z)),
    sp.asech: lambda z: make("acosh", 1 / z),
    sp.acsch: lambda z: make("asinh", 1 / z),
    sp.atan2: lambda y, x: make("arg", _real(x) + IMAGINARY * _real(y)),
    sp.ceiling: lambda z: -make("floor", -z),
    sp.frac: lambda z: z - make("floor", z),
    sp.Mod: lambda a, b: a - b * make("floor", _real(a / b)),
    sp.Max: _largest,
    sp.Min: lambda *values: -_largest(*(-value for value in values)),
    sp.Heaviside: lambda x, middle=HALF: make("where", make("zero", x), middle, make("positive", _real(x))),
    sp.KroneckerDelta: lambda a, b: make("zero", a - b),
    sp.factorial: lambda n: make("gamma", n + 1),
    sp.beta: lambda a, b: make("gamma", a) * make("gamma", b) / make("gamma", a + b),
    sp.erfi: lambda z: -IMAGINARY * make("erf", IMAGINARY * z),
    sp.Shi: lambda z: -IMAGINARY * make("si", IMAGINARY * z),
    sp.zeta: lambda s, a=ONE: make("zeta", s, a),
    sp.harmonic: lambda n, s=ONE: (
        make("polygamma", 0, n + 1) + make("euler") if s is ONE else make("zeta", s, 1) - make("zeta", s, n + 1)
    ),
    sp.LambertW: lambda z, branch=ZERO: make("lambertw", branch, z),
    sp.hankel1: lambda n, z: make("besselj", n, z) + IMAGINARY * make("bessely", n, z),
    sp.hankel2: lambda n, z: make("besselj", n, z) - IMAGINARY * make("bessely", n, z),
    sp.jn: partial(_spherical, "besselj"),
    sp.yn: partial(_spherical, "bessely"),
    sp.elliptic_e: lambda *args: make("ellipe" if len(args) == 1 else "ellipeinc", *args),
    BesselZero: partial(make, "bessel_zero", data=0),
    BesselPrimeZero: partial(make, "bessel_zero", data=1),
    # A condition is 1 where it holds and 0 where it fails.
    sp.Gt: partial(_above, "positive"),
    sp.Ge: partial(_above, "nonnegative"),
    sp.Lt: lambda a, b: _above("positive", b, a),
    sp.Le: lambda a, b: _above("nonnegative", b, a),
    sp.Eq: lambda a, b: make("zero", a - b),
    sp.Ne: lambda a, b: 1 - make("zero", a - b),
    sp.Not: lambda a: 1 - a,
    sp.And: lambda *parts: reduce(lambda a, b: make("where", a, b, 0), parts),
    sp.Or: lambda *parts: reduce(lambda a, b: make("where", a, 1, b), parts),
    sp.Implies: lambda a, b: make("where", a, b, 1),
    sp.ITE: partial(make, "where"),
}

_UNDEFINED = ZERO / ZERO
_CONSTANTS = {
    sp.pi: PI,
    sp.I: IMAGINARY,
    sp.E: make("exp", 1),
    sp.EulerGamma: make("euler"),
    sp.Catalan: make("catalan"),
    sp.GoldenRatio: (1 + make("sqrt", 5)) / 2,
    sp.oo: INFINITY,
    -sp.oo: MINUS_INFINITY,
    sp.zoo: ONE / ZERO,
    sp.nan: _UNDEFINED,
    sp.true: ONE,
    sp.false: ZERO,
}


def _real(z: Node) -> Node:
    """`z`, which has no value unless it is real."""
    return make("real", z)


@lru_cache(maxsize=4096, typed=True)
def lower(expression: sp.Basic | int) -> Node:
    """The graph of an exact scalar or of a condition."""
    try:
        return _Scope({}, {}).lower(sp.sympify(expression, strict=True))
    except RecursionError:
        raise EvaluationError(Reason("graphs.too_deep")) from None


class _Scope:
    """The nodes that symbols stand for, inside one definition, integral or equation."""

    def __init__(
        self, symbols: dict[sp.Symbol, Node], inlined: dict[tuple[type[Named], tuple[Node, ...]], Node]
    ) -> None:
        self._symbols = symbols
        self._inlined = inlined
        self._done: dict[sp.Basic, Node] = {}

    def lower(self, part: sp.Basic) -> Node:
        if part not in self._done:
            self._done[part] = self._convert(part)
        return self._done[part]

    def _depth(self, part: sp.Basic) -> int:
        """The depth for the variables that this part binds."""
        return 1 + max((depth_of(x) for symbol in part.free_symbols for x in self.lower(symbol).free), default=0)

    def _binding(self, symbols: Sequence[sp.Symbol], depth: int) -> tuple["_Scope", tuple[Node, ...]]:
        bound = {symbol: bound_variable(depth, place) for place, symbol in enumerate(symbols)}
        return _Scope(self._symbols | bound, self._inlined), tuple(bound.values())

    def _convert(self, part: sp.Basic) -> Node:
        match part:
            case sp.Symbol():
                return self._symbols.get(part) or variable(part)
            case sp.Rational():
                return number(part)
            case sp.Float():
                return number(sp.Rational(str(part)))
            case Named():
                return self._inline(part)
            case sp.Add():
                return self._sum(part.args)
            case sp.Mul():
                return self._quotient(part.args)
            case sp.Pow():
                return self._quotient([part])
            case sp.Piecewise():
                rest = _UNDEFINED
                for value, condition in reversed(part.args):
                    test = self.lower(condition)
                    rest = self.lower(value) if test is ONE else make("where", test, self.lower(value), rest)
                return rest
            case sp.Integral() | sp.Sum() | sp.Product():
                return self._repeated(type(part).__name__.lower(), part.function, part.limits, self._depth(part))
            case sp.Derivative():
                return self._derivative(part)
            case sp.Subs():
                values = {symbol: self.lower(value) for symbol, value in zip(part.variables, part.point, strict=True)}
                return _Scope(self._symbols | values, self._inlined).lower(part.expr)
            case sp.CRootOf():
                return make("polynomial_root", data=part)
            case Root():
                inner, bound = self._binding(part.args[0].variables, self._depth(part))
                return make("root", inner.lower(part.args[0].expr), *map(self.lower, part.args[1:]), bound=bound)
            case SystemRoot():
                return self._system(part)
            case NthLowest():
                return make("lowest", self.lower(part.args[0]), *map(self._family, part.args[1:]))
        if part in _CONSTANTS:
            return _CONSTANTS[part]
        if part.func not in DEFINITIONS:
            raise EvaluationError(Reason("graphs.not_numerical", formula=part.func.__name__))
        return DEFINITIONS[part.func](*map(self.lower, part.args))

    def _inline(self, name: Named) -> Node:
        arguments = tuple(map(self.lower, name.args))
        if (key := (type(name), arguments)) not in self._inlined:
            symbols = dict(zip(name.parameters, arguments, strict=True))
            self._inlined[key] = _Scope(symbols, self._inlined).lower(name.body)
        return self._inlined[key]

    def _sum(self, terms: Sequence[sp.Expr]) -> Node:
        added, taken = [], []
        for term in terms:
            if term.is_Mul and term.args[0] is sp.S.NegativeOne:
                taken.append(self._quotient(term.args[1:]))
            else:
                added.append(self.lower(term))
        return total(added) - total(taken) if taken else total(added)

    def _quotient(self, factors: Sequence[sp.Expr]) -> Node:
        """One division at the end keeps 6/3 exact."""
        above, below = [], []
        for factor in factors:
            if factor.is_Rational:
                above.append(number(factor.p))
                below.append(number(factor.q))
            elif not factor.is_Pow:
                above.append(self.lower(factor))
            elif factor.exp.is_Rational and factor.exp.p < 0:
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self._power(factor.base, factor.exp))
        return product(above) if product(below) is ONE else product(above) / product(below)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Node:
        node = self.lower(base)
        if exponent.is_Rational and exponent.q == 2:
            node, exponent = make("sqrt", node), 2 * exponent
        return node if exponent == 1 else node ** self.lower(exponent)

    def _repeated(self, op: str, function: sp.Expr, limits: Sequence[sp.Tuple], depth: int) -> Node:
        if not limits:
            return self.lower(function)
        symbol, *ends = limits[-1]
        if len(ends) != 2:
            raise EvaluationError(Reason("graphs.no_limits", operation=REPEATED[op], variable=str(symbol)))
        inner, bound = self._binding([symbol], depth)
        node = make(op, inner._repeated(op, function, limits[:-1], depth + 1), *map(self.lower, ends), bound=bound)
        outer = frozenset(x for x in node.free if depth_of(x))
        return separated(node, outer) if op == "integral" and outer else node

    def _derivative(self, part: sp.Derivative) -> Node:
        if not all(symbol.is_Symbol and count.is_Integer and count <= 100 for symbol, count in part.variable_count):
            raise EvaluationError(Reason("graphs.not_numerical", formula=str(part)))
        symbols = list(dict.fromkeys(part.variables))
        inner, bound = self._binding(symbols, self._depth(part))
        node = inner.lower(part.expr)
        for symbol in part.variables:
            node = derivative(node, inner.lower(symbol))
        return replace(node, dict(zip(bound, map(self.lower, symbols), strict=True)))

    def _system(self, part: SystemRoot) -> Node:
        function, box, index = part.args
        inner, bound = self._binding(function.variables, self._depth(part))
        ends = [self.lower(end) for side in box for end in side]
        if not 0 <= index < len(bound) == len(function.expr) == len(box):
            raise EvaluationError(Reason("graphs.system_not_square"))
        return make("coordinate", make("system", *map(inner.lower, function.expr), *ends, bound=bound), data=int(index))

    def _family(self, family: sp.Basic) -> Node:
        if not isinstance(family, sp.Tuple):
            return make("family", self.lower(family))
        function, first = family
        inner, bound = self._binding(function.variables, self._depth(family))
        return make("family", inner.lower(function.expr), *map(self.lower, first), bound=bound)
