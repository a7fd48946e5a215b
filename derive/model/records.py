"""What a derivation is made of, as plain data for the judge and for the writers of sheets."""

import linecache
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.model.judging.claims import Claim

SIGNS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}


@dataclass(frozen=True)
class Place:
    """The lines of Python that made a record, and the formulas that their variables held."""

    file: str
    line: int
    last_line: int
    names: Mapping[str, Any] = field(default_factory=dict, repr=False)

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
    role: str
    unit: str
    meaning: str
    bounds: Bounds
    conditions: tuple[Boolean, ...]
    default: Expr | None = None
    typed: str = ""

    @property
    def name(self) -> str:
        return str(self.symbol.name)


@dataclass(frozen=True)
class Requirement:
    """A condition on the data, which guards the steps from number `step` on.

    It is `stated` if the author wrote it, and `assumed` if proofs may rely on it.
    """

    condition: Boolean
    message: str
    step: int
    stated: bool = True
    assumed: bool = True


@dataclass(frozen=True)
class Line:
    """A displayed chain: `terms[0] signs[0] terms[1] ...`, with signs among = ≈ ≠ < ≤ > ≥."""

    terms: tuple[Any, ...]
    signs: tuple[str, ...]

    @classmethod
    def equal(cls, *terms: Any) -> "Line":
        kept = [term for index, term in enumerate(terms) if index == 0 or term != terms[index - 1]]
        return cls(tuple(kept), ("=",) * (len(kept) - 1))

    def __str__(self) -> str:
        texts = [str(term.tolist() if getattr(term, "is_Matrix", False) else term) for term in self.terms]
        return texts[0] + "".join(f" {sign} {text}" for sign, text in zip(self.signs, texts[1:], strict=True))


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
            raise DerivationError(f"the braces in the label '{self.label}' must name indices of the family") from None


@dataclass(frozen=True)
class Step:
    """One move of a derivation.

    `kind` is the method that made it, such as `let`, `solve` or `result`, or else `figure`. `stated` is the
    formula that the step puts forward, and `check` gives the claims which that formula, or another in its place,
    must meet. `error` is the relative error of an approximation.
    """

    kind: str
    reason: str
    place: Place
    lines: tuple[Line, ...] = ()
    defines: tuple[Basic, ...] = ()
    stated: Any = None
    check: Callable[[Any], Sequence[Claim]] = lambda _: ()
    error: Expr | None = None
    families: tuple[Family, ...] = ()
    figure: Any = None

    @cached_property
    def claims(self) -> Sequence[Claim]:
        return self.check(self.stated)


@dataclass(frozen=True)
class Printed:
    """The answer that the source prints. `known` is `rounding` or `erratum` where the author knows it is off."""

    text: str
    known: str = ""
    cause: str = ""


@dataclass(frozen=True)
class Result:
    """An answer. `quantity` is a named quantity, or a matrix with one unit for each entry in `units`."""

    name: str
    quantity: Any
    units: tuple[str, ...]
    meaning: str
    step: int
    printed: Printed | None = None

    @property
    def entries(self) -> tuple[Expr, ...]:
        return tuple(self.quantity) if self.quantity.is_Matrix else (self.quantity,)
