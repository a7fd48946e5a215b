"""The statements of a working, one for each = or ≈."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Span
from derive.quantities.spellings import Unit
from derive.working.chains import Chain
from derive.working.forms import is_number, key_of
from derive.working.matrices.letters import MatrixLetters
from derive.working.premises import Facts, Premises
from derive.working.roles import Calculation, Evaluation, Role, Tabulated


@dataclass(frozen=True, eq=False)
class Statement:
    """The link at `index` of a chain, with the roles that it may play, the likeliest first.

    `chain` ends with the row of this link, but `units` are those of its later rows too.
    """

    chain: Chain
    index: int
    roles: tuple[Role, ...]
    premises: Premises
    units: Mapping[Unit, str] = field(default_factory=dict)
    matrices: MatrixLetters | None = None
    recalled: Facts = field(default_factory=dict)  # the values from afar that earlier links of its chain may put in

    @property
    def left(self) -> Side:
        return self.chain.sides[self.index]

    @property
    def right(self) -> Side:
        return self.chain.sides[self.index + 1]

    @property
    def sign(self) -> Token:
        return self.chain.signs[self.index]

    @property
    def is_implied(self) -> bool:
        """Whether no sign was written for it, as for a cell of a table. It is a link only if it is judged."""
        return isinstance(self.roles[0], Tabulated | Evaluation)

    @property
    def is_datum(self) -> bool:
        """Whether it only sets a name beside numbers, as its value or its range."""
        sides = self.left.usual, self.right.usual
        return any(key_of(one) and is_number(other) for one, other in (sides, sides[::-1]))


@dataclass(frozen=True)
class Unread:
    """A sign with a side that was not understood. `at` is the offset of the cause, or -1.

    Where its formula could not even be parted into sides, only their spans are known.
    """

    left: Side | Span
    sign: Token
    right: Side | Span
    reason: Reason
    at: int = -1
    is_internal_error: bool = False


@dataclass(frozen=True)
class Working:
    """The statements of the section at the offset `start`. They are numbered in reading order, from `first`."""

    start: int
    first: int
    statements: tuple[Statement | Unread, ...]

    @property
    def inherited(self) -> frozenset[int]:
        """The statements of the sections around it that are among its premises."""
        premises = [each.premises for each in self.statements if isinstance(each, Statement)]
        roles = (role for each in self.statements if isinstance(each, Statement) for role in each.roles)
        premises += [each.unbroken for each in roles if isinstance(each, Calculation) and each.unbroken]
        lines = {line for each in premises for line in each.lines}
        numbers = {number for line in lines for chain in line.chains for number in chain.numbers}
        return frozenset(number for number in numbers if number is not None and number < self.first)
