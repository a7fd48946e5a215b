"""What every step is asked: by the judge for its claims, and by a sheet for its working."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from sympy import And, Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.language import Reason
from derive.model.figures import Drawing
from derive.model.formulas.literals import Formula
from derive.model.judging.claims import Alike, AtData, Attainable, Claim
from derive.model.records import SIGNS, Family, Place, Words
from derive.numeric.verbatim import Verbatim
from derive.quantities.dimensions import Dimension
from derive.quantities.units import parse_unit

if TYPE_CHECKING:
    from derive.model.ledger import Ledger


@dataclass(frozen=True)
class Line:
    """A displayed chain: `terms[0] signs[0] terms[1] ...`, with signs among = ≈ ≠ < ≤ > ≥.

    A line with a `joint`, such as "for", goes on from the line before it.
    """

    terms: tuple[Formula, ...]
    signs: tuple[str, ...]
    joint: Reason | None = None

    @classmethod
    def equal(cls, *terms: Formula) -> "Line":
        kept = [term for index, term in enumerate(terms) if index == 0 or term != terms[index - 1]]
        return cls(tuple(kept), ("=",) * (len(kept) - 1))

    def after(self, joint: Reason) -> "Line":
        return replace(self, joint=joint)

    def __str__(self) -> str:
        texts = [str(term.tolist() if term.is_Matrix else term) for term in self.terms]
        return texts[0] + "".join(f" {sign} {text}" for sign, text in zip(self.signs, texts[1:], strict=True))


def relation_lines(*conditions: Boolean) -> list[Line]:
    """A line for each comparison, also of those joined by `&`."""
    lines = []
    for each in conditions:
        if isinstance(each, And):
            lines += relation_lines(*each.args)
        else:
            lines.append(Line(each.args, (SIGNS[each.rel_op],)) if each.is_Relational else Line((each,), ()))
    return lines


@dataclass(frozen=True)
class Scope:
    """The symbols that a step may use. The `variables` are those that the data do not fix."""

    dimensions: Mapping[Symbol, Dimension]
    variables: frozenset[Symbol]

    def alike(self, *terms: Formula, unit: str | None = None) -> Alike:
        return Alike(terms, self.dimensions, None if unit is None else parse_unit(unit).dimension)

    def met(self, conditions: Iterable[Boolean], message: Words) -> list[Claim]:
        """The guards that these conditions can be met."""
        return [(Attainable if each.free_symbols & self.variables else AtData)(each, message) for each in conditions]


@dataclass(frozen=True)
class Loan:
    """A `result` of another derivation, at these `values` of its inputs."""

    source: "Ledger"
    result: Formula
    values: Mapping[Symbol, Expr]


class Role(Enum):
    """What a step is to a sheet."""

    WORKING = auto()
    CONDITION = auto()
    RESULT = auto()
    PARAGRAPH = auto()
    FIGURE = auto()


@dataclass(frozen=True)
class Step(Verbatim):
    """One move of a derivation. A kind of step adds its data as fields, and overrides what it has to say."""

    reason: Words
    place: Place
    scope: Scope

    json_kind: ClassVar[str]
    role: ClassVar[Role] = Role.WORKING
    usual_reason: ClassVar[Reason] = Reason("steps.we_have")  # for a step whose author gave none
    concludes: ClassVar[bool] = False  # Its last lines, one for each quantity defined, follow from those before.
    solves: ClassVar[bool] = False  # It solves equations, so a sheet shows what the names in them depend on.
    renames: ClassVar[bool] = False  # It may give an earlier name to a new form.
    shows_bare_lines: ClassVar[bool] = False  # A line is shown even if only its first term can be.
    guards_ranges: ClassVar[bool] = True  # The values that it puts for symbols must lie in their ranges.

    @property
    def stated(self) -> Formula | None:
        """The formula that the step puts forward."""
        return None

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        """What must hold if the step puts `stated` forward. A planted fault passes another formula than its own."""
        return ()

    @cached_property
    def own_claims(self) -> tuple[Claim, ...]:
        return self.claims(self.stated)

    @property
    def provisos(self) -> tuple[Claim, ...]:
        """What it also needs of the data at which its value is used."""
        return ()

    @property
    def operands(self) -> tuple[Formula, ...]:
        """The formulas that its value is made from."""
        return tuple(term for line in self.working() for term in line.terms)

    @property
    def puts(self) -> Mapping[Symbol, Expr]:
        """The values that it has put for symbols in those."""
        return {}

    @property
    def loan(self) -> Loan | None:
        return None

    def working(self) -> tuple[Line, ...]:
        return ()

    @property
    def defines(self) -> tuple[Basic, ...]:
        """The named quantities, or matrices of them, that it gives to later steps."""
        return ()

    @property
    def is_citation(self) -> bool:
        """Whether it defines a name without showing the formula."""
        return False

    @property
    def error(self) -> Expr | None:
        """The relative error that it makes."""
        return None

    @property
    def families(self) -> tuple[Family, ...]:
        """The families of values that it chooses among."""
        return ()

    @property
    def figure(self) -> Drawing | None:
        return None
