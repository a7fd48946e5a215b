"""The ranges that a section states, and how far each one reaches."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import takewhile

from derive.documents.document import Document, Section
from derive.documents.sentences import Sentence
from derive.language import cue_pattern
from derive.notation.grammar.cursor import Context
from derive.notation.ranges.clauses import DISPLAY, LEADS, ROW, Clause, Mathematics, phrases
from derive.notation.ranges.conditions import Among, Comparison, Condition, trees_in
from derive.notation.ranges.sets import NotUnderstood, read_set
from derive.notation.ranges.words import Sense, Word, sign_of_range, words_of
from derive.notation.tree import Call, Name
from derive.notation.vocabulary import ARROWS
from derive.working.forms import names_in
from derive.working.premises import Range

Phrase = Clause | Mathematics | Word

_NEVER = 2**62
_CUES = (*LEADS, Sense.DERIVED, Sense.ASKED, Sense.THEN)
_BEFORE_AFTERWORD = (*LEADS, Sense.EVERY, Sense.ARTICLE, ",", "&", "(", "∀", DISPLAY)
_JOINTS = (Sense.AND, Sense.EVERY, Sense.ARTICLE, ",", "&", "∀", ROW)
_PART = re.compile(r"(?m)^[ \t>*_-]*\(?(?:[a-hабв]|[ivx]{1,4})\)")
_REACH = 4000  # characters after which a case is in doubt at the latest
_SOLVING_REACH = 400


@dataclass(frozen=True)
class Stated:
    """A range that binds the signs from the offset `start` to `end`, and is firm up to `sure_until`.

    A case, such as "for x < 0", lies within what is given. A remark, such as "since x < 0", ends nothing.
    One whose `start` is before its own place stands after its formula.
    """

    range: Range
    start: int
    sure_until: int = _NEVER
    end: int = _NEVER
    is_case: bool = False
    is_remark: bool = False
    is_sole_proviso: bool = False  # It stands after its formula, and nothing else qualifies that.

    def at(self, offset: int) -> Range:
        return self.range if offset < self.sure_until else replace(self.range, firm=False)

    def claimed(self) -> "Stated":
        return replace(self, range=replace(self.range, is_claimed=self.is_case))

    def doubted(self) -> "Stated":
        return replace(self, sure_until=0)

    def after(self, later: Sequence["Stated"]) -> "Stated | None":
        """What is left of it once some later ranges are stated together."""
        new = later[0]
        names = frozenset().union(*(each.range.names for each in later if not _excludes_a_value(each.range.condition)))
        kinds = frozenset().union(*(each.range.names for each in later if isinstance(each.range.condition, Among)))
        if new.is_remark or (new.is_case and not self.is_case):
            return self
        if new.is_case:
            return None if self.range.names & names else self if new.start < new.range.at else self.doubted()
        is_restated = self.range.names <= (kinds if isinstance(self.range.condition, Among) else names)
        return self if not is_restated else None if self.is_case else self.doubted()


def stated_ranges(document: Document, section: Section, context: Context) -> list[list[Stated]]:
    """In groups that were said together, by the offsets from which they bind."""
    prose = document.sentences.prose
    reader = _Reader(prose, section.end)
    sentences = document.sentences.having(sign_of_range(), section.start, section.end)
    groups = [group for each in sentences for group in reader.groups(each, context)]
    if groups and (parts := [each.start() for each in _PART.finditer(prose, section.start, section.end)]):
        groups = [[_within_part(each, parts) for each in group] for group in groups]
    return sorted(groups, key=lambda group: group[0].start)


def provisos(document: Document, at: int, context: Context) -> list[Range]:
    """The ranges that "for", "if" or "where" puts into the sentence at an offset, on either side of it."""
    found: list[Range] = []
    for sentence in document.sentences.around(at):
        lead: list[Word] = []
        is_led = False
        for phrase in phrases(list(words_of(sentence.tokens)), context):
            if isinstance(phrase, Word):
                lead = [*lead, phrase] if phrase.sign != ROW else []
                is_led &= phrase.sign != ROW
                continue
            is_led = _cue(lead) in (Sense.CASE, Sense.GIVEN, Sense.REMARK) or (
                is_led and all(_mark(word) in _JOINTS for word in lead)
            )
            found += _ranges([phrase]) if is_led and isinstance(phrase, Clause) else []
            lead = []
    return found


def interval_after(document: Document, end: int, variables: frozenset[str]) -> Iterator[Range]:
    """The range that `on (0, 1)` gives the one variable of the formula that ends at an offset."""
    if len(variables) == 1 and (found := _interval().match(document.visible, end)):
        with suppress(NotUnderstood):
            quality = read_set(document.tokens_in(*found.span(1)), Context())
            yield Range(variables, quality(Name(min(variables))), found.start(1))


@cache
def _interval() -> re.Pattern[str]:
    inline = r"\$[^$\n]{4,80}\$|\\\([^\n]{4,80}?\\\)|[][(][^][()\n]{3,30}[][)]"
    return re.compile(rf"(?:[\s$]|\\\))*{cue_pattern('on_interval')}\s+({inline})(?!\s*(?:∪|\\cup))")


def _within_part(stated: Stated, parts: list[int]) -> Stated:
    """The parts (a) and (b) of a question share their data, but not their ranges."""
    index = bisect(parts, stated.range.at)
    return replace(stated, end=min(stated.end, parts[index])) if 0 < index < len(parts) else stated


@cache
def _endings() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """What ends a case, and what puts it in doubt: the opening of another, or a paragraph that does not go on."""
    goes_on = "|".join([cue_pattern("therefore"), cue_pattern("concluding"), cue_pattern("range_then")])
    ends = rf"\b(?:{cue_pattern('other_case')}|{cue_pattern('case_label')}(?=\s*[\dIVa-d(]+[:.)]))(?!\w)"
    doubts = rf"[.;\n]\W{{0,9}}{cue_pattern('range_case')}\b|\n\s*\n\s*(?!{goes_on})(?-i:[A-ZА-Я])[^\W\d_]+\s"
    return re.compile(ends, re.IGNORECASE), re.compile(doubts, re.IGNORECASE)


@cache
def _solving() -> re.Pattern[str]:
    return re.compile(rf"\b{cue_pattern('solving')}\b", re.IGNORECASE)


@cache
def _qualifiers() -> list[re.Pattern[str]]:
    patterns = cue_pattern("range_dismissed"), cue_pattern("range_vague")
    return [re.compile(rf"\b{pattern}\b", re.IGNORECASE) for pattern in patterns]


class _Reader:
    def __init__(self, prose: str, end: int) -> None:
        self._prose, self._end = prose, end
        self._solved: set[str] = set()  # the unknowns of inequalities
        self._last_row: frozenset[str] = frozenset()  # the names of the latest range that stood after a formula

    def groups(self, sentence: Sentence, context: Context) -> Iterator[list[Stated]]:
        found = list(phrases(list(words_of(sentence.tokens)), context))
        lead: list[Word] = []  # the words since the last piece of mathematics
        subject = -1  # where the formulas begin that a range after them is about
        row = block = sentence.start
        is_led, index = False, 0
        while index < len(found):
            phrase = found[index]
            if isinstance(phrase, Word):
                lead.append(phrase)
                row = phrase.token.end if phrase.sign in (ROW, ";") else row
                if phrase.sign == DISPLAY and isinstance(found[min(index + 1, len(found) - 1)], Mathematics):
                    row = block = phrase.token.start
            elif isinstance(phrase, Mathematics):
                is_label = _cue(lead) is Sense.LABEL and not phrase.claims
                is_pair = any(word.sign == "⇔" for word in lead[-1:])  # as of a signal and its transform
                lead, subject = lead if is_label else [], phrase.start if phrase.claims or is_pair else -1
            else:
                clauses, stop = _together(found, index)
                rest, cue = found[stop:], _cue(lead)
                leads_on = _has_claim(rest) and cue is Sense.CASE and (is_led or _opens_consequence(rest))
                joints = (*_BEFORE_AFTERWORD, *[";"] * (not _has_claim(rest)))
                if subject >= 0 and not leads_on and all(_mark(word) in joints for word in lead):
                    is_outside = any(word.sign == DISPLAY for word in lead)
                    group = self._afterword(clauses, cue, block if is_outside else min(row, subject), sentence)
                    same_row = takewhile(lambda each: _mark(each) not in (ROW, DISPLAY, ";"), rest)
                    is_sole = all(isinstance(each, Word) and each.sense is not Sense.PLAIN for each in same_row)
                    group = [replace(each, is_sole_proviso=is_sole) for each in group]
                else:
                    is_first = not any(isinstance(each, Mathematics) for each in found[:index]) and len(lead) < 5
                    group = self._foreword(clauses, lead, sentence, is_headline=is_first or _has_claim(rest))
                    is_led |= cue is Sense.CASE
                yield from [self._as_meant(group, sentence)] if group else []
                lead, subject, index = [], -1, stop - 1
                row = block = clauses[-1].end
            index += 1

    def _as_meant(self, group: list[Stated], sentence: Sentence) -> list[Stated]:
        """The rest of the sentence may set a range aside, or claim only a part of it."""
        dismissed, vague = (each.search(self._prose, sentence.start, sentence.end) for each in _qualifiers())
        return [each.doubted() if dismissed else each if vague else each.claimed() for each in group]

    def _afterword(self, clauses: list[Clause], cue: Sense | None, start: int, sentence: Sentence) -> list[Stated]:
        """`y = -x for x < 0` may be one row of several, but "where n is even" and "since x < 0" stay true."""
        ranges, end = _ranges(clauses), clauses[-1].end
        if cue in (Sense.GIVEN, Sense.REMARK):
            return [Stated(each, start, is_remark=True) for each in ranges]
        names = frozenset().union(*(each.names for each in ranges))
        is_row, self._last_row = cue is not None or names == self._last_row, names
        reach = (end, sentence.end) if is_row else (sentence.end, self._next(_endings()[0], end))
        if _solving().search(self._prose, sentence.start, end):  # The range of a problem binds its working.
            stop = min(self._next(each, end) for each in (_solving(), _endings()[0]))
            reach = min(self._next(_endings()[1], end), end + _SOLVING_REACH), stop
        return [Stated(each, start, *reach, is_case=True) for each in ranges]

    def _foreword(
        self, clauses: list[Clause], lead: list[Word], sentence: Sentence, *, is_headline: bool
    ) -> list[Stated]:
        ranges, start, cue = _ranges(clauses), clauses[0].start, _cue(lead)
        inequalities = [each for each in ranges if not isinstance(each.condition, Among)]
        names = frozenset().union(*(each.names for each in inequalities))
        is_mentioned = cue is Sense.CASE and not is_headline and self._prose[sentence.end - 1] == "."
        if cue is Sense.ASKED or (cue not in LEADS and not all(_is_plain(each.condition) for each in ranges)):
            self._solved |= names
            return []
        if (cue not in LEADS or is_mentioned) and names & self._solved and inequalities == ranges:
            return []
        is_suggested = is_mentioned or any(each.is_far_end for each in clauses)
        if cue is Sense.DERIVED or is_suggested or any(word.sense is Sense.NOT for word in lead[-3:]):
            return [Stated(each, start, 0, is_remark=True) for each in ranges]
        if cue not in (Sense.CASE, Sense.LABEL):
            return [Stated(each, start, is_remark=cue is Sense.REMARK) for each in ranges]
        end = self._next(_endings()[0], clauses[-1].end)
        sure_until = end if cue is Sense.LABEL else self._next(_endings()[1], clauses[-1].end)
        return [Stated(each, start, min(sure_until, start + _REACH), end, is_case=True) for each in ranges]

    def _next(self, pattern: re.Pattern[str], start: int) -> int:
        found = pattern.search(self._prose, start, min(self._end, start + _REACH))
        return found.start() if found else _NEVER


def _mark(phrase: Phrase) -> Sense | str:
    return (phrase.sense or phrase.sign) if isinstance(phrase, Word) else ""


def _cue(lead: list[Word]) -> Sense | None:
    """The last word that says what the writer does with a range."""
    for word in reversed(lead):
        if word.sense in _CUES or word.sign in ARROWS or word.sign == "∀":
            sense = word.sense or (Sense.CASE if word.sign == "∀" else Sense.DERIVED)
            return Sense.DERIVED if sense is Sense.THEN else sense
    return None


def _together(found: list[Phrase], index: int) -> tuple[list[Clause], int]:
    """The clauses from here that only commas and "and" part, and the index after them."""
    clauses: list[Clause] = []
    stop = index
    for place in range(index, len(found)):
        phrase = found[place]
        if isinstance(phrase, Clause):
            if clauses and _mark(found[place - 1]) == ROW:
                break
            clauses, stop = [*clauses, phrase], place + 1
        elif _mark(phrase) not in (*_JOINTS, Sense.GIVEN):
            break
    return clauses, stop


def _has_claim(rest: list[Phrase]) -> bool:
    return any(isinstance(phrase, Mathematics) and phrase.claims for phrase in rest)


def _opens_consequence(rest: list[Phrase]) -> bool:
    return any(_mark(phrase) in (Sense.THEN, ":") for phrase in rest[:2])


def _ranges(clauses: list[Clause]) -> list[Range]:
    at = clauses[0].start
    return [
        Range(part.names, part.condition, at, clause=range(clause.start, clause.end))
        for clause in clauses
        for part in clause.parts
        if part.names
    ]


def _is_plain(condition: Condition | None) -> bool:
    """As `x < 3` and `|r| < 1` are, while `2x + 1 < 7` is something to be solved."""
    if not isinstance(condition, Comparison):
        return True
    sides = [
        each.arguments[0] if isinstance(each, Call) and each.function in ("abs", "Re", "Im") else each
        for each in trees_in(condition)
    ]
    return any(isinstance(side, Name) and side.text not in names_in(other) for side, other in (sides, sides[::-1]))


def _excludes_a_value(condition: Condition | None) -> bool:
    return isinstance(condition, Comparison) and condition.sign == "≠"
