"""The ball of a tree, in SI units, under the ways that a reading has taken."""

import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import assert_never

import sympy as sp
from flint import acb, acb_mat, ctx

from derive.language import Reason
from derive.notation.balls import calculus
from derive.notation.balls.arithmetic import (
    Ball,
    NoOpinion,
    added,
    called,
    entries,
    multiplied,
    scalar,
    whole,
)
from derive.notation.balls.functions import Functions
from derive.notation.balls.operators import INFINITY, Operators
from derive.notation.choices import Reading
from derive.notation.letters import COUNTERS
from derive.notation.meaning.evaluator import DEFINABLE, Definition
from derive.notation.tree import (
    ANY,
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
    name_of,
    without_minus,
)
from derive.notation.vectors import is_marked
from derive.notation.vocabulary import MARKS
from derive.numeric.balls.arb import rational
from derive.numeric.balls.enclosures import enclose
from derive.quantities.spellings import Unit

_MOST_STEPS = 12_000
_DEEPEST_DEFINITIONS = 30
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
# Under these a unit is more than its scale. Their rules are in `meaning` alone.
_UNKNOWN_WAYS = (
    Reason("ways.terms_share_unit"),
    Reason("ways.percentage_of_term"),
    Reason("ways.stands_for_ratio"),
    Reason("ways.log_drops_unit"),
    Reason("ways.pound_is_force"),
    Reason("ways.steam_table_calorie"),
    Reason("ways.imperial_gallon"),
    Reason("ways.common_year"),
    Reason("ways.binary_bytes"),
)


def exactly(number: sp.Expr) -> acb:
    return rational(number.p, number.q) if number.is_Rational else enclose(number, bits=ctx.prec)


def fixed_value(name: str, *, counts: bool = False) -> sp.Rational:
    """A small whole number for a name that may count, and else one between 0 and 1."""
    mark = zlib.crc32(name.encode())
    return sp.Integer(3 + mark % 5) if counts or name in COUNTERS else sp.Rational(205 + mark % 701, 1024)


@dataclass
class Balls:
    """Evaluates trees at the working precision, or raises `NoOpinion`.

    It follows the ways that `reading` has on record, and takes none of its own. A name without a definition has a
    fixed value, which is noted in `point`.
    """

    reading: Reading
    definitions: Mapping[Expr, Definition] = field(default_factory=dict)
    identities: bool = False
    point: dict[str, acb] = field(default_factory=dict)
    _upper_signs: bool = True
    _bound: dict[str, Ball] = field(default_factory=dict)
    _open: list[Expr] = field(default_factory=list)
    _known: dict[tuple[Expr, int], Ball] = field(default_factory=dict)
    _units: set[Unit] = field(default_factory=set)
    must_be_analytic: bool = False
    _steps: int = 0

    def value(self, tree: Expr, *, upper_signs: bool = True) -> Ball:
        if self.reading.forks and any(map(self._takes, _UNKNOWN_WAYS)):
            raise NoOpinion
        self._upper_signs = upper_signs
        value = self._value(tree)
        if not all(entry.is_finite() for entry in entries(value)):
            raise NoOpinion
        return value

    @property
    def _functions(self) -> Functions:
        return Functions(self.reading, self.identities, self.must_be_analytic)

    def _takes(self, way: Reason) -> bool:
        return way in self.reading.forks

    def _value(self, tree: Expr) -> Ball:
        self._steps += 1 + ctx.prec // 1024
        if self._steps > _MOST_STEPS:
            raise NoOpinion
        if self.definitions and isinstance(tree, DEFINABLE) and self.is_defined(tree):
            return self._defined(tree, {})
        match tree:
            case Number():
                return rational(tree.value.numerator, tree.value.denominator)
            case Name(text) | Constant(text) if text in self._bound:
                return self._bound[text]
            case Name(text) if not is_marked(text):
                return self._free(text)
            case Product():
                return reduce(partial(multiplied, cross=tree.cross), map(self._value, tree.factors))
            case Sum(terms):
                return reduce(added, map(self._value, terms))
            case Quotient(above, below):
                return self._value(above) / self.scalar(below)
            case Power(base, exponent):
                return self._functions.power(self._value(base), self.scalar(exponent))
            case Brackets(inner):
                return self._value(inner)
            case Signed(sign, operand):
                is_plus = sign == ("±" if self._upper_signs else "∓")
                return self._value(operand) if is_plus else -self._value(operand)
            case Measure(number, _, unit):
                return self._value(number) * (self._scale(unit) if unit else 1)
            case Constant(text) if tree != INFINITY and tree != ANY:
                return acb.pi() if text == "π" else acb(1).exp() if text == "e" else acb(0, 1)
            case Call():
                return self._call(tree)
            case Apply(name, arguments):
                return self._applied(name, list(map(self._value, arguments)))
            case Parallel(branches) if not self._takes(Reason("ways.terms_in_si")):
                return 1 / sum((1 / self.scalar(branch) for branch in branches), acb(0))
            case Polar(modulus, angle):
                return self._value(modulus) * (acb(0, 1) * self.scalar(angle)).exp()
            case Derivative() | Integral() | Series() | Limit() | Evaluated():
                return Operators(self).value(tree)
            case Matrix(rows):
                return acb_mat([list(map(self.scalar, row)) for row in rows])
            case Vector(components):
                return acb_mat([[self.scalar(each)] for each in components])
            case Entry(matrix, index):
                return entries(self._value(matrix))[index]
            case Exact(number) if number.is_Rational:
                return exactly(number)
            case Cases() | Axis():
                raise NoOpinion
            case Name() | Constant() | Parallel() | Exact() | Indexed() | OneSided() | Opaque():
                raise NoOpinion
            case _:
                assert_never(tree)

    def scalar(self, tree: Expr) -> acb:
        return scalar(self._value(tree))

    def _scale(self, unit: Unit) -> acb:
        """Of a unit that is no more than a factor."""
        self._units.add(unit)
        mixes_logarithms = {"dB", "Np"} <= {each.kind for each in self._units}
        if unit.offset or unit.turns or unit.kind == "level" or unit.over == "dipole" or mixes_logarithms:
            raise NoOpinion
        return exactly(unit.scale)

    def _free(self, name: str, *, counts: bool = False) -> acb:
        if name.endswith("'") and Name(name.rstrip("'")) in self.definitions:
            raise NoOpinion
        if self.identities and (plain := name.replace(MARKS["\\bar"], "")) != name:
            return (acb(0, 1) if plain in ("i", "j") else self._free(plain)).conjugate()
        if name not in self.point:
            self.point[name] = exactly(fixed_value(name, counts=counts))
        return self.point[name]

    def is_defined(self, key: Expr) -> bool:
        if key not in self.definitions or key in self._open:
            return False
        return not self._bound or not any(name_of(node) in self._bound for node in key.walk())

    def _defined(self, key: Expr, arguments: dict[str, Ball]) -> Ball:
        is_plain = not arguments and not self._bound
        if is_plain and (key, ctx.prec) in self._known:
            return self._known[key, ctx.prec]
        if len(self._open) > _DEEPEST_DEFINITIONS:
            raise NoOpinion
        self._open.append(key)
        value = self.binding(arguments, self._definition(key))
        self._open.pop()
        if is_plain:
            self._known[key, ctx.prec] = value
        return value

    def _definition(self, key: Expr) -> Expr:
        definition, reading = self.definitions[key], Reading(self.reading.departures)
        result = definition.result(reading)
        if result and any(isinstance(node, Measure) and node.unit and node.unit.scale != 1 for node in result.walk()):
            raise NoOpinion  # Its working may be in that unit.
        return definition.tree(reading)

    def binding(self, names: dict[str, Ball], tree: Expr) -> Ball:
        outer, self._bound = self._bound, self._bound | names
        value = self._value(tree)
        self._bound = outer
        return value

    def _applied(self, name: str, arguments: list[Ball]) -> Ball:
        key = Apply(name.rstrip("'"), ())
        key = Apply(name, ()) if Apply(name, ()) in self.definitions else key
        if self.is_defined(key) and len(names := self.definitions[key].parameters) == len(arguments):
            if key.name == name:
                return self._defined(key, dict(zip(names, arguments, strict=True)))
            if len(names) == 1 and not self.must_be_analytic:
                return calculus.derivative(
                    lambda x: scalar(self._defined(key, {names[0]: x})), scalar(arguments[0]), name.count("'")
                )
        if len(arguments) != 1 or self.must_be_analytic:
            raise NoOpinion
        if name in ("Γ", "γ") and self._takes(Reason("ways.eulers_gamma")):
            return called("gamma", arguments)
        bessel = re.fullmatch(r"(\w)_(\w+)", name)
        if bessel and self._takes(Reason("ways.bessel_function", name=name)):
            order = acb(int(bessel[2])) if bessel[2].isdigit() else self._value(Name(bessel[2]))
            return called(f"bessel{bessel[1].lower()}", [order, *arguments])
        raise NoOpinion

    def _call(self, tree: Call) -> Ball:
        name, arguments = tree.function, list(map(self._value, tree.arguments))
        if name in ("floor", "ceil") and any(unit.scale != 1 for unit in self._units):
            raise NoOpinion  # It rounds to a whole number of the unit that was written.
        if name in _CIRCULAR and self._takes(Reason("ways.degrees")) and not abs(scalar(arguments[0])) < 7:
            if not self._is_bare_number(tree.arguments[0]):
                raise NoOpinion
            arguments = [arguments[0] * acb.pi() / 180]
        return self._functions.call(name, arguments)

    def _is_bare_number(self, tree: Expr) -> bool:
        tree = without_minus(tree.bare)
        return isinstance(without_minus(self._definition(tree)) if self.is_defined(tree) else tree, Number)

    def count(self, tree: Expr) -> int:
        for node in tree.walk():
            if isinstance(node, Name) and node.text not in self._bound and not self.is_defined(node):
                self._free(node.text, counts=True)
        return whole(self.scalar(tree))
