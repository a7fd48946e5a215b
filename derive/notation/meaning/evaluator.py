"""The names in force while a tree is evaluated: the definitions of earlier lines, and bound variables."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Protocol

from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import CHANGES
from derive.notation.limits import DEEPEST_NESTING
from derive.notation.meaning import operations
from derive.notation.meaning.frames import Survey
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.tree import (
    ANY,
    Apply,
    Call,
    Expr,
    Indexed,
    Name,
    Number,
    Quotient,
    name_of,
)
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.spellings import Unit
from derive.runtime.faults import algebra_may_fail

DEFINABLE = (Name, Call, Apply, Indexed, Quotient)
_MOST_STEPS = 1500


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
class Evaluator(ABC):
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
    bound: dict[str, Quantity] = field(default_factory=dict)
    _open: list[Expr] = field(default_factory=list)
    _numeric: dict[Expr, Quantity] = field(default_factory=dict)
    open_fields: int = 0  # how many ∇ are open
    _tree: Expr = ANY
    _surveys: dict[tuple[Expr, ...], Survey] = field(default_factory=dict)
    _steps: int = 0

    def value(self, tree: Expr) -> Quantity:
        """A long run of definitions is worked out from its far end, where their values are numbers that can be kept."""
        pending, self._tree = [tree], tree
        while True:
            try:
                with algebra_may_fail():
                    value = self.of(pending[-1])
            except _TooDeep as deep:
                if deep.key in pending or deep.key in self._numeric:
                    raise TooLarge(Reason("meaning.definitions_too_deep")) from None
                pending.append(deep.key)
                self._open, self.bound, self._steps, self.open_fields = [], {}, 0, 0
                continue
            if len(pending) == 1:
                return value
            if pending.pop() not in self._numeric:
                raise TooLarge(Reason("meaning.definitions_too_deep"))

    def is_defined(self, key: Expr) -> bool:
        if not self.definitions or key not in self.definitions or key in self._open:
            return False
        return not self.bound or not any(
            (node.index if isinstance(node, Indexed) else name_of(node)) in self.bound for node in key.walk()
        )

    def defined(self, key: Expr, arguments: dict[str, Quantity]) -> Quantity:
        self.used[key] = definition = self.definitions[key]
        is_plain = not arguments and not self.bound
        if is_plain and key in self._numeric:
            return self._numeric[key]
        if len(self._open) > DEEPEST_NESTING:
            raise _TooDeep(key)
        self._open.append(key)
        value = self.binding(arguments, definition.tree(self.reading))
        self._open.pop()
        if result := definition.result(self.reading):
            value = operations.in_unit_of_result(value, type(self)(self.reading).value(result))
        if value.kind == "dB" and value.dimension == DIMENSIONLESS and not value.is_symbolic:
            value = operations.decibels_or_ratio(value, self.reading)
        elif value.zero != 0 and name_of(key).startswith(CHANGES):
            value = operations.as_difference(value, self.reading)
        elif value.dimension is None and value.expr.is_Rational:
            value = replace(value, loose=True)  # A datum, however small, may have lost its unit.
        if is_plain and not value.is_symbolic:
            self._numeric[key] = value
        return value

    def binding(self, names: dict[str, Quantity], tree: Expr) -> Quantity:
        outer, self.bound = self.bound, self.bound | names
        value = self.of(tree)
        self.bound = outer
        return value

    def survey(self) -> Survey:
        def defining(key: Expr) -> Expr | None:
            return self.definitions[key].tree(self.reading) if key in self.definitions else None

        if (trees := self.about or (self._tree,)) not in self._surveys:
            self._surveys[trees] = Survey.of(trees, defining)
        return self._surveys[trees]

    def of(self, tree: Expr) -> Quantity:
        """The value of a part of the tree that `value` was asked for."""
        self._steps += bool(self._open)
        if self._steps > _MOST_STEPS:
            raise TooLarge(Reason("meaning.definitions_too_large"))
        if isinstance(tree, DEFINABLE) and self.is_defined(tree):
            return self.defined(tree, {})
        return self._of_form(tree)

    def of_each(self, trees: tuple[Expr, ...]) -> list[Quantity]:
        return list(map(self.of, trees))

    @abstractmethod
    def _of_form(self, tree: Expr) -> Quantity: ...
