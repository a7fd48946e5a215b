"""The parts that a statement can play. The first three claim nothing, and each of the others has its judge."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.transforms import Transform
from derive.working.data.surroundings import Surroundings
from derive.working.lines import Line
from derive.working.premises import Fact, Premises, Range
from derive.working.tables.columns import Column


class When(Enum):
    """The mismatches that an excuse covers."""

    ALWAYS = auto()
    FORMULAS = auto()  # The sides differ for some values of their symbols.
    DATA = auto()  # They differ for the values of earlier lines.
    SOLUTION = auto()  # One of those values solved an equation.
    NEAR = auto()  # They are numbers within 5% of each other.
    ROUNDED = auto()  # They are numbers that rounding up or down could part.
    DIMENSIONS = auto()  # Their dimensions differ.
    CONTRADICTION = auto()  # A step and its premises have no solution in common.
    DEGENERATE = auto()  # They agree only where a quantity is zero.
    DROPPED = auto()  # The step would follow if one symbol of its premise were 1 or 0.
    INDEPENDENT = auto()  # They agree for some values, as one more law would.
    LINEAR = auto()  # So they do, and all are linear, like the equations of a system.


@dataclass(frozen=True)
class Excuse:
    """Why a mismatch may be no slip. Without a `reason` it is not even worth listing."""

    when: When
    reason: Reason | None = None
    is_distant: bool = False  # It covers only a step whose premises are more than the line above.
    is_local: bool = False  # It covers only a step from the line above.
    is_weak: bool = False  # It does not cover a step or a number that one small change would mend.


UNLESS_NEAR_MISS = Excuse(When.ALWAYS, is_weak=True)


@dataclass(frozen=True)
class Datum:
    """It gives a name a value."""


@dataclass(frozen=True)
class Definition:
    """It gives a name to a formula."""


@dataclass(frozen=True)
class Equation:
    """It ties unknowns together: a law, a condition, or an equation yet to be solved.

    It is one `despite` these mismatches, if they have an excuse. They are then not listed.
    """

    despite: tuple[When, ...] = ()


@dataclass(frozen=True)
class Identity:
    """It holds for all real values of its symbols."""

    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Rewriting:
    """Its sides are one quantity, given the facts. They must agree as formulas too only if they are `forms` of it.

    Otherwise one wrong factor may still show that they were meant to, if the number of `fitting` terms is reached.
    """

    forms: bool
    excuses: tuple[Excuse, ...] = ()
    fitting: int | None = None


@dataclass(frozen=True)
class Restatement:
    """It writes anew what an earlier `fact` says of its name."""

    fact: Fact
    forms: bool
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Operation:
    """Its right side is the result of `source`, an operation on vectors, matrices or fields that are given."""

    source: Side
    excuses: tuple[Excuse, ...] = ()
    is_set_to_zero: bool = False  # The chain goes on to `= 0`, so that the sign of the result is of no account.
    result: Side | None = None  # the part of the right side that is the result, unless all of it is
    is_guess: bool = False  # Only custom says that the source is meant, so nothing but a near miss is a slip.
    lines: tuple[int, ...] = ()  # the offsets of the equations whose results are put into the source


@dataclass(frozen=True)
class Reduction:
    """Row operations turn its left side into its right side."""

    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Named:
    """A matrix that the sign at the offset `at` gives."""

    name: str
    side: Side
    at: int
    firm: bool


@dataclass(frozen=True)
class Asked:
    """What a sentence asks for: the eigenvalue that has a `quality`, or is one of the `values`."""

    other_matrix: str = ""  # as it is written, if it is made of the given one
    quality: str = ""  # the name of a cue, such as "larger"
    values: tuple[Side, ...] = ()


@dataclass(frozen=True)
class Eigenvalue:
    """Of the first of the `matrices`, which has those `beside` it in its line as well.

    `working` has the numbers of the statements that lead to it.
    """

    matrices: tuple[Named, ...]
    beside: tuple[Side, ...]
    working: tuple[int, ...]
    asked: Asked
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Characteristic:
    """It gives the characteristic polynomial of the first of the `matrices`, or sets that to zero."""

    matrices: tuple[Named, ...]
    variable: str
    working: tuple[int, ...]
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Diagonalising:
    """It is the P or the D of `matrix` = PDP⁻¹. The other is its `partner`, and `stated` are the values given since."""

    matrix: Named
    is_diagonal: bool
    partner: Fact | None
    stated: tuple[Side, ...]
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Eigenvector:
    """Of the first of the `matrices`, and presumably for the `value`, which `is_stated` if its sentence gives it."""

    matrices: tuple[Named, ...]
    value: Fact | None
    is_stated: bool
    is_numbered: bool  # It is v₁ for λ₁.
    is_unit: bool  # The words say that its length is 1.
    siblings: tuple[Side, ...]  # the v₁ and v₂ before v₃
    asked: Asked
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Spans:
    """The `vectors` span the null space of a `matrix`, or its space for an `eigenvalue`. `lines` give those."""

    matrix: Side
    eigenvalue: Side | None
    vectors: tuple[Side, ...]
    lines: tuple[int, ...] = ()
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Shifted:
    """It opens with a `written` matrix that may be meant as the first of the `matrices` less λI."""

    matrices: tuple[Named, ...]
    written: Side
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Solves:
    """It solves or restates the linear system at the offset `at`.

    One of its `equations` that has no left side is a matrix whose columns stand for the unknowns, and whose last column
    holds the right sides if it `is_augmented`.
    """

    equations: tuple[tuple[Side | None, Side], ...]
    at: int
    excuses: tuple[Excuse, ...] = ()
    is_augmented: bool = True


@dataclass(frozen=True)
class Consequence:
    """It follows from the line `above`, or from the earlier equations among its premises. `line` is its own.

    An `asserted` one is the writer's own claim, so no other role can stand in for it. With ⇔ it holds `both_ways`.
    """

    line: Line
    above: Line | None
    asserted: bool
    both_ways: bool
    excuses: tuple[Excuse, ...] = ()

    @property
    def is_expected(self) -> bool:
        """Whether a mismatch could be listed."""
        return Excuse(When.ALWAYS) not in self.excuses

    @property
    def needs_near_miss(self) -> bool:
        """Whether only a mismatch that one small change would mend could be."""
        return Excuse(When.ALWAYS, is_weak=True) in self.excuses


@dataclass(frozen=True)
class Calculation:
    """It follows from earlier lines by calculus. `line` is its own, and `topics` are those of its sentence."""

    line: Line
    topics: Topic
    excuses: tuple[Excuse, ...] = ()
    intervals: tuple[Range, ...] = ()  # on which the earlier formulas were given, if it speaks of an extreme
    unbroken: Premises | None = None  # with the lines that a heading or a lettered part has ended
    part: int = -1  # the offset of the last lettered part


@dataclass(frozen=True)
class Congruence:
    """Its sides agree modulo the number that ends the `modular` side, perhaps by the congruences before its `line`."""

    modular: Side
    line: Line
    above: Line | None
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Inequality:
    """It is true as it stands in its `line`: between numbers, which may be data, or for all values of its symbols.

    Formulas can fail only if it is said to hold `for_all`, or `is_estimate` within a chain, or else if it `is_told`
    as a fact and the opposite always holds. It `is_drawn` if the words vouch for it.
    """

    line: Line
    lines: Sequence[Line]  # all those of inequalities around it
    ranges: tuple[Range, ...]
    uses_data: bool
    for_all: bool
    is_estimate: bool
    is_range: bool  # Unless data make numbers of its sides, it only bounds a name.
    identities: bool
    is_told: bool
    is_drawn: bool
    leads_on: bool  # A conclusion is drawn from it.
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Expansion:
    """A side is a series that breaks off, and the sides agree as far as it goes."""

    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Transformation:
    """It applies a Laplace, Fourier or Z transform, or the inverse of one."""

    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Counterpart:
    """It gives the transform of an `earlier` formula, stated `at` an offset; or the inverse, if it `is_signal`."""

    kind: Transform
    earlier: Side
    at: int
    variables: tuple[str, str]  # of time and of frequency
    is_signal: bool
    is_next: bool  # That formula is on the line above.
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Division:
    """It gives a quotient and a remainder."""

    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Evaluation:
    """Its right side is what a `formula` gives for the facts and the constants of nature.

    A formula of an earlier line was stated `at` an offset, and the words may say that this `is_concluded` from it.
    Where it `may_assume`, a name without a value takes the number in its place.
    """

    formula: Side
    around: Surroundings
    at: tuple[int, ...] = ()
    may_assume: bool = False
    is_concluded: bool = False
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Miscopy:
    """A number is `written` in it for the `original` at an offset, unless another role bears it out."""

    written: str
    original: str
    at: int
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class Tabulated:
    """It is the cell at an offset, of one of these `columns`. `sources` are the statements on its operands."""

    columns: tuple[Column, ...]
    at: int
    sources: tuple[int, ...]
    excuses: tuple[Excuse, ...] = ()


@dataclass(frozen=True)
class InequalityStep:
    """Its `line` follows from the one `above`. `lines` are all those of inequalities around it.

    It must keep the solutions if it holds `both_ways`, and is expected to if it `rewrites` the line above.
    """

    line: Line
    above: Line
    lines: Sequence[Line]
    asserted: bool
    both_ways: bool
    rewrites: bool
    for_all: bool  # No symbol may be taken for positive.
    excuses: tuple[Excuse, ...] = ()

    @property
    def is_expected(self) -> bool:
        """Whether a mismatch could be listed."""
        return Excuse(When.ALWAYS) not in self.excuses


OfEigenvalues = Eigenvalue | Eigenvector | Characteristic | Diagonalising | Spans | Shifted
OfMatrices = Reduction | OfEigenvalues | Solves
ClaimingRole = (
    Identity
    | Rewriting
    | Restatement
    | Operation
    | OfMatrices
    | Inequality
    | InequalityStep
    | Consequence
    | Congruence
    | Division
    | Evaluation
    | Miscopy
    | Tabulated
    | Expansion
    | Transformation
    | Counterpart
    | Calculation
)
Role = Datum | Definition | Equation | ClaimingRole
