"""The exact value of a tree, in SI units, given the definitions that earlier lines made."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial, reduce
from typing import Protocol, assert_never

import sympy as sp

from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import CHANGES, VARIABLES
from derive.notation.limits import DEEPEST_NESTING, Unreadable
from derive.notation.meaning import operations, vectors
from derive.notation.meaning.cases import by_cases, integral
from derive.notation.meaning.frames import Survey
from derive.notation.meaning.functions import call_function, special
from derive.notation.meaning.measures import measured
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.meaning.sums import added, in_parallel
from derive.notation.tree import (
    ANY,
    ELIDED,
    Apply,
    Axis,
    Brackets,
    Calculus,
    Call,
    Cases,
    Constant,
    Derivative,
    Entry,
    Evaluated,
    Exact,
    Expr,
    Indexed,
    Integral,
    Limit,
    Matrix,
    Measure,
    Name,
    Number,
    OneSided,
    Opaque,
    Parallel,
    Polar,
    Power,
    Product,
    Quotient,
    Series,
    Signed,
    Sum,
    Vector,
    name_of,
)
from derive.notation.vectors import is_marked
from derive.notation.vocabulary import FIELD_OPERATORS
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.spellings import Unit
from derive.runtime.faults import algebra_may_fail

_CONSTANTS = {"π": sp.pi, "e": sp.E, "i": sp.I, "j": sp.I, "∞": sp.oo}
DEFINABLE = (Name, Call, Apply, Indexed, Quotient)
_MOST_STEPS = 1500
_HIGHEST_ORDER = 12
PI_IS_ROUNDED = Reason("mistaken.pi_is_rounded")
POINT_GROUPS = Reason("mistaken.point_groups")
PRIME_IS_DERIVATIVE = Reason("ways.prime_is_derivative")
_ROUND_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d\d0")


class TooLarge(NoValue):
    """A side that has a value, but one that we cannot work out."""


class _TooDeep(Exception):
    def __init__(self, key: Expr) -> None:
        self.key = key


class Definition(Protocol):
    """What an earlier line says of a name, or of a function with these `parameters`."""

    @property
    def parameters(self) -> tuple[str, ...]: ...

    def tree(self, reading: Reading) -> Expr: ...

    def result(self, reading: Reading) -> Expr | None:
        """What was printed, where `tree` gives the working behind it."""


@dataclass
class Meaning:
    """Evaluates trees under one reading, and notes the definitions, units and numbers that it meets.

    `definitions` is keyed by a `Name`, a function's `Apply` without arguments, or a tree such as `cos φ`.
    `nudge` moves one written number, to see how far its rounding can move the result.
    """

    reading: Reading
    definitions: Mapping[Expr, Definition] = field(default_factory=dict)
    identities: bool = False
    upper_signs: bool = True
    nudge: tuple[Number, Fraction] | None = None
    is_formal: bool = False  # The derivative of an unknown is one more unknown.
    about: tuple[Expr, ...] = ()  # the trees that share one system of coordinates
    variables: frozenset[str] = frozenset()  # the coordinates in which a field was differentiated
    used: dict[Expr, Definition] = field(default_factory=dict)
    units: dict[Unit, str] = field(default_factory=dict)
    numbers: dict[Number, None] = field(default_factory=dict)
    _bound: dict[str, Quantity] = field(default_factory=dict)
    _open: list[Expr] = field(default_factory=list)
    _numeric: dict[Expr, Quantity] = field(default_factory=dict)
    _has_vectors: bool = False
    _fields: int = 0  # how many ∇ are open
    _tree: Expr = ANY
    _surveys: dict[tuple[Expr, ...], Survey] = field(default_factory=dict)
    _steps: int = 0

    def value(self, tree: Expr) -> Quantity:
        """A long run of definitions is worked out from its far end, where their values are numbers that can be kept."""
        pending, self._tree = [tree], tree
        while True:
            try:
                with algebra_may_fail():
                    value = self._value(pending[-1])
            except _TooDeep as deep:
                if deep.key in pending or deep.key in self._numeric:
                    raise TooLarge(Reason("meaning.definitions_too_deep")) from None
                pending.append(deep.key)
                self._open, self._bound, self._steps, self._fields = [], {}, 0, 0
                continue
            if len(pending) == 1:
                return value
            if pending.pop() not in self._numeric:
                raise TooLarge(Reason("meaning.definitions_too_deep"))

    def _value(self, tree: Expr) -> Quantity:
        self._steps += bool(self._open)
        if self._steps > _MOST_STEPS:
            raise TooLarge(Reason("meaning.definitions_too_large"))
        if isinstance(tree, DEFINABLE) and self._is_defined(tree):
            return self._defined(tree, {})
        match tree:
            case Number():
                return self._number(tree)
            case Name(text) | Constant(text) if text in self._bound:
                return self._bound[text]
            case Name(text) if self._fields and (function := self.definitions.get(Apply(text, ()))):
                return self._value(Apply(text, tuple(map(Name, function.parameters))))
            case Name(text):
                self._has_vectors |= is_marked(text)
                return self._primed(text) or Quantity(sp.Symbol(text), loose=True)
            case Constant(text):
                is_rounded = text == "π" and self.reading.slips(PI_IS_ROUNDED)
                return Quantity(sp.Rational(314, 100) if is_rounded else _CONSTANTS[text])
            case Brackets(inner):
                return self._value(inner)
            case Measure():
                return self._measure(tree)
            case Signed(sign, operand):
                keeps_sign = sign != "-" and self.upper_signs == (sign == "±")
                return self._value(operand) if keeps_sign else operations.negated(self._value(operand))
            case Sum(terms):
                values = [self._value(terms[0]), *map(self._further_term, terms[1:])]
                size = vectors.square_size(values)
                return added([vectors.with_identity(each, size) for each in values] if size else values, self.reading)
            case Product():
                return self._product(tree)
            case Quotient(above, below):
                return operations.divided(self._value(above), self._no_vector(below), self.reading)
            case Power():
                return self._power(tree)
            case Call():
                return self._call(tree)
            case Vector(components):
                return vectors.column(list(map(self._no_vector, components)))
            case Axis():
                return vectors.unit_vector(tree, self._survey().frame(self.reading))
            case Apply(name, arguments):
                self._has_vectors |= is_marked(name)
                return self._applied(name, self._values(arguments))
            case Parallel(branches):
                return in_parallel(self._values(branches), self.reading)
            case Polar():
                modulus, angle = self._values(tree.children)
                if modulus.kind == "dB":
                    self.reading.remark(Reason("remarks.times_decibels"))
                modulus, angle = modulus.linear, angle.in_radians
                return replace(modulus, expr=modulus.expr * sp.exp(sp.I * operations.scalar(angle)))
            case Indexed(base, index):
                return Quantity(sp.Symbol(f"({self._value(base).expr})_{index}"), loose=True)
            case Derivative() | Integral() | Series() | Limit() | Evaluated():
                return self._calculus(tree)
            case Matrix(rows):
                entries = [[operations.scalar(entry) for entry in self._values(row)] for row in rows]
                return Quantity(sp.ImmutableMatrix(entries), loose=True)
            case Cases():
                return by_cases(tree, self._value)
            case Entry():
                matrix = self._value(tree.matrix)
                if not matrix.expr.is_Matrix or tree.index >= len(matrix.expr):
                    raise NoValue(Reason("meaning.unknown_vectors"))
                return replace(matrix, expr=matrix.expr[tree.index])
            case Exact(value):
                return Quantity(value, loose=True)
            case OneSided():
                raise NoValue(Reason("meaning.one_sided"))
            case Opaque(what):
                is_elided = what in ELIDED.values()
                raise NoValue(Reason("meaning.elided", what=what) if is_elided else Reason("meaning.opaque", what=what))
            case _:
                assert_never(tree)

    def _values(self, trees: tuple[Expr, ...]) -> list[Quantity]:
        return list(map(self._value, trees))

    def _further_term(self, term: Expr) -> Quantity:
        """The degrees after ± are a difference."""
        is_spread = isinstance(term, Signed) and term.sign != "-"
        value = self._value(term)
        return replace(operations.as_difference(value, self.reading), unit=value.unit) if is_spread else value

    def _is_defined(self, key: Expr) -> bool:
        if not self.definitions or key not in self.definitions or key in self._open:
            return False
        return not self._bound or not any(
            (node.index if isinstance(node, Indexed) else name_of(node)) in self._bound for node in key.walk()
        )

    def _defined(self, key: Expr, arguments: dict[str, Quantity]) -> Quantity:
        self.used[key] = definition = self.definitions[key]
        is_plain = not arguments and not self._bound
        if is_plain and key in self._numeric:
            return self._numeric[key]
        if len(self._open) > DEEPEST_NESTING:
            raise _TooDeep(key)
        self._open.append(key)
        value = self._binding(arguments, definition.tree(self.reading))
        self._open.pop()
        if result := definition.result(self.reading):
            value = operations.in_unit_of_result(value, Meaning(self.reading).value(result))
        if value.kind == "dB" and value.dimension == DIMENSIONLESS and not value.is_symbolic:
            value = operations.decibels_or_ratio(value, self.reading)
        elif value.zero != 0 and name_of(key).startswith(CHANGES):
            value = operations.as_difference(value, self.reading)
        elif value.dimension is None and value.expr.is_Rational:
            value = replace(value, loose=True)  # A datum, however small, may have lost its unit.
        if is_plain and not value.is_symbolic:
            self._numeric[key] = value
        return value

    def _binding(self, names: dict[str, Quantity], tree: Expr) -> Quantity:
        outer, self._bound = self._bound, self._bound | names
        value = self._value(tree)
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
        number = self._value(measure.value)
        if measure.unit is None:
            return replace(number, loose=True, unknown_unit=measure.text)
        self.units[measure.unit] = measure.text
        return measured(number, measure, self.reading)

    def _primed(self, name: str) -> Quantity | None:
        """y' is the derivative of y where y is a formula in one symbol."""
        plain = Name(name.rstrip("'"))
        if plain.text == name or not self._is_defined(plain):
            return None
        before = dict(self.used)
        value = self._value(plain)
        if [symbol.name[-1] != "'" for symbol in value.expr.free_symbols] != [True] or not self.reading.choose(
            PRIME_IS_DERIVATIVE, Reason("ways.prime_is_label")
        ):
            self.used = before
            return None
        return Quantity(
            _derivative(value.expr, next(iter(value.expr.free_symbols)), sp.Integer(name.count("'"))), loose=True
        )

    def _applied(self, name: str, arguments: list[Quantity]) -> Quantity:
        for spelling in (name, name.rstrip("'")):
            key = Apply(spelling, ())
            if self._is_defined(key) and len(names := self.definitions[key].parameters) == len(arguments):
                if spelling == name:
                    return self._defined(key, dict(zip(names, arguments, strict=True)))
                if len(names) == 1:
                    variable = sp.Symbol(names[0])
                    body = self._defined(key, {names[0]: Quantity(variable, loose=True)}).expr
                    if body.is_Matrix and self._survey().axes <= {"x", "y", "z"} and name.count("'") < _HIGHEST_ORDER:
                        slope = body.diff(variable, name.count("'"))
                        return Quantity(slope.subs(variable, operations.scalar(arguments[0])), loose=True)
                    slope = _derivative(body, variable, sp.Integer(name.count("'")))
                    return Quantity(operations.substituted(slope, variable, arguments[0].expr), loose=True)
        if len(arguments) == 1 and (variable_name := self._variable_of(Name(name))):
            return self._defined(Name(name), {variable_name: arguments[0]})
        values = [operations.scalar(argument) for argument in arguments]
        known = special(name, values, self.reading, identities=self.identities)
        return Quantity(sp.Function(name)(*values) if known is None else known, loose=known is None)

    def _variable_of(self, key: Name) -> str:
        """The t of `u = 1 + 3e^{-2t}`, by which u(0.5) has a value."""
        nodes = self.definitions[key].tree(self.reading).walk() if self._is_defined(key) else ()
        names = {node.text for node in nodes if isinstance(node, Name)}
        likely = names if len(names) == 1 else names & VARIABLES
        return likely.pop() if len(likely) == 1 else ""

    def _product(self, tree: Product) -> Quantity:
        factors = self._values(tree.factors)
        unknown = sum(vectors.is_unknown(each.expr) for each in factors) if self._has_vectors else 0
        if vectors.is_segment(tree, factors):
            raise NoValue(Reason("meaning.segment"))
        if unknown and unknown + sum(bool(each.expr.is_Matrix) for each in factors) > 1:
            raise NoValue(Reason("meaning.unknown_vectors"))
        return reduce(partial(operations.multiplied, reading=self.reading, cross=tree.cross), factors)

    def _no_vector(self, tree: Expr) -> Quantity:
        """The value of what stands where no unknown vector may be taken for a scalar."""
        value = self._value(tree)
        if self._has_vectors and vectors.is_unknown(value.expr):
            raise NoValue(Reason("meaning.unknown_vectors"))
        return value

    def _call(self, tree: Call) -> Quantity:
        if tree.function in FIELD_OPERATORS:
            return self._operated(tree)
        if expansion := vectors.expanded(tree):
            return self._value(expansion)
        arguments = self._values(tree.arguments)
        if self._has_vectors and tree.function not in ("Re", "Im", "conj") and vectors.is_unknown(arguments[0].expr):
            return vectors.of_unknown(tree.function, arguments[0])
        return call_function(tree, arguments, self.reading, identities=self.identities)

    def _survey(self) -> Survey:
        def defining(key: Expr) -> Expr | None:
            return self.definitions[key].tree(self.reading) if key in self.definitions else None

        if (trees := self.about or (self._tree,)) not in self._surveys:
            self._surveys[trees] = Survey.of(trees, defining)
        return self._surveys[trees]

    def _operated(self, tree: Call) -> Quantity:
        """The coordinates vary under ∇ even if they have values, which are put in afterwards."""
        field, *place = tree.arguments
        survey, function = self._survey(), self.definitions.get(Apply(name_of(field), ()))
        parameters = function.parameters if function else ()
        frame = survey.frame(self.reading, parameters)
        names = [each for each in frame.coordinates if each in survey.variables or each in parameters]
        self.variables |= set(frame.coordinates)
        self._fields += 1
        value = self._binding({name: Quantity(sp.Symbol(name), loose=True) for name in names}, field)
        self._fields -= 1
        parts = [each.expr for each in self._values(tuple(place or map(Name, names)))]
        values = [entry for part in parts for entry in (part if part.is_Matrix else [part])]
        given = (parameters or frame.coordinates[: len(values)]) if place else names
        if len(values) != len(given) or not set(names) <= set(given):
            raise NoValue(Reason("meaning.which_coordinates"))
        return Quantity(
            vectors.operated(tree.function, value.expr, frame, dict(zip(given, values, strict=True))), loose=True
        )

    def _power(self, tree: Power) -> Quantity:
        base = self._no_vector(tree.base)
        if self.nudge and self.nudge[0] == tree.exponent and not self.nudge[0].decimals:
            exact = Quantity(sp.Rational(self.nudge[0].value))  # A whole exponent was never rounded.
            return operations.raised(base, exact, self.reading)
        exponent = self._value(tree.exponent)
        is_principal = self.identities and not self.reading.follows(operations.REAL_ROOT)
        return (operations.raised if is_principal else operations.real_power)(base, exponent, self.reading)

    def _calculus(self, tree: Calculus) -> Quantity:
        ends = [operations.scalar(self._value(end)) for end in tree.children[2:]]
        named = Name(_only_variable(self._value(tree.body).expr)) if tree.variable == ANY else tree.variable
        if not isinstance(named, Name | Constant):
            raise NoValue(Reason("meaning.no_plain_variable"))
        name = named.text
        variable = sp.Symbol(name, integer=True) if isinstance(tree, Series) else sp.Symbol(name)
        whole = self._binding({name: Quantity(variable, loose=True)}, tree.body)
        if whole.expr.is_Matrix and isinstance(tree, Derivative | Integral) and whole.expr.has(variable):
            return self._by_components(replace(tree, variable=named), whole.expr)
        body = operations.scalar(whole)
        if any(name in str(other).partition("_")[2] for other in body.free_symbols) and not isinstance(tree, Integral):
            raise NoValue(Reason("meaning.indexed_terms", name=name))
        if self.is_formal and isinstance(tree, Derivative) and body.is_Symbol and body != variable:
            order = f"^{ends[0]}" * (ends[0] != 1)
            return Quantity(sp.Symbol(f"d{order}{body}/d{name}{order}"), loose=True)
        is_constant = not body.has(variable) and bool(body.free_symbols)
        if is_constant and isinstance(tree, Derivative | Limit | Evaluated) and not self.identities:
            raise NoValue(Reason("meaning.unknown_dependence", formula=str(body), name=name))
        value = _formed(tree, body, variable, ends)
        if isinstance(tree, Derivative) and (name in self._bound or self._is_defined(named)):
            value = operations.substituted(value, variable, self._value(named).expr)
        return Quantity(value, loose=True)

    def _by_components(self, tree: Derivative | Integral, body: sp.ImmutableMatrix) -> Quantity:
        """Only Cartesian unit vectors are constant."""
        if not self._survey().axes <= {"x", "y", "z"} or (isinstance(tree, Integral) and not tree.bounds):
            raise NoValue(Reason("meaning.matrix_for_number"))
        varies = [isinstance(tree, Integral) or entry.has(sp.Symbol(name_of(tree.variable))) for entry in body]
        entries = [
            self._value(replace(tree, body=Entry(tree.body, at))).expr if does else 0 for at, does in enumerate(varies)
        ]
        return Quantity(sp.ImmutableMatrix(*body.shape, entries), loose=True)


def _formed(tree: Calculus, body: sp.Expr, variable: sp.Symbol, ends: list[sp.Expr]) -> sp.Expr:
    match tree:
        case Derivative():
            return _derivative(body, variable, ends[0])
        case Integral():
            return integral(body, variable, ends)
        case Series():
            return (sp.Product if tree.is_product else sp.Sum)(body, (variable, *ends))
        case Limit():
            if ends[0].has(variable):
                raise Unreadable(Reason("meaning.variable_in_point"))
            return sp.Limit(body, variable, ends[0], tree.side or "+-")
        case Evaluated():
            values = [operations.substituted(body, variable, end) for end in ends]
            return values[0] if len(values) == 1 else values[1] - values[0]
        case _:
            assert_never(tree)


def _derivative(body: sp.Expr, variable: sp.Symbol, order: sp.Expr) -> sp.Expr:
    if body.is_Matrix or not (order.is_Integer and 0 < order <= _HIGHEST_ORDER):
        raise NoValue(Reason("meaning.derivative_limit", most=_HIGHEST_ORDER))
    return sp.Derivative(body, (variable, order))


def _only_variable(body: sp.Expr) -> str:
    names = {each.name for each in body.free_symbols}
    likely = names if len(names) == 1 else names & VARIABLES
    if len(likely) != 1:
        raise NoValue(Reason("meaning.which_variable"))
    return str(likely.pop())
