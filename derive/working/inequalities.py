"""The lines of inequalities in a working, and the roles that their links may play."""

import re
from dataclasses import replace

from derive.documents.blocks import Formula
from derive.documents.chains import Joint, WrittenChain
from derive.documents.document import Document
from derive.documents.leads import Lead
from derive.documents.stances import Framing, Stance, framing
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.letters import COORDINATES
from derive.notation.ranges.sets import ORDERS
from derive.notation.tree import Apply, Measure, Name
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.comparing import (
    LIMITING,
    compared_sides,
    condition_of,
    has_functions,
    is_bound,
    is_range,
    is_solved,
    names_of,
    ranges_beside,
    sides_of,
)
from derive.working.forms import is_number, names_in, nodes_of
from derive.working.lines import Line
from derive.working.premises import Premises, Range
from derive.working.ranging import interval_after, provisos
from derive.working.roles import Equation, Inequality, InequalityStep, Role, When
from derive.working.vouching import (
    Placed,
    bounds_formula,
    excuses_of_claim,
    excuses_of_step,
    is_inferred,
    is_of_values,
    is_vouched_for,
)

_MOST_EARLIER = 8
_FARTHEST = 8  # other relations between a line and the one that it follows from
_NEAR = 200  # characters
_LISTED_NAMES = re.compile(r"(?<![\w\\])(?:\\?[^\W\d]\w{0,6}, ?){1,6}$")


class Inequalities:
    """It is shown every chain in its turn, since an equation may be one of the cases of a line: `x = 0 or x > 3`."""

    def __init__(self, document: Document, *, identities: bool) -> None:
        self._document, self._identities = document, identities
        self._placed: list[Placed] = []
        self._lines: list[Line] = []  # The roles share it, and so see the lines below their own.
        self._task: list[Line] = []  # those since the last one that was to be solved
        self._last: Chain | None = None
        self._open: Placed | None = None  # the line that the last chain is in
        self._count = self._end = self._item = 0

    def end(self) -> None:
        self._placed, self._lines, self._task, self._last, self._open = [], [], [], None, None

    def begin_item(self) -> None:
        """The items of a list may be the steps of one working, or exercises of their own."""
        self._last, self._open, self._item = None, None, self._count

    def place(self, chain: Chain, written: WrittenChain, formula: Formula) -> None:
        if not chain.signs:
            return
        last, self._last, last_end = self._last, chain, self._end
        tokens = [*chain.signs, *(token for side in chain.sides for token in side.tokens)]
        start, self._end = min(token.start for token in tokens), max(token.end for token in tokens)
        self._count += 1
        is_limiting = any(sign.text in LIMITING for sign in chain.signs)
        if self._open and last and last.at == chain.at:
            self._open.line.cases[-1][-1] = replace(chain, arrow=last.arrow, cues=last.cues)
            return
        is_alternative = written.joint is Joint.OR or chain.cues.is_alternative
        is_added = (written.joint is Joint.AND and last_end > formula.start) or chain.cues.is_added
        is_joined = last is not None and (is_alternative or is_added) and not (chain.arrow or chain.cues.infers)
        if not (is_limiting or written.grouping or (is_joined and is_alternative and self._open)):
            self._open = None
            return
        if is_range(*chain.sides) and (names := _LISTED_NAMES.search(self._document.visible, formula.start, start)):
            start = names.start()  # "for a, b > 0"
        words = framing(self._document.visible, min(last_end, start), start, self._end)
        is_joined |= words.is_beside and last is not None and not chain.arrow
        if written.grouping:
            if not (self._open and self._open.line.chains[0].at >= written.grouping.start):
                self._begin(Line([]), chain, words)
            self._placed[-1].line.add(chain, written.grouping.cases)
        elif is_joined and self._open and (is_alternative or _goes_with(self._open, chain, words)):
            self._open.line.add(chain, [len(self._open.line.cases) - (not is_alternative)])
        elif is_joined and last and is_alternative and last.is_lone:
            self._begin(Line([[last], [chain]]), last, words)
        else:
            is_proviso = words.stance is Stance.STATED and is_joined and not (self._open or is_of_values(chain))
            words = replace(words, stance=Stance.SUPPOSED) if is_proviso else words
            self._begin(Line([[chain]]), chain, words)
        self._placed[-1].number = self._count

    def _begin(self, line: Line, first: Chain, words: Framing) -> None:
        lead = words.lead or (first.cues.lead if words.has_words else Lead.ADJACENT)
        lead = Lead.ASSERTED if first.arrow or first.cues.infers else lead
        earlier = [each for each in self._placed[-_MOST_EARLIER:] if names_of(each.line)]
        is_next = lead in (Lead.ASSERTED, Lead.ADJACENT) and bool(earlier) and earlier[-1] is self._open
        kept = [each for each in earlier if not each.is_aside]
        is_remark = is_next and bool(kept) and earlier[-1].is_aside and earlier[-1].number - kept[-1].number == 1
        above = next(reversed(earlier if is_next and not is_remark else kept or earlier), None)
        distance = self._count - above.number - 1 - is_remark if above else 0
        above = above if distance <= _FARTHEST else None
        opens_item = above is not None and above.number <= self._item
        if opens_item and (words.solves or distance or (above and is_solved(above.line))):
            above, opens_item = None, False
        solves = words.solves or bool(above and above.solves and not is_solved(above.line))
        self._open = Placed(line, words, lead, self._count, above, distance, solves, opens_item)
        self._placed.append(self._open)
        self._lines.append(line)
        self._task = [] if words.solves and earlier and is_solved(earlier[-1].line) else self._task
        self._task.append(line)

    def is_answer(self, chain: Chain, index: int) -> bool:
        """An interval or a ≠ is a link only as the answer to the line above."""
        placed, sign = self._open, chain.signs[index].text
        if sign not in LIMITING - ORDERS or not placed or not placed.above or not self._may_be_step(placed):
            return False
        is_first = placed.line.chains[0] is chain and (sign == "∈" or placed.lead is Lead.ASSERTED)
        is_about_it = names_in(chain.trees[index]) == names_of(placed.above.line)
        return is_first and is_about_it and condition_of(chain, index, Reading()) is not None

    def roles(self, chain: Chain, index: int, premises: Premises) -> tuple[Role, ...]:
        placed = self._open
        assert placed is not None
        above = placed.above if self._may_be_step(placed) and not _has_new_values(placed, premises) else None
        steps = [self._step(placed, above, premises)] if above else []
        claims = [self._claim(placed, chain, index, premises)] if self._may_be_claim(placed, chain, index) else []
        return (*steps, *claims, Equation())

    def _may_be_step(self, placed: Placed) -> bool:
        names = names_of(placed.line)
        if not placed.above or (names and names.isdisjoint(names_of(placed.above.line))):
            return False
        if not names:  # `3 < 5` may be all that is left of the line above.
            return not placed.distance and placed.lead is not Lead.NEUTRAL
        stance = placed.framing.stance
        return stance in (Stance.STATED, Stance.REQUIRED) or (
            stance is Stance.AFFIRMED and not placed.line.chains[0].inline
        )

    def _step(self, placed: Placed, above: Placed, premises: Premises) -> InequalityStep:
        first, lead = placed.line.chains[0], placed.lead
        excuses = tuple(excuses_of_step(placed, above, premises))
        asserted = lead is Lead.ASSERTED and not placed.distance
        is_rewritten = not asserted and not any(each.when is When.ALWAYS for each in excuses)
        return InequalityStep(
            placed.line,
            above.line,
            self._task if above.line in self._task and (first.arrow or lead is Lead.ADJACENT) else self._lines,
            asserted=asserted,
            both_ways=first.arrow == "⇔"
            or placed.framing.is_equivalent
            or (placed.solves and not is_solved(above.line)),
            rewrites=is_rewritten,
            for_all=self._identities,
            excuses=excuses,
        )

    def _may_be_claim(self, placed: Placed, chain: Chain, index: int) -> bool:
        stance = placed.framing.stance
        if chain.signs[index].text not in ORDERS or len(placed.line.cases) > 1:
            return False
        is_posed = stance is Stance.SUPPOSED or (stance is Stance.ASKED and not self._identities)
        is_evaluated = not names_in(*(side.usual for side in compared_sides(chain, index)))
        return is_evaluated or not is_posed

    def _claim(self, placed: Placed, chain: Chain, index: int, premises: Premises) -> Inequality:
        sides = compared_sides(chain, index)
        names = names_in(*(side.usual for side in sides))
        free = {name for name in names if self._identities or Name(name) not in premises.facts}
        is_formula = bool(free) and not is_range(*sides)
        near = ranges_beside(
            provisos(self._document, chain.at, Context(self._identities)) if is_formula else (), [chain]
        )
        near = tuple(each for each in near if each.at < chain.at or placed.framing.has_proviso)
        is_told, is_spoken = self._is_told(placed), placed.framing.has_words or is_inferred(placed, chain, index)
        near += tuple(interval_after(self._document, self._end, names & COORDINATES) if is_formula else ())
        return Inequality(
            placed.line,
            self._lines,
            (*ranges_beside(premises.ranges, [chain]), *near),
            uses_data=not (self._identities or self._has_trial_value(placed, chain, names, premises)),
            for_all=is_formula and (self._identities or self._is_for_all(placed, free, near)),
            is_estimate=_is_estimate(chain, index),
            is_range=is_range(*sides) and (bool(free) or placed.lead is not Lead.ASSERTED),
            identities=self._identities,
            is_told=is_told and (is_spoken or has_functions(*sides) or bounds_formula(placed, chain, index)),
            is_drawn=is_told and is_vouched_for(placed, chain, index, is_ranged=bool(near or premises.ranges)),
            leads_on=placed.framing.leads_on,
            excuses=tuple(excuses_of_claim(placed, chain, index, self._identities)),
        )

    def _is_told(self, placed: Placed) -> bool:
        """One that is being solved, or is worked out from another, may well have no solution."""
        words, above = placed.framing, placed.above
        if placed.solves or words.may_be_denied or words.may_be_test or words.is_equivalent:
            return False
        is_step = above is not None and self._may_be_step(placed) and not is_solved(above.line)
        return words.stance in (Stance.STATED, Stance.AFFIRMED) and (not is_step or is_of_values(placed.line.chains[0]))

    def _has_trial_value(self, placed: Placed, chain: Chain, names: frozenset[str], premises: Premises) -> bool:
        """A value that a variable was given is a root or a test, and no datum: `x = 0` between two lines in x."""
        earlier = [each for each in self._placed[-_MOST_EARLIER:] if each is not placed and not each.is_aside]
        for name in names:
            if (fact := premises.facts.get(Name(name))) and is_number(fact.side.usual):
                is_bare = not any(isinstance(node, Measure) for node in nodes_of(fact.side.usual))
                is_far = chain.at - fact.at > _NEAR or placed.framing.has_proviso
                if is_bare and is_far and (name in COORDINATES or fact.is_zero):
                    return True
                if any(names_of(each.line) == {name} == names and each.line.chains[0].at < fact.at for each in earlier):
                    return True
        return False

    def _is_for_all(self, placed: Placed, names: set[str], ranges: tuple[Range, ...]) -> bool:
        """In "x² + kx + 1 > 0 for all x" the k is not meant to be any number."""
        words = placed.framing
        if words.stance not in (Stance.STATED, Stance.AFFIRMED) or placed.solves or placed.lead is Lead.ASSERTED:
            return False
        if words.for_all is not None and (names <= words.for_all or (len(names) == 1 and not words.for_all)):
            return True
        ranged = frozenset().union(*(each.names for each in ranges))
        return words.has_proviso and names <= ranged and not self._may_be_step(placed)


def _has_new_values(placed: Placed, premises: Premises) -> bool:
    """Whether it compares values such as f(x_1) that were worked out after the line above, as in an iteration."""
    since = placed.above.line.chains[-1].at if placed.above else 0
    values = {side.usual for sides in sides_of(placed.line) for side in sides if isinstance(side.usual, Apply)}
    chains = (chain for line in premises.lines for chain in line.chains if chain.at > since)
    return any(chain.trees[0] in values and is_number(chain.trees[-1]) for chain in chains)


def _goes_with(placed: Placed, chain: Chain, words: Framing) -> bool:
    """In "for x > 0, x² + 1 > x" the comma leads from the range to the claim."""
    is_led_to = placed.is_aside and placed.framing.is_first and words.is_last and not words.has_words
    return words.stance not in (Stance.SUPPOSED, Stance.AFFIRMED) and not (is_led_to and not is_range(*chain.sides))


def _is_estimate(chain: Chain, index: int) -> bool:
    """In `a = b ≤ c` the sides b and c are formulas in the same names. In `a < b < c` they may state a range."""
    sides = chain.sides[index : index + 2]
    left, right = (names_in(side.usual) for side in sides)
    is_worked = len(chain.signs) > 2 or any(sign.text in CLAIMS for sign in chain.signs)
    return is_worked and bool(left and right) and (left <= right or right <= left) and not is_bound(*sides)
