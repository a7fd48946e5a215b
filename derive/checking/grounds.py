"""The earlier lines that a mismatch rests on, and how they have fared."""

from collections.abc import Mapping
from functools import cached_property

from derive.checking.claims.outcome import Outcome
from derive.checking.rulings import Ruling
from derive.notation.chains import Side
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.roles import Calculation, Consequence
from derive.working.statements import Statement


class Grounds:
    """`offsets` are those of the signs that it rests on, outside its own chain. Ranges are not among them."""

    def __init__(self, statement: Statement, mismatch: Outcome, rulings: Mapping[int, Ruling]) -> None:
        self._statement, self._mismatch, self._rulings = statement, mismatch, rulings
        own = {sign.start for sign in statement.chain.signs} | {each.at for each in statement.premises.ranges}
        self.offsets = {*mismatch.equations, *(fact.at for fact in mismatch.facts)} - own

    @cached_property
    def earlier(self) -> list[Chain]:
        """All the chains that are at hand, the latest last."""
        statement = self._statement
        own = [role.line for role in statement.roles if isinstance(role, Consequence | Calculation)][:1]
        chains = (each for line in (*statement.premises.lines, *own) for each in line.chains)
        return [each for each in chains if each.signs and each.at < statement.chain.at]

    @cached_property
    def used(self) -> list[Chain]:
        return [each for each in self.earlier if any(sign.start in self.offsets for sign in each.signs)]

    @cached_property
    def sides(self) -> list[Side]:
        ends = (side for each in self.used for side in (each.sides[0], each.sides[-1]))
        return [side for side in (*(fact.side for fact in self._mismatch.facts), *ends) if side.tokens]

    @cached_property
    def _ruled(self) -> dict[int, Ruling]:
        links = (pair for each in self.earlier for pair in zip(each.signs, each.numbers, strict=True))
        return {sign.start: self._rulings[n] for sign, n in links if n is not None and n in self._rulings}

    @property
    def refuted_sides(self) -> list[Side]:
        """The left sides of the earlier links that were refuted."""
        links = (pair for each in self.earlier for pair in zip(each.sides, each.signs, strict=False))
        return [side for side, sign in links if self.has_verdict(sign.start, Verdict.REFUTED)]

    def has_verdict(self, at: int, verdict: Verdict) -> bool:
        return at in self._ruled and self._ruled[at].judgement.verdict is verdict

    def for_it(self, premise: int) -> list[int]:
        """The offsets of the links that hold by the one at this offset."""
        return [at for at, ruling in self._ruled.items() if ruling.stands and premise in ruling.uses]

    def against(self, premise: int) -> int:
        """How many links it has refuted."""
        return sum(premise in each.uses and self.has_verdict(at, Verdict.REFUTED) for at, each in self._ruled.items())

    def silence(self, premise: int) -> int:
        """The characters since it was stated, or last bore a link out."""
        return self._statement.sign.start - max([premise, *self.for_it(premise)])
