"""The passage from one line of inequalities to the next: the lines and ranges around them, and what implies what."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import combinations

import sympy as sp

from derive.checking.claims.inequalities.regions import NotReal, Reader, Said, every, some
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.letters import UNKNOWNS
from derive.notation.meaning.operations import listed
from derive.proof.conditions import in_order
from derive.proof.solver.implication import Implication, Implier
from derive.proof.solver.intervals import Solutions
from derive.proof.solver.reals import guards, relation
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.working.comparing import is_solved, names_of, ranges_beside
from derive.working.lines import Line
from derive.working.premises import Range
from derive.working.roles import InequalityStep

_NEIGHBOURS = 8


class Passage:
    """From the line `above` to its `own`. It raises `NotReal` if one of the two is not understood."""

    def __init__(self, role: InequalityStep, ranges: Sequence[Range], reader: Reader) -> None:
        self.role, self.reader = role, reader
        deadline = Deadline(CLAIM_SECONDS / 2)
        self.implier, self._surveyor = Implier(deadline), Implier(deadline, proves=False)
        self.above, self.own = self._read(role.above), self._read(role.line)
        self.symbols = self.above.symbols | self.own.symbols
        self.is_single = len(self.symbols) == 1
        place = role.lines.index(role.line)
        self._before = role.lines[max(0, place - _NEIGHBOURS) : place][::-1]
        self._after = role.lines[place + 1 : place + 1 + _NEIGHBOURS]
        derived = [line for line in self._before if line.chains[0].arrow]
        chains = (chain for line in (role.above, role.line, *derived) for chain in line.chains)
        self.limits = reader.limits(ranges_beside(ranges, chains), self.symbols)

    def _read(self, line: Line) -> Said:
        """People list the parts of an answer with commas or "and": x < -2, x > 3."""
        said = self.reader.line(line)
        is_list = len(line.cases) == 1 < len(line.chains) and len(said.symbols) == 1 and is_solved(line)
        is_system = line is self.role.above and not line.chains[0].arrow
        return some(*self.reader.links(line)) if is_list and not is_system and self.is_empty(said) else said

    def solutions(self, *said: Said) -> Solutions | None:
        return self.implier.solutions(every(*said).condition) if self.is_single else None

    def is_empty(self, *said: Said) -> bool:
        return self.implier.is_empty(every(*said).condition)

    def implies(self, premise: Said, conclusion: Said, *given: Said, whole: bool = False) -> Implication:
        return self.implier.implies([each.condition for each in (premise, *given)], conclusion.condition, whole=whole)

    def converse(self, premise: Said, own: Said, *given: Said) -> Implication:
        """An answer must leave out the points at which the premise has no value. A line on the way need not."""
        conditions = [each.condition for each in (own, *given)]
        return self._surveyor.implies(conditions, premise.condition, where_defined=not is_solved(self.role.line))

    def equivalence(self, premise: Said, own: Said) -> Outcome | None:
        for given in dict.fromkeys((Said(), self.given)):
            if self.converse(premise, own, given).holds and (forward := self.implies(premise, own, given)).holds:
                return self.standing(forward, premise, given)
        return None

    def standing(self, found: Implication, premise: Said, given: Said) -> Outcome:
        assert found.judgement is not None
        reason = Reason("inequalities.follows") if premise is self.above else Reason("claims.follows_from_lines")
        outcome = Outcome(replace(found.judgement, reason=reason), equations=(*premise.offsets, *given.offsets))
        return outcome.assuming(Reason("assumes.positive", names=listed(given.positive))) if given.positive else outcome

    @cached_property
    def given(self) -> Said:
        """The stated ranges, unless they leave nothing of the line above, or settle the line by themselves."""
        said = self.limits.said
        is_useless = not said.parts or self.is_empty(said, self.above)
        return Said() if is_useless or (self.is_single and self.implies(said, self.own).holds) else said

    @cached_property
    def means_positive(self) -> bool:
        """The letters of algebra stand for any real number, but a quantity of physics is seldom negative."""
        names = {symbol.name for symbol in self.symbols}
        is_algebra = names <= UNKNOWNS or (self.is_single and self.role.both_ways and len(min(names)) == 1)
        if written := self.solutions(self.own):
            # Whoever writes a negative bound does not mean that. Nor does a plain letter with the bound 0.
            is_letter = (
                min(names).isascii() and min(names).islower() and len(min(names)) == 1 and not self.own.has_units
            )
            if any(place < 0 or (place == 0 and is_letter) for place in written.places):
                return False
        return not self.role.for_all and (self.above.has_units or self.own.has_units or not is_algebra)

    def with_signs(self) -> Iterator[Said]:
        """The ranges with one of the other symbols taken for positive, and at last with all of them."""
        free = [symbol for symbol in in_order(self.symbols) if symbol.name not in self.limits.named]
        for chosen in dict.fromkeys((*combinations(free, 1), tuple(free))) if free else ():
            signs = sp.And(*(relation(symbol, ">", sp.S.Zero) for symbol in chosen))
            given = replace(every(self.given, Said(signs)), positive=frozenset(symbol.name for symbol in chosen))
            yield from () if self.is_empty(self.above, given) else [given]

    @cached_property
    def earlier(self) -> list[Said]:
        """The other lines in its symbols, the latest first."""
        return list(self._about(self._before))

    def _about(self, lines: Sequence[Line]) -> Iterator[Said]:
        names = {symbol.name for symbol in self.symbols} | names_of(self.role.above)
        for line in lines:
            if line is not self.role.above and names_of(line) and names_of(line) <= names:
                with suppress(NotReal):
                    yield self._read(line)

    def has_ends_of(self, whole: Said) -> bool:
        """Whether the line has some of the ends of those solutions, and no others."""
        truth, written = self.solutions(whole), self.solutions(self.own)
        return bool(truth and written and written.places and written.places < truth.places)

    def is_one_part(self) -> bool:
        """Whether it has some of the ends of the line above, and a line near it has the others."""
        truth, written = self.solutions(self.above), self.solutions(self.own)
        if not (truth and written and self.has_ends_of(self.above)):
            return False
        others = filter(None, map(self.solutions, (*self.earlier, *self._about(self._after))))
        return any(
            each.places & (truth.places - written.places) and not written.places <= each.places for each in others
        )

    def is_domain(self) -> bool:
        """`x - 1 ≥ 0` below `√(x - 1) < 3` says where the root has a value."""
        found, own = guards(self.above.condition), self.own
        domains = map(Said, dict.fromkeys((*found, sp.And(*found))) if found else ())
        return any(self.implies(own, each).holds and self.implies(each, own).holds for each in domains)
