"""A stated range as data. Intervals, sets and words all come down to these few forms."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from derive.notation.tree import Expr


class Numbers(Enum):
    COMPLEX = auto()
    REAL = auto()
    INTEGER = auto()
    EVEN = auto()
    ODD = auto()


@dataclass(frozen=True)
class Among:
    member: Expr
    numbers: Numbers


@dataclass(frozen=True)
class Comparison:
    """`sign` is one of < ≤ = ≠. The sides of the first two are real."""

    left: Expr
    sign: str
    right: Expr


@dataclass(frozen=True)
class AllOf:
    parts: "tuple[Condition, ...]"


@dataclass(frozen=True)
class AnyOf:
    parts: "tuple[Condition, ...]"


@dataclass(frozen=True)
class Not:
    part: "Condition"


Condition: TypeAlias = Among | Comparison | AllOf | AnyOf | Not


def compared(left: Expr, sign: str, right: Expr) -> Comparison:
    if sign in (">", "≥"):
        return Comparison(right, "<" if sign == ">" else "≤", left)
    return Comparison(left, sign, right)


def conjuncts(condition: Condition) -> Iterator[Condition]:
    """The parts that hold each by itself."""
    match condition:
        case AllOf(parts) | AnyOf((_,) as parts):
            for part in parts:
                yield from conjuncts(part)
        case _:
            yield condition


def trees_in(condition: Condition) -> Iterator[Expr]:
    match condition:
        case Among(member):
            yield member
        case Comparison(left, _, right):
            yield from (left, right)
        case Not(part):
            yield from trees_in(part)
        case AllOf(parts) | AnyOf(parts):
            for part in parts:
                yield from trees_in(part)
