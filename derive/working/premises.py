"""What a statement may rest on: the values, definitions, equations and ranges of the lines before it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.meaning.evaluator import DEFINABLE
from derive.notation.ranges.conditions import Condition
from derive.notation.tree import Apply, Evaluated, Expr, Indexed, Integral, Limit, Name, Series, name_of
from derive.working.chains import Chain
from derive.working.forms import nodes_of
from derive.working.lines import Line
from derive.working.printed import printed

INNER_PRODUCT = Name("⟨,⟩")  # a fact under this key says that the document defines its own
_AS_PRINTED = Reason("working.results_as_printed"), Reason("working.results_as_worked_out")
_FROM_NUMBERS = Reason("working.results_from_numbers"), Reason("working.results_from_formulas")


@dataclass(frozen=True)
class Fact:
    """A value or a definition, stated by the sign at the offset `at`.

    One that is not `firm` may be out of date, so it can confirm but never refute. One that is `solved` answers an
    equation, and the next equation may use its letter afresh. `working` holds the sides that a printed result came
    from: the numbers, then the formula.
    """

    side: Side
    at: int
    parameters: tuple[str, ...] = ()
    working: tuple[Side, ...] = ()
    firm: bool = True
    solved: bool = False
    may_be_product: bool = False  # Its name is a word whose letters have values too.
    ranges: "tuple[Range, ...]" = ()  # the case that its formula was given for

    @cached_property
    def is_datum(self) -> bool:
        return self.side.usual is not None and not any(isinstance(node, Name) for node in nodes_of(self.side.usual))

    @property
    def is_zero(self) -> bool:
        shown = printed(self.side.usual)
        return shown is not None and not any(number.value for number in shown.numbers)

    def tree(self, reading: Reading) -> Expr:
        if not self.working or reading.choose(*_AS_PRINTED):
            return self.side.tree(reading)
        by_numbers = len(self.working) == 1 or reading.choose(*_FROM_NUMBERS)
        return self.working[0 if by_numbers else -1].tree(reading)

    def result(self, reading: Reading) -> Expr | None:
        is_worked_out = self.working and not reading.choose(*_AS_PRINTED)
        return self.side.tree(reading) if is_worked_out and printed(self.side.usual) else None


Facts = Mapping[Expr, Fact]


@dataclass(frozen=True)
class Range:
    """What is said, at the offset `at`, of the values of some names. Without a `condition` it was not understood.

    One that is not `firm` may have ended, so a verdict counts only if it is the same without it. One that
    `is_claimed` is a case, such as "for x < 0": the formulas are said to hold in the whole of it.
    """

    names: frozenset[str]
    condition: Condition | None
    at: int
    firm: bool = True
    is_claimed: bool = False
    clause: range = range(0)  # the offsets of the very words that state it


class Nature(Enum):
    NO_NUMBER = auto()  # a matrix, a vector, or a member of a group
    VARYING = auto()
    CONSTANT = auto()
    VALUED = auto()  # It is given a value after the formula.
    ALTERED = auto()  # It may have lost its value, for the number in the `words` if they have one.
    UNSIGNED = auto()  # It need not be positive.
    BRANCH = auto()  # The `words` say which half of a curve is meant.
    SMALL = auto()
    LARGE = auto()
    CYLINDRICAL = auto()  # of the coordinates, whatever their names
    SPHERICAL = auto()
    CONVOLVED = auto()  # of whatever a star joins
    DIFFERENCE = auto()  # of two temperatures
    ROOT = auto()  # The `words` say which one is asked for.
    CONDITION = auto()  # on the solution of a differential equation
    AGREED = auto()  # The words settle a reading.


@dataclass(frozen=True)
class Start:
    """The `value` of a function at a `place`, both as written. Without a `name`, it is that of the speed."""

    name: str
    value: str
    place: str


@dataclass(frozen=True)
class Declaration:
    """What the words say of some names, for the signs at the offsets of its `reach`. They vary `by` any, if by none."""

    names: frozenset[str]
    nature: Nature
    reach: range
    by: frozenset[str] = frozenset()
    value: Side | None = None
    excluded: frozenset[str] = frozenset()  # the keys of the assumptions that its `words` rule out
    words: str = ""
    start: Start | None = None


@dataclass(frozen=True)
class Premises:
    """`former` holds the formulas of the sections and lettered parts that have just ended.

    `past` holds the lines that are not far back, whatever section they are in. The words name those that are `cited`.
    """

    facts: Facts = field(default_factory=dict)
    lines: tuple[Line, ...] = ()
    ranges: tuple[Range, ...] = ()
    former: Facts = field(default_factory=dict)
    declarations: tuple[Declaration, ...] = ()
    past: tuple[Line, ...] = ()
    cited: tuple[Chain, ...] = ()
    provisos: tuple[tuple[range, Range], ...] = ()  # the ranges that stood after formulas, with the offsets of those
    afterthoughts: tuple[Chain, ...] = ()  # what the sentence of a link with calculus goes on to state

    @property
    def is_of_difference(self) -> bool:
        return any(each.nature is Nature.DIFFERENCE for each in self.declarations)

    @property
    def excluded(self) -> frozenset[str]:
        return frozenset(key for each in self.declarations for key in each.excluded)


def free_names(tree: Expr, facts: Facts, reading: Reading) -> frozenset[str]:
    """The names that are left once the facts are put in, but for the variables of sums and integrals."""
    names: set[str] = set()
    bound: set[str] = set()
    pending, opened = [tree], set()
    while pending:
        node = pending.pop()
        if facts and (key := _defining_key(node, facts)):
            pending += [] if key in opened else [facts[key].tree(reading)]
            pending += node.children if key != node else ()
            opened.add(key)
            bound.update(facts[key].parameters)
        elif isinstance(node, Name | Indexed):
            names.add(node.text if isinstance(node, Name) else node.index)
        else:
            pending += node.children
            if isinstance(node, Integral | Series | Limit | Evaluated):
                bound.add(name_of(node.variable))
    return frozenset(names - bound)


def without_primes(key: Name | Apply) -> Name | Apply:
    return Name(key.text.rstrip("'")) if isinstance(key, Name) else Apply(key.name.rstrip("'"), ())


def _defining_key(node: Expr, facts: Facts) -> Expr | None:
    if not isinstance(node, DEFINABLE):
        return None
    if node in facts:
        return node
    if isinstance(node, Name | Apply) and name_of(node).endswith("'") and (plain := without_primes(node)) in facts:
        return plain
    return key if isinstance(node, Apply) and (key := Apply(node.name, ())) in facts else None
