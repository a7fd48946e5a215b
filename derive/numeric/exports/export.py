"""What the numpy and the mpmath export share: their arguments, their conditions and their complaints."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from sympy import Expr, MatrixBase, Symbol
from sympy.logic.boolalg import Boolean

from derive.errors import EvaluationError, InputError
from derive.language import Reason
from derive.numeric.balls.enclosures import Point
from derive.numeric.digits import Number, certify_nodes, holds
from derive.numeric.graphs.graph import Node
from derive.numeric.graphs.lowering import lower

T = TypeVar("T")
Conditions = Sequence[tuple[Boolean, Reason | str]]  # each with our message, or its author's own words


@dataclass(frozen=True)
class Safeguard:
    """A check that is no formula. Its `objection` to a point is asked wherever the `screen` does not hold."""

    screen: Boolean
    symbols: frozenset[Symbol]  # those that it depends on
    objection: Callable[[Point, int], Reason | None]  # at a point, to so many digits


@dataclass(frozen=True)
class Export:
    """The entries of a scalar or a matrix, as functions of the `arguments`."""

    entries: list[Node]
    shape: tuple[int, ...]
    arguments: tuple[Symbol, ...]
    point: Point
    conditions: Conditions

    @classmethod
    def of(cls, expr: Expr | MatrixBase, arguments: Sequence[Symbol], point: Point, conditions: Conditions) -> "Export":
        if len(set(arguments)) < len(arguments):
            raise InputError(Reason("exports.argument_twice"))
        shape = expr.shape if isinstance(expr, MatrixBase) else ()
        entries = [lower(entry) for entry in (expr if shape else [expr])]
        fixed = {symbol: value for symbol, value in point.items() if symbol not in arguments}
        needed = {x.data for node in (*entries, *(lower(test) for test, _ in conditions)) for x in node.free}
        if missing := needed - {*fixed, *arguments}:
            raise EvaluationError(Reason("exports.values_missing", symbols=tuple(sorted(map(str, missing)))))
        return cls(entries, shape, tuple(arguments), fixed, tuple(conditions))

    def bind(self, values: Sequence[T], named: Mapping[str, T]) -> list[T]:
        """The values in the order of the arguments, however they were passed."""
        rest = [symbol.name for symbol in self.arguments[len(values) :]]
        if len(values) > len(self.arguments) or set(named) != set(rest):
            raise InputError(Reason("exports.wrong_arguments", arguments=tuple(map(str, self.arguments))))
        return [*values, *(named[name] for name in rest)]

    def at(self, values: Sequence[Expr]) -> Point:
        return {**self.point, **dict(zip(self.arguments, values, strict=True))}

    def check(self, values: Sequence[Expr]) -> None:
        """Refuse exact values that break a condition."""
        for condition, message in self.conditions:
            try:
                if not holds(condition, self.at(values)):
                    raise self._refusal(message, values)
            except EvaluationError as error:
                raise self._refusal(error.reason, values) from None

    def ask(self, safeguard: Safeguard, values: Sequence[Expr], digits: int = 15) -> None:
        if objection := safeguard.objection(self.at(values), digits):
            raise self._refusal(objection, values)

    def certify(self, entry: Node, values: Sequence[Expr], digits: int) -> Number:
        try:
            return certify_nodes([entry], digits, self.at(values))[0]
        except EvaluationError as error:
            raise self._refusal(error.reason, values) from None

    def _refusal(self, message: Reason | str, values: Sequence[Expr]) -> InputError:
        shown = [f"{symbol} = {_shown(value)}" for symbol, value in zip(self.arguments, values, strict=True)]
        return InputError(Reason("exports.refused_at", cause=message, point=tuple(shown)) if shown else message)


def _shown(value: Expr) -> str:
    z = complex(value)
    return f"{z:.15g}" if z.imag else f"{z.real:.15g}"
