"""What the words around an inequality say that its writer does with it."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

from derive.documents.leads import Lead
from derive.language import cue_pattern

_REACH = 200  # characters
_MARKUP = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\(?!forall|checkmark)[A-Za-z]+|\\\W|[${}*_&~]")
_RELATION = re.compile(r"[=<>≤≥]|\\[lg]eq?(?:slant)?\b")
_ARROW = r"⇒|⟹|→|=>|\\(?:(?:long)?rightarrow|implies|to)\b"
_SENTENCE_END = re.compile(r"[.!?]\s+(?=\W*\w)|\n\s*\n(?=\W*\w)")


class Stance(Enum):
    STATED = auto()
    AFFIRMED = auto()  # "since", "the condition is met"
    REQUIRED = auto()  # "must", "the condition is"
    SUPPOSED = auto()  # "if", "for", "where"
    ASKED = auto()  # "solve", "show that"
    DENIED = auto()  # "which is false"


@dataclass(frozen=True)
class Framing:
    """The `lead` is given only where these words say more than those that lead to an equation."""

    stance: Stance = Stance.STATED
    lead: Lead | None = None
    solves: bool = False  # It is to be solved, so that the lines below it should keep its solutions.
    for_all: frozenset[str] | None = None  # the letters after "for all"
    is_equivalent: bool = False  # "If and only if" leads to it.
    has_proviso: bool = False  # "for" or "when" comes straight after it.
    is_first: bool = False  # Its sentence has no relation before it,
    is_last: bool = False  # or none after it.
    is_beside: bool = False  # Only a comma parts it from the relation before it.
    may_be_denied: bool = False  # A "not" is near it,
    may_be_test: bool = False  # or a word for a test.
    has_words: bool = False  # Some stand between it and the relation before it.
    leads_on: bool = False  # An arrow or a "so" comes straight after it.
    follows_word: bool = False  # One stands straight before it, and may be a part of it.


@cache
def _any_of(*patterns: str, then: str = "") -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w){then}", re.IGNORECASE)


def framing(text: str, last_end: int, start: int, end: int) -> Framing:
    """Of the inequality from `start` to `end`, when the relation before it ends at `last_end`."""
    since_last = _MARKUP.sub(" ", text[max(last_end, start - _REACH) : start])
    since_last = _any_of(rf"{cue_pattern('step')}\s+\d+").sub(" ", since_last)
    before = _SENTENCE_END.split(since_last)[-1]
    is_row = "\\\\" in text[max(last_end, start - _REACH) : start]  # The words are a note on the row above.
    is_equivalent = bool(_any_of(cue_pattern("equivalent"), then=r"\W*$").search(before))
    is_implied = is_equivalent or bool(re.fullmatch(rf"(?i)\W*{cue_pattern('implying')}\W*", since_last))
    sentence = _SENTENCE_END.split(_MARKUP.sub(" ", text[max(0, start - _REACH) : start]))[-1]
    following = _MARKUP.sub(" ", text[end : end + _REACH])
    after = re.split(r"[.;]\s|\n\s*\n|[<>≤≥=]", following)[0]
    turns = _any_of(cue_pattern("working"), cue_pattern("turning")).search(before)
    is_answer = _any_of(cue_pattern("met"), then=rf"\W+(?:\w+\W+)?{cue_pattern('range_case')}\b").search(before)
    stance = (
        Stance.STATED
        if is_answer or is_equivalent
        else _stance("" if is_row else before, after, following, is_worked=bool(turns))
    )
    doubts = _any_of(cue_pattern("range_not"), cue_pattern("false"), cue_pattern("unmet"))
    is_never = _any_of(cue_pattern("never")).search(following[:60])
    return Framing(
        stance,
        Lead.ASSERTED if is_implied else Lead.WORKED if turns else Lead.CONCLUDED if is_answer else None,
        solves=bool(_any_of(cue_pattern("solving")).search(since_last)),
        for_all=_quantified(sentence, after),
        is_equivalent=is_equivalent,
        has_proviso=not re.match(rf"(?i)\W*{cue_pattern('equivalent')}", following)
        and bool(
            re.match(
                rf"(?i)[\s,(]*(?:(?:{cue_pattern('range_case')}|{cue_pattern('setting')})\b|∀|\\forall)", following
            )
        ),
        is_first=not _RELATION.search(_SENTENCE_END.split(text[max(0, start - _REACH) : start])[-1]),
        is_last=not _RELATION.search(re.split(r"[.?!]\W*\s|\n\s*\n", text[end : end + _REACH])[0]),
        is_beside=since_last.strip(" \t") in (",", ";"),
        may_be_denied=stance is not Stance.AFFIRMED and bool(doubts.search(f"{sentence} {after}") or is_never),
        may_be_test=stance is not Stance.AFFIRMED
        and bool(_any_of(cue_pattern("testing")).search(f"{sentence} {after}")),
        has_words=not is_row and bool(re.search(r"[^\W\d_]{2}", since_last)),
        leads_on=bool(re.match(rf"(?i)[\s$,]*(?:{_ARROW}|{cue_pattern('therefore')}\b)", text[end : end + _REACH])),
        follows_word=bool(re.search(r"[^\W_] $", text[max(0, start - 2) : start])),
    )


def _quantified(sentence: str, after: str) -> frozenset[str] | None:
    """The letters of a "for all" that opens the sentence, or comes straight after the inequality."""
    every = rf"(?i)\W*?(?:{cue_pattern('range_case')}\s+{cue_pattern('all')}\b|∀|\\forall)(.{{0,40}})"
    found = re.match(every, after, re.DOTALL) or re.match(every, sentence, re.DOTALL)
    return frozenset(re.findall(r"(?<!\w)[^\W\d](?!\w)", found[1])) if found else None


def _stance(before: str, after: str, following: str, *, is_worked: bool) -> Stance:
    denials = (cue_pattern("contradiction"), cue_pattern("false"), cue_pattern("unmet"), "[✗✘❌❎↯]")
    filler = rf"(?:[\W\s]|{cue_pattern('before_denial')}\b)*?"
    is_negated = _any_of(cue_pattern("range_not"), then=rf"\W+(?:\w+\W+)?{cue_pattern('met')}\b")
    is_refused = re.match(rf"(?i){filler}(?:{'|'.join(denials)})(?!\w)", following[:80]) and not re.match(
        rf"(?i){filler}{cue_pattern('therefore')}\b", following
    )
    if is_refused or is_negated.search(f"{before} | {after}") or _any_of(*denials).search(before[-30:]):
        return Stance.DENIED
    if re.match(r"[\s)\]]*\?", following):
        return Stance.ASKED
    clause = re.split(rf"(?i)[,;:]\s|\b{cue_pattern('range_then')}\b", before)[-1]
    if _any_of(cue_pattern("because"), then=r"\W*(?:\w+\W+){0,2}$").search(clause):
        return Stance.AFFIRMED
    opening = _any_of(cue_pattern("range_case"), cue_pattern("setting"), r"∀|\\forall")
    is_opened = re.search(rf"(?i){opening.pattern}(?:\W+{cue_pattern('range_every')}|\W+\w{{4,}})?[\s(]*$", clause)
    if is_opened or (
        not is_worked and _any_of(cue_pattern("hypothesis"), cue_pattern("let"), cue_pattern("provided")).search(clause)
    ):
        return Stance.ASKED if _any_of(cue_pattern("solving")).search(clause) else Stance.SUPPOSED
    if not is_worked and _any_of(cue_pattern("posing"), cue_pattern("solving")).search(before):
        return Stance.ASKED
    if _any_of(cue_pattern("requiring"), then=r"(?:\W+\w+){0,8}\W*$").search(before):
        return Stance.REQUIRED
    if _any_of(cue_pattern("met"), r"[✓✔✅]|\\checkmark").search(f"{before} {after}"):
        return Stance.AFFIRMED
    return Stance.REQUIRED if _any_of(cue_pattern("criterion")).search(before) else Stance.STATED
