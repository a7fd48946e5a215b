"""The symbols, requirements and results of a derivation, as plain data."""

import linecache
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from sympy import Basic, Expr, ImmutableMatrix, MatrixBase, Symbol
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.language import Reason

# A phrase of ours, or the author's own text.
Words: TypeAlias = Reason | str
SymbolRole: TypeAlias = Literal["input", "unknown", "variable"]

# The message of a requirement whose author gave none.
MODEL_RANGE = Reason("inputs.model_range")
SIGNS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}


@dataclass(frozen=True)
class Place:
    """The lines of Python that made a record, and the formulas that their variables held."""

    file: str
    line: int
    last_line: int
    names: Mapping[str, Basic | MatrixBase] = field(default_factory=dict, repr=False)

    @property
    def source(self) -> str:
        """The author's own text, which still has the order of terms that sympy forgets."""
        return "".join(linecache.getlines(self.file)[self.line - 1 : self.last_line])


@dataclass(frozen=True)
class Bounds:
    """The range of a real symbol. An end that is missing is infinite."""

    low: Expr
    high: Expr
    has_low: bool = False
    has_high: bool = False

    @property
    def closed_ends(self) -> list[Expr]:
        return [end for end, closed in ((self.low, self.has_low), (self.high, self.has_high)) if closed]


@dataclass(frozen=True)
class Declared:
    """An input, an unknown or a variable. Only an input has a `default`, in SI; `typed` is how it was written."""

    symbol: Symbol
    role: SymbolRole
    unit: str
    meaning: str
    bounds: Bounds
    conditions: tuple[Boolean, ...]
    default: Expr | None = None
    typed: str = ""
    in_degrees: bool = False  # It is an angle that was not declared in radians.

    @property
    def name(self) -> str:
        return str(self.symbol.name)

    @property
    def out_of_range(self) -> Reason:
        return Reason("inputs.out_of_range", input=self.name)


@dataclass(frozen=True)
class Requirement:
    """A condition on the data, which guards the steps from number `step` on.

    It is `stated` if the author wrote it, and `assumed` if proofs may rely on it.
    """

    condition: Boolean
    message: Words
    step: int
    stated: bool = True
    assumed: bool = True


@dataclass(frozen=True)
class Family:
    """Values `value` at all whole indices from `first` on, rising strictly in each. `label` is like "TM{m}{n}"."""

    label: str
    value: Expr
    first: Mapping[Symbol, int]

    def __post_init__(self) -> None:
        try:
            self.label.format(**{str(index): start for index, start in self.first.items()})
        except (KeyError, IndexError, ValueError):
            raise DerivationError(Reason("authoring.family_label", label=self.label)) from None


@dataclass(frozen=True)
class Printed:
    """The answer that the source prints. `known` is `rounding` or `erratum` where the author knows it is off."""

    text: str
    known: Literal["", "rounding", "erratum"] = ""
    cause: str = ""


@dataclass(frozen=True)
class Result:
    """An answer. `quantity` is a named quantity, or a matrix with one unit for each entry in `units`."""

    name: str
    quantity: Expr | ImmutableMatrix
    units: tuple[str, ...]
    doubts: tuple[Reason | None, ...]  # for each entry, a mixture of scales that its value is to note
    meaning: str
    step: int
    printed: Printed | None = None

    @property
    def entries(self) -> tuple[Expr, ...]:
        return tuple(self.quantity) if self.quantity.is_Matrix else (self.quantity,)
