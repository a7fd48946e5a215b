"""Chains put into lines: which are stated together, and how each line is led from the one above."""

from dataclasses import replace

from derive.documents.chains import Joint, WrittenChain
from derive.documents.document import Document
from derive.documents.leads import Lead
from derive.notation.meaning.residues import modulus_of
from derive.notation.tree import Measure, Name
from derive.working.chains import Chain
from derive.working.forms import key_of, names_in, root_name
from derive.working.lines import Line
from derive.working.scope import Scope
from derive.working.variants import is_variant

_PAUSE = 600  # characters


class Lining:
    """`above` is the line before the one that is growing. A finished line is stated in the scope."""

    def __init__(self, document: Document, scope: Scope) -> None:
        self._document, self._scope = document, scope
        self.line: Line | None = None
        self._is_series = True  # No "and" joins the chains of the line.
        self.above: Line | None = None
        self._last: Line | None = None  # the one that was finished last
        self.is_parted = False  # Words stand between the last chain and the next.
        self.is_interrupted = False  # A formula that is no chain does, so a "so" need not refer to that chain.

    @property
    def unknowns(self) -> frozenset[str]:
        """The names in the last few lines."""
        lines = filter(None, (*self._scope.lines[-3:], self.line))
        return names_in(*(tree for line in lines for chain in line.chains for tree in chain.trees))

    def place(self, chain: Chain, written: WrittenChain, *, goes_on: bool) -> tuple[Chain, Line]:
        """The chain with its lead, in its line. One that `goes_on` from an earlier row takes that row's place."""
        line = self.line
        joined = self._joined(chain, written, line, goes_on=goes_on) if line else None
        is_parted, self.is_parted = self.is_parted or not line, False
        is_interrupted, self.is_interrupted = self.is_interrupted, False
        if line and joined:
            return joined, line
        if chain.arrow or (chain.cues.infers and not is_interrupted):
            lead = Lead.ASSERTED
        elif line and not is_interrupted and _is_drawn(chain, written, line):
            lead = Lead.CONCLUDED
        else:
            lead = _lead_in_words(chain) if is_parted else Lead.ADJACENT
        if line and lead is Lead.ADJACENT:
            line.below.append(chain)
        self.end()
        if not line and (line := self._left_off(chain)):
            self._scope.resume(line)
            lead = (
                lead if lead is Lead.ASSERTED or chain.is_value else Lead.NEUTRAL
            )  # It may be the next exercise after all.
        self._is_series = True
        self.above, self.line = line, Line([])
        self.line.add(chain := replace(chain, lead=lead), written.grouping.cases if written.grouping else [0])
        return chain, self.line

    def _left_off(self, chain: Chain) -> Line | None:
        """The line before a heading or an item, if the words after that go on working."""
        last = self._last
        goes_on = chain.arrow or _lead_in_words(chain) in (Lead.WORKED, Lead.CONCLUDED)
        if not (last and goes_on and self._scope.is_same_problem and chain.at - last.chains[-1].at < _PAUSE):
            return None
        return None if last.is_data else last

    def end(self) -> None:
        if self.line:
            self._last = self.line
            self._scope.state(self.line)
        self.line = None

    def _joined(self, chain: Chain, written: WrittenChain, line: Line, *, goes_on: bool) -> Chain | None:
        """One that joins a line follows from what that line does."""
        last, cues, joint, grouping = line.chains[-1], chain.cues, written.joint, written.grouping
        led = replace(chain, lead=last.lead, arrow=last.arrow)
        if goes_on and last.signs[:1] == chain.signs[:1]:
            line.cases[-1][-1] = led
            return led
        if grouping and last.signs and last.at > grouping.start:
            line.add(led := replace(led, is_further_root=0 not in grouping.cases), grouping.cases)
            return led
        if chain.arrow or cues.infers or _is_put_otherwise(chain, written, line):
            return None
        is_beside = not self.is_parted and joint is Joint.NONE and chain.inline and self._share_a_line(last, chain)
        is_added = joint is Joint.AND or cues.is_added or is_beside
        is_listed = is_added or (cues.follows and chain.trees[0] != last.trees[0])
        if joint is Joint.OR or cues.is_alternative or (is_listed and _is_another_root(chain, last, self.above)):
            if len(line.cases) == 1 and self._is_series and self._follows_comma(last, chain):
                line.cases = [[each] for each in line.chains]  # a = 0, b = 0, or c = 0
            line.cases.append([led := replace(led, is_further_root=True)])
            return led
        if is_added:
            self._is_series &= joint is not Joint.AND and not cues.is_added
            line.cases[-1].append(
                led := replace(chain, lead=Lead.CONCLUDED if last.lead is Lead.ASSERTED else last.lead)
            )
            return led
        return None

    def _follows_comma(self, first: Chain, second: Chain) -> bool:
        return "," in self._document.text[first.sides[-1].span.end : second.sides[0].span.start]

    def _share_a_line(self, first: Chain, second: Chain) -> bool:
        signs = [*first.signs[-1:], *second.signs[:1]]
        return len(signs) == 2 and len({self._document.line_start(sign.start) for sign in signs}) == 1


def _lead_in_words(chain: Chain) -> Lead:
    """After "solve for x", `x = 2` is the answer and no task."""
    head, cues = chain.trees[0], chain.cues
    is_solved = isinstance(head, Name) and head.text not in names_in(*chain.trees[1:])
    return Lead.CONCLUDED if cues.says_solve and is_solved and cues.lead is Lead.QUALIFIED else cues.lead


def _is_drawn(chain: Chain, written: WrittenChain, above: Line) -> bool:
    """A "let" or a "for" that opens the sentence was meant for the equation above, unless that only picks a case."""
    last = above.chains[-1]
    is_equation = not key_of(last.trees[0]) and bool(names_in(*last.trees))
    return (chain.cues.is_drawn and chain.cues.lead.is_apart and is_equation) or _is_put_otherwise(
        chain, written, above
    )


def _is_put_otherwise(chain: Chain, written: WrittenChain, line: Line) -> bool:
    """The "or" between two forms of one law means "that is". Between two roots or factors it parts cases."""
    last, names = line.chains[0], names_in(*chain.trees)
    if not (chain.cues.is_alternative or written.joint is Joint.OR) or line.chains[1:] or written.grouping:
        return False
    is_alike = is_variant((chain.trees[0], chain.trees[-1]), (last.trees[0], last.trees[-1]))
    is_factor = chain.trees[0] == last.trees[0] or chain.trees[-1] == last.trees[-1]
    return len(names) > 2 and names == names_in(*last.trees) and not (is_alike or is_factor or last.arrow)


def _is_another_root(chain: Chain, last: Chain, above: Line | None) -> bool:
    """`x = 3` after `x = 2`, and `x_2 = 3` after `x_1 = 2` where the line above is in x."""
    name = root_name(chain.trees[0])
    if not name or name != root_name(last.trees[0]) or modulus_of(chain.trees[-1]) != modulus_of(last.trees[-1]):
        return False
    if isinstance(chain.trees[-1], Measure) and names_in(last.trees[-1]):
        return False  # A formula for a quantity, and then its value.
    known = names_in(*(tree for each in above.chains for tree in each.trees)) if above else frozenset()
    return chain.trees[0] == last.trees[0] or (
        name in {root_name(Name(each)) for each in known} and known.isdisjoint(names_in(chain.trees[0]))
    )
