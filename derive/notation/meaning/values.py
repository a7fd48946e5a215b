"""The exact value of a tree, in SI units, given the definitions that earlier lines made."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial, reduce
from typing import Any, Protocol

import sympy as sp

from derive.notation.choices import Reading
from derive.notation.grammar.names import VECTOR_MARKS
from derive.notation.limits import DEEPEST_NESTING, Unreadable
from derive.notation.meaning import operations
from derive.notation.meaning.functions import call_function, special
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.tree import ANY, Exact, Measure, Node, Number
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.spellings import Unit

_CONSTANTS = {"π": sp.pi, "e": sp.E, "i": sp.I, "j": sp.I, "∞": sp.oo}
DEFINABLE = ("name", "call", "apply", "indexed", "/")
_MOST_STEPS = 1500
_HIGHEST_ORDER = 12
PI_IS_ROUNDED = "π was taken as 3.14"
POINT_GROUPS = "a point may mark thousands"
_ROUND_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d\d0")


class Definition(Protocol):
    """What an earlier line says of a name, or of a function with these `parameters`."""

    @property
    def parameters(self) -> tuple[str, ...]: ...

    def tree(self, reading: Reading) -> Node: ...


@dataclass
class Meaning:
    """Evaluates trees under one reading, and notes the definitions, units and numbers that it meets.

    `definitions` is keyed by a name's node, a function's `apply` node without arguments, or a tree such as `cos φ`.
    `nudge` moves one written number, to see how far its rounding can move the result.
    """

    reading: Reading
    definitions: Mapping[Node, Definition] = field(default_factory=dict)
    identities: bool = False
    upper_signs: bool = True
    nudge: tuple[Number, Fraction] | None = None
    used: dict[Node, Definition] = field(default_factory=dict)
    units: dict[Unit, str] = field(default_factory=dict)
    numbers: dict[Number, None] = field(default_factory=dict)
    _bound: dict[str, Quantity] = field(default_factory=dict)
    _open: list[Node] = field(default_factory=list)
    _numeric: dict[Node, Quantity] = field(default_factory=dict)
    _has_vectors: bool = False
    _steps: int = 0

    def value(self, tree: Node) -> Quantity:
        self._steps += bool(self._open)
        if self._steps > _MOST_STEPS:
            raise NoValue("the definitions that it needs grow too large")
        if tree.kind in DEFINABLE and self._is_defined(tree):
            return self._defined(tree, {})
        if isinstance(tree, Number):
            return self._number(tree)
        if isinstance(tree, Exact):
            return Quantity(tree.value, loose=True)
        if isinstance(tree, Measure):
            return self._measure(tree)
        if tree.kind == "^" and self.nudge and self.nudge[0] == tree.args[1] and not self.nudge[0].decimals:
            exact = Quantity(sp.Rational(self.nudge[0].value))  # A whole exponent was never rounded.
            return operations.raised(self.value(tree.args[0]), exact)
        if tree.kind in ("derivative", "integral", "sum", "product", "limit", "at"):
            return self._calculus(tree)
        return self._named(tree) or self._operation(tree, [self.value(part) for part in tree.args])

    def _is_defined(self, key: Node) -> bool:
        if not self.definitions or key not in self.definitions or key in self._open:
            return False
        return not any(node.text in self._bound for node in key.walk())

    def _defined(self, key: Node, arguments: dict[str, Quantity]) -> Quantity:
        if len(self._open) > DEEPEST_NESTING:
            raise NoValue("the definitions that it needs nest too deeply")
        self.used[key] = definition = self.definitions[key]
        is_plain = not arguments and not self._bound
        if is_plain and key in self._numeric:
            return self._numeric[key]
        self._open.append(key)
        value = self._binding(arguments, definition.tree(self.reading))
        self._open.pop()
        if value.kind == "dB" and value.dimension == DIMENSIONLESS and not value.is_symbolic:
            value = operations.decibels_or_ratio(value, self.reading)
        elif value.dimension is None and value.expr.is_Rational:
            value = replace(value, loose=True)  # A datum, however small, may have lost its unit.
        if is_plain and not value.is_symbolic:
            self._numeric[key] = value
        return value

    def _binding(self, names: dict[str, Quantity], tree: Node) -> Quantity:
        outer, self._bound = self._bound, self._bound | names
        value = self.value(tree)
        self._bound = outer
        return value

    def _number(self, number: Number) -> Quantity:
        self.numbers[number] = None
        value = number.value + (self.nudge[1] if self.nudge and self.nudge[0] == number else 0)
        if self.reading.slips(POINT_GROUPS) and _ROUND_THOUSANDS.fullmatch(number.text):
            value *= 1000
        # A small whole number is a pure one. Any other may be a quantity written without its unit.
        return Quantity(sp.Rational(*value.as_integer_ratio()), loose=number.value not in (0.5, 1, 2, 3, 4))

    def _measure(self, measure: Measure) -> Quantity:
        number = self.value(measure.args[0])
        if measure.unit is None:
            return replace(number, loose=True, unknown_unit=measure.text)
        self.units[measure.unit] = measure.text
        return operations.measured(number, measure, self.reading)

    def _named(self, tree: Node) -> Quantity | None:
        match tree.kind:
            case "name" | "constant" if tree.text in self._bound:
                return self._bound[tree.text]
            case "constant":
                is_rounded = tree.text == "π" and self.reading.slips(PI_IS_ROUNDED)
                return Quantity(sp.Rational(314, 100) if is_rounded else _CONSTANTS[tree.text])
            case "name":
                self._has_vectors |= any(mark in tree.text for mark in VECTOR_MARKS)
                return self._primed(tree.text) or Quantity(sp.Symbol(tree.text), loose=True)
            case "indexed":
                return Quantity(sp.Symbol(f"({self.value(tree.args[0]).expr})_{tree.text}"), loose=True)
            case "apply":
                self._has_vectors |= any(mark in tree.text for mark in VECTOR_MARKS)
                return self._applied(tree.text, [self.value(argument) for argument in tree.args])
            case "opaque":
                raise NoValue(
                    f"it has {tree.text}, which cannot be evaluated"
                    if "'" not in tree.text
                    else f"it needs {tree.text}"
                )
            case "side":
                raise NoValue("it has a one-sided value, which cannot be evaluated")
        return None

    def _primed(self, name: str) -> Quantity | None:
        """y' is the derivative of y where y is a formula in x or t."""
        plain = Node("name", text=name.rstrip("'"))
        if plain.text == name or not self._is_defined(plain):
            return None
        before = dict(self.used)
        value = self.value(plain)
        if value.expr.free_symbols not in ({sp.Symbol("x")}, {sp.Symbol("t")}):
            self.used = before
            return None
        return Quantity(
            _derivative(value.expr, next(iter(value.expr.free_symbols)), sp.Integer(name.count("'"))), loose=True
        )

    def _applied(self, name: str, arguments: list[Quantity]) -> Quantity:
        for spelling in (name, name.rstrip("'")):
            key = Node("apply", text=spelling)
            if self._is_defined(key) and len(names := self.definitions[key].parameters) == len(arguments):
                if spelling == name:
                    return self._defined(key, dict(zip(names, arguments, strict=True)))
                if len(names) == 1:
                    variable = sp.Symbol(names[0])
                    body = self._defined(key, {names[0]: Quantity(variable, loose=True)}).expr
                    slope = _derivative(body, variable, sp.Integer(name.count("'")))
                    return Quantity(operations.substituted(slope, variable, arguments[0].expr), loose=True)
        values = [operations.scalar(argument) for argument in arguments]
        known = special(name, values, self.reading)
        return Quantity(sp.Function(name)(*values) if known is None else known, loose=known is None)

    def _is_real_root(self, base: Quantity, exponent: Quantity) -> bool:
        """Schools take (-8)^(1/3) for -2."""
        is_odd_root = not exponent.expr.is_Matrix and exponent.expr.is_Rational and exponent.expr.q in (3, 5, 7, 9)
        if self.identities or not is_odd_root or base.expr.is_Matrix or not base.expr.is_number:
            return False
        return operations.is_negative(base.expr) and self.reading.choose(
            "an odd root is real", "an odd root is principal"
        )

    def _operation(self, tree: Node, parts: list[Quantity]) -> Quantity:
        match tree.kind:
            case "()":
                return parts[0]
            case "-" | "±" | "∓":
                keeps_sign = tree.kind != "-" and self.upper_signs == (tree.kind == "±")
                return parts[0] if keeps_sign else operations.negated(parts[0])
            case "+":
                return operations.added(parts, self.reading)
            case "*":
                if self._has_vectors and sum(map(_has_vector, tree.args, parts)) > 1:
                    raise NoValue("it has a product of vectors or matrices whose entries are not given")
                return reduce(partial(operations.multiplied, cross=tree.text == "×"), parts)
            case "/":
                return operations.divided(*parts)
            case "^" if self._is_real_root(*parts):
                size = operations.raised(replace(parts[0], expr=-parts[0].expr), parts[1])
                return replace(size, expr=size.expr * (-1) ** (parts[1].expr.p % 2))
            case "^":
                return operations.raised(*parts)
            case "∥":
                return operations.in_parallel(parts, self.reading)
            case "∠":
                return replace(parts[0], expr=parts[0].expr * sp.exp(sp.I * operations.scalar(parts[1])))
            case "row":
                return Quantity(sp.ImmutableMatrix([[operations.scalar(part) for part in parts]]), loose=True)
            case "matrix":
                return Quantity(sp.ImmutableMatrix.vstack(*(part.expr for part in parts)), loose=True)
            case "entry":
                return replace(parts[0], expr=parts[0].expr[int(tree.text)])
        return call_function(tree, parts, self.reading, identities=self.identities)

    def _calculus(self, tree: Node) -> Quantity:
        body_tree, name, *rest = tree.args
        ends = [operations.scalar(self.value(end)) for end in rest]
        if name is ANY:
            name = Node("name", text=_only_variable(self.value(body_tree).expr))
        if name.kind not in ("name", "constant"):
            raise NoValue("its variable is no plain name")
        variable = sp.Symbol(name.text, integer=True) if tree.kind in ("sum", "product") else sp.Symbol(name.text)
        body = operations.scalar(self._binding({name.text: Quantity(variable, loose=True)}, body_tree))
        if any(name.text in str(other).partition("_")[2] for other in body.free_symbols) and tree.kind != "integral":
            raise NoValue(f"its terms depend on {name.text} in a way that is not given")
        is_constant = not body.has(variable) and bool(body.free_symbols)
        if is_constant and tree.kind in ("derivative", "limit", "at") and not self.identities:
            raise NoValue(f"it needs to know how {body} depends on {name.text}")
        value = _formed(tree, body, variable, ends)
        if tree.kind == "derivative" and (name.text in self._bound or self._is_defined(name)):
            value = operations.substituted(value, variable, self.value(name).expr)
        return Quantity(value, loose=True)


def _formed(tree: Node, body: Any, variable: sp.Symbol, ends: list[Any]) -> Any:
    match tree.kind:
        case "derivative":
            return _derivative(body, variable, ends[0])
        case "integral":
            return sp.Integral(body, (variable, *ends))
        case "sum" | "product":
            return (sp.Sum if tree.kind == "sum" else sp.Product)(body, (variable, *ends))
        case "limit":
            if ends[0].has(variable):
                raise Unreadable("a limit's point cannot hold its variable")
            return sp.Limit(body, variable, ends[0], tree.text or "+-")
    values = [operations.substituted(body, variable, end) for end in ends]
    return values[0] if len(values) == 1 else values[1] - values[0]


def _derivative(body: Any, variable: sp.Symbol, order: Any) -> Any:
    if body.is_Matrix or not (order.is_Integer and 0 < order <= _HIGHEST_ORDER):
        raise NoValue(f"a derivative must be of a scalar, and of an order up to {_HIGHEST_ORDER}")
    return sp.Derivative(body, (variable, order))


def _has_vector(tree: Node, value: Quantity) -> bool:
    return any(mark in node.text for node in tree.walk() for mark in VECTOR_MARKS) and not value.expr.is_Matrix


def _only_variable(body: Any) -> str:
    names = {each.name for each in body.free_symbols}
    likely = names if len(names) == 1 else names & {"x", "t"}
    if len(likely) != 1:
        raise NoValue("it does not say which symbol is the variable")
    return str(likely.pop())
