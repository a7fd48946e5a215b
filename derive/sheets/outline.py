"""What a sheet says and in which order. The writers decide how it looks, and put its phrases into words."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from derive.language import Reason
from derive.model.judging.verification import Verification
from derive.proof.verdict import Verdict
from derive.sheets.maths.prose import Prose
from derive.sheets.maths.widths import solid

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MARKS = {
    Verdict.PROVED: Reason("marks.proved"),
    Verdict.CONFIRMED: Reason("marks.confirmed"),
    Verdict.ROUNDING: Reason("marks.rounding"),
    Verdict.REFUTED: Reason("marks.refuted"),
    Verdict.UNDECIDED: Reason("marks.undecided"),
    Verdict.GIVEN: Reason("marks.given"),
    Verdict.UNREADABLE: Reason("marks.unreadable"),
}


@dataclass(frozen=True)
class Heading:
    text: Reason


@dataclass(frozen=True)
class Paragraph:
    text: Prose


@dataclass(frozen=True)
class Remark:
    """A line of small print under a formula."""

    text: Prose


@dataclass(frozen=True)
class Chain:
    """A displayed formula: `head`, then links such as `= a + b`. All are LaTeX that we printed."""

    head: str
    links: tuple[str, ...] = ()

    @property
    def latex(self) -> str:
        return " ".join((self.head, *self.links))

    def linked(self, link: str) -> "Chain":
        return Chain(self.head, (*self.links, link))

    def extended(self, term: str) -> "Chain":
        """With `= term` at the end, unless that is empty or already there."""
        is_there = bool(self.links) and solid(self.links[-1]) == solid(f"= {term}")
        return self.linked(f"= {term}") if term and not is_there else self


@dataclass(frozen=True)
class LongAnswer:
    """An answer with too many digits for one line."""

    latex: str


Body = Chain | Remark | LongAnswer


@dataclass(frozen=True)
class Item:
    """A numbered step or a result, with the verdict on it if it claims something."""

    label: str
    reason: Prose
    body: tuple[Body, ...]
    verdict: Verdict | None = None


@dataclass(frozen=True)
class Row:
    """The last cell is prose, and the others are formulas. A `note` is small print across the table."""

    cells: tuple[Prose, ...]
    note: Prose = ()


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]
    header: tuple[Reason, ...] = ()


@dataclass(frozen=True)
class Picture:
    number: int
    caption: Prose
    figure: "Figure"

    @property
    def label(self) -> Reason:
        return Reason("page.figure", number=self.number)


Block = Heading | Paragraph | Item | Table | Picture


@dataclass(frozen=True)
class Sheet:
    title: Prose
    subtitle: Prose
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Page:
    """A sheet that is already written, and what a booklet's table of contents needs of it. `name` is plain text."""

    name: str
    title: Prose
    part: str
    text: str
    verification: Verification
