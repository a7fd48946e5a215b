"""The premises that a line would have if no heading or lettered part had broken the working of its problem."""

import re
from dataclasses import replace

from derive.documents.blocks import ITEM, PROBLEM, Boundary, Heading
from derive.documents.document import RECALL
from derive.language import cue_pattern
from derive.notation.tree import Expr
from derive.working.lines import Line
from derive.working.premises import Fact, Premises
from derive.working.scope import MOST_LINES, Scope

_NEW_PROBLEM = re.compile(rf"\b{cue_pattern('problem')}\b|^\W*\d+(?:\.\d+)*\W*$", re.IGNORECASE)


class Unbroken:
    """`part` is the offset of the last lettered part, which may as well be an exercise of its own."""

    def __init__(self) -> None:
        self._facts: dict[Expr, Fact] = {}
        self._lines: list[Line] = []
        self.part = -1

    def cross(self, boundary: Boundary, scope: Scope) -> None:
        """Keep what the scope is about to forget."""
        if boundary.level == PROBLEM or (isinstance(boundary, Heading) and _NEW_PROBLEM.search(boundary.title)):
            self._facts, self._lines = {}, []
        else:
            whole = self.premises(Premises(scope.facts, scope.lines), boundary.start)
            self._facts, self._lines = dict(whole.facts), list(whole.lines)
        self.part = boundary.start if boundary.level == ITEM else self.part

    def lost_lines(self, premises: Premises, at: int) -> list[Line]:
        """Those that would be among the premises of the sign at an offset."""
        if not self._lines or len(premises.lines) >= MOST_LINES:
            return []
        lost = [each for each in self._lines if each.chains[0].at > at - RECALL and each not in premises.lines]
        return lost[len(premises.lines) - MOST_LINES :]

    def premises(self, own: Premises, at: int) -> Premises:
        kept = {key: fact for key, fact in self._facts.items() if fact.at > at - RECALL}
        newer = {key: fact for key, fact in own.facts.items() if key not in kept or fact.at > kept[key].at}
        lines = sorted((*self.lost_lines(own, at), *own.lines), key=lambda each: each.chains[0].at)
        return replace(own, facts=kept | newer, lines=tuple(lines))
