"""The exact value of a tree, in SI units, given the definitions that earlier lines made."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial, reduce
from typing import assert_never

import sympy as sp

from derive.language import Reason
from derive.notation.meaning import calculus, fields, operations, vectors
from derive.notation.meaning.cases import by_cases
from derive.notation.meaning.evaluator import Evaluator
from derive.notation.meaning.functions import call_function
from derive.notation.meaning.measures import measured
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.meaning.sums import added, in_parallel
from derive.notation.tree import (
    ELIDED,
    Apply,
    Axis,
    Brackets,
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
)
from derive.notation.vectors import is_marked
from derive.notation.vocabulary import FIELD_OPERATORS

_CONSTANTS = {"π": sp.pi, "e": sp.E, "i": sp.I, "j": sp.I, "∞": sp.oo}
_PURE = {(1, 2), (1, 1), (2, 1), (3, 1), (4, 1)}
PI_IS_ROUNDED = Reason("mistaken.pi_is_rounded")
POINT_GROUPS = Reason("mistaken.point_groups")
POINT_MULTIPLIES = Reason("mistaken.point_multiplies")
_TWO_FACTORS = re.compile(r"([1-9]\d*)\.([1-9]\d*)")
_ROUND_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d\d0")


@dataclass
class Meaning(Evaluator):
    """What each form of tree means."""

    _has_vectors: bool = False

    def _of_form(self, tree: Expr) -> Quantity:
        match tree:
            case Number():
                return self._number(tree)
            case Name(text) | Constant(text) if text in self.bound:
                return self.bound[text]
            case Name(text) if self.open_fields and (function := self.definitions.get(Apply(text, ()))):
                return self.of(Apply(text, tuple(map(Name, function.parameters))))
            case Name(text):
                self._has_vectors |= is_marked(text)
                return calculus.primed(self, text) or Quantity(sp.Symbol(text), loose=True)
            case Constant(text):
                is_rounded = text == "π" and self.reading.slips(PI_IS_ROUNDED)
                return Quantity(sp.Rational(314, 100) if is_rounded else _CONSTANTS[text])
            case Brackets(inner):
                return self.of(inner)
            case Measure():
                return self._measure(tree)
            case Signed(sign, operand):
                keeps_sign = sign != "-" and self.upper_signs == (sign == "±")
                return self.of(operand) if keeps_sign else operations.negated(self.of(operand))
            case Sum(terms):
                values = [self.of(terms[0]), *map(self._further_term, terms[1:])]
                size = vectors.square_size(values)
                return added([vectors.with_identity(each, size) for each in values] if size else values, self.reading)
            case Product():
                return self._product(tree)
            case Quotient(above, below):
                return operations.divided(self.of(above), self._no_vector(below), self.reading)
            case Power():
                return self._power(tree)
            case Call():
                return self._call(tree)
            case Vector(components):
                return vectors.column(list(map(self._no_vector, components)))
            case Axis():
                return vectors.unit_vector(tree, self.survey().frame(self.reading))
            case Apply(name, arguments):
                self._has_vectors |= is_marked(name)
                return calculus.applied(self, name, self.of_each(arguments))
            case Parallel(branches):
                return in_parallel(self.of_each(branches), self.reading)
            case Polar():
                modulus, angle = self.of_each(tree.children)
                if modulus.kind == "dB":
                    self.reading.remark(Reason("remarks.times_decibels"))
                modulus, angle = modulus.linear, angle.in_radians
                return replace(modulus, expr=modulus.expr * sp.exp(sp.I * operations.scalar(angle)))
            case Indexed(base, index):
                return Quantity(sp.Symbol(f"({self.of(base).expr})_{index}"), loose=True)
            case Derivative() | Integral() | Series() | Limit() | Evaluated():
                return calculus.operation(self, tree)
            case Matrix(rows):
                entries = [[operations.scalar(entry) for entry in self.of_each(row)] for row in rows]
                return Quantity(sp.ImmutableMatrix(entries), loose=True)
            case Cases():
                return by_cases(tree, self.of)
            case Entry():
                matrix = self.of(tree.matrix)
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

    def _further_term(self, term: Expr) -> Quantity:
        """The degrees after ± are a difference."""
        is_spread = isinstance(term, Signed) and term.sign != "-"
        value = self.of(term)
        return replace(operations.as_difference(value, self.reading), unit=value.unit) if is_spread else value

    def _number(self, number: Number) -> Quantity:
        self.numbers[number] = None
        value = number.value + self.nudge[1] if self.nudge and self.nudge[0] == number else number.value
        if self.reading.slips(POINT_GROUPS) and _ROUND_THOUSANDS.fullmatch(number.text):
            value *= 1000
        if self.reading.slips(POINT_MULTIPLIES) and (factors := _TWO_FACTORS.fullmatch(number.text)):
            value = Fraction(int(factors[1]) * int(factors[2]))
        # A small whole number is a pure one. Any other may be a quantity written without its unit.
        return Quantity(sp.Rational(*value.as_integer_ratio()), loose=number.value.as_integer_ratio() not in _PURE)

    def _measure(self, measure: Measure) -> Quantity:
        number = self.of(measure.value)
        if measure.unit is None:
            return replace(number, loose=True, unknown_unit=measure.text)
        self.units[measure.unit] = measure.text
        return measured(number, measure, self.reading)

    def _product(self, tree: Product) -> Quantity:
        factors = self.of_each(tree.factors)
        unknown = sum(vectors.is_unknown(each.expr) for each in factors) if self._has_vectors else 0
        if vectors.is_segment(tree, factors):
            raise NoValue(Reason("meaning.segment"))
        if unknown and unknown + sum(bool(each.expr.is_Matrix) for each in factors) > 1:
            raise NoValue(Reason("meaning.unknown_vectors"))
        return reduce(partial(operations.multiplied, reading=self.reading, cross=tree.cross), factors)

    def _no_vector(self, tree: Expr) -> Quantity:
        """The value of what stands where no unknown vector may be taken for a scalar."""
        value = self.of(tree)
        if self._has_vectors and vectors.is_unknown(value.expr):
            raise NoValue(Reason("meaning.unknown_vectors"))
        return value

    def _call(self, tree: Call) -> Quantity:
        if tree.function in FIELD_OPERATORS:
            return fields.operated(self, tree)
        if tree.function == "jacobian":
            return fields.jacobian(self, *tree.arguments)
        if expansion := vectors.expanded(tree):
            return self.of(expansion)
        arguments = self.of_each(tree.arguments)
        if self._has_vectors and tree.function not in ("Re", "Im", "conj") and vectors.is_unknown(arguments[0].expr):
            return vectors.of_unknown(tree.function, arguments[0])
        return call_function(tree, arguments, self.reading, identities=self.identities)

    def _power(self, tree: Power) -> Quantity:
        base = self._no_vector(tree.base)
        if self.nudge and self.nudge[0] == tree.exponent and not self.nudge[0].decimals:
            exact = Quantity(sp.Rational(self.nudge[0].value))  # A whole exponent was never rounded.
            return operations.raised(base, exact, self.reading)
        exponent = self.of(tree.exponent)
        is_principal = self.identities and not self.reading.follows(operations.REAL_ROOT)
        return (operations.raised if is_principal else operations.real_power)(base, exponent, self.reading)
