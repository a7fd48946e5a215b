"""What a document is made of, whatever its format. `start` and `end` are offsets into the document's text."""

from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, TypeAlias

from derive.documents.chains import WrittenChain
from derive.documents.cues import Cues
from derive.language import Reason
from derive.notation.limits import Unreadable

PROBLEM, ITEM = 7, 8  # the levels below those of headings


class Place(NamedTuple):
    """A point of a file, counted from 1 as an editor does."""

    file: str
    line: int
    column: int


@dataclass(frozen=True)
class Heading:
    """Of level 0 to 6. One such as "Solution" `continues` the problem above it, and so begins no section."""

    start: int
    end: int
    level: int
    title: str
    continues: bool = False


@dataclass(frozen=True)
class Problem:
    """The mark that opens a problem. `number` is empty where LaTeX does the counting."""

    start: int
    end: int
    number: str = ""
    level: ClassVar[int] = PROBLEM
    continues: ClassVar[bool] = False


@dataclass(frozen=True)
class Item:
    """The mark that opens an item of a list. A bullet, or a numbered step of a solution, `continues` the working.

    `depth` counts the lists around its own. The first item of a list has the offset of the words that `lead_in`
    to it, where any earlier list has ended.
    """

    start: int
    end: int
    continues: bool = False
    depth: int = 0
    lead_in: int | None = None
    level: ClassVar[int] = ITEM


@dataclass(frozen=True)
class Prose:
    """The words of a paragraph, up to the next block."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Formula:
    """The statements of one formula, or the `error` that kept it from being split.

    `in_prose` marks one that was picked out of a sentence without delimiters, and `doubtful` one where the sentence
    may hold a part of it ("half of"). With `is_internal_error` the error is ours, and not the writer's.
    """

    start: int
    end: int
    statements: tuple[WrittenChain, ...] = ()
    error: Unreadable | None = None
    cues: Cues = field(default_factory=Cues)
    inline: bool = False
    in_prose: bool = False
    doubtful: bool = False
    is_internal_error: bool = False


@dataclass(frozen=True)
class Cell:
    """`columns` and `rows` say how many of each it covers."""

    start: int
    end: int
    text: str
    columns: int = 1
    rows: int = 1


Row: TypeAlias = tuple[Cell, ...]


@dataclass(frozen=True)
class Table:
    """The formulas in its cells come after it, as blocks of their own."""

    start: int
    end: int
    header: tuple[Row, ...]
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Inclusion:
    """The text of another file, whose blocks come after this one. `command` is where it was asked for."""

    start: int
    end: int
    path: str
    command: Place


@dataclass(frozen=True)
class Gap:
    """A file that belongs here but was not read, and so may have changed any value unseen.

    One that `is_intended` was left out by the writer's own `\\includeonly`.
    """

    start: int
    end: int
    command: Place
    reason: Reason
    is_intended: bool = False


Boundary: TypeAlias = Heading | Problem | Item
Block: TypeAlias = Boundary | Prose | Formula | Table | Inclusion | Gap
