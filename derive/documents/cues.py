"""What the words around a formula say of it."""

import re
from dataclasses import dataclass

from derive.documents.intent import is_convention, is_one_sided, is_regularised, is_rejected, is_rounded_on_purpose
from derive.documents.leads import Lead, draws, lead_of
from derive.language import Reason, cue_pattern, cue_words

OR = cue_words("or")
CONDITIONS = OR | cue_words("condition")
CONNECTIVES = CONDITIONS | cue_words("connective")
HALF_SAID = cue_words("half_said")

_REACH = 160  # characters of prose that are looked at
_COMMANDS = re.compile(r"\\\w+(\{\w+\*?\})?")
_INFERRING = re.compile(rf"\W*(?:{cue_pattern('and')}\W+)?{cue_pattern('therefore')}\W*", re.IGNORECASE)
_SUPPOSING = re.compile(
    rf"""\b(?: {cue_pattern("supposing")} | {cue_pattern("a_second")}\b(?!-)
             | {cue_pattern("before_change")}\s+{cue_pattern("change_stem")}\w+ )\b""",
    re.VERBOSE | re.IGNORECASE,
)
_VALUE = re.compile(rf"\b{cue_pattern('at_value')}\s+\$?-?(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_PREMISE = re.compile(
    rf"\b(?:{cue_pattern('range_case')}|{cue_pattern('let')}|{cue_pattern('premise')})[\s$\\(\[]*\Z", re.IGNORECASE
)
_ANSWER = re.compile(rf"\b{cue_pattern('final_answer')}\b", re.IGNORECASE)
_SOLE = re.compile(rf"\b{cue_pattern('sole_answer')}\b", re.IGNORECASE)
_EVERY = re.compile(
    rf"\b{cue_pattern('every_answer')}\b(?!\s+(?:{cue_pattern('positive')}|{cue_pattern('natural')}))", re.IGNORECASE
)
_SOLVING_REACH = 800  # characters
_SOLVING = re.compile(rf"\b{cue_pattern('solving')}\b", re.IGNORECASE)
_POSED = re.compile(rf"\b{cue_pattern('solving')}\b[\s:$\\(\[]*\Z", re.IGNORECASE)
_SOLVE_FOR = re.compile(
    rf"\b{cue_pattern('solving')}\s+(?:\w+\s+){{0,2}}{cue_pattern('condition')}[^=.\n]{{1,24}}"
    r"(?:[\s:$]|\\\[|\\begin\S+)*\Z",
    re.IGNORECASE,
)
_THEREFORE = re.compile(rf"∴|\\therefore|\b{cue_pattern('therefore')}\b", re.IGNORECASE)
# The rest of a line that has only more values, and after which the problem ends.
_LAST_LINE = re.compile(
    rf"""(?> [^\w\n] | [\d_] | (?<=\\)[a-z]+\b
           | (?<![^\W\d])(?:[a-z]|{cue_pattern("or")}|{cue_pattern("and")})(?![^\W\d_]) ){{0,80}}
         (?: \s*\Z | \n\s*(?:\#|\\item|\\(?:sub)*section|\\end\{{document) )""",
    re.VERBOSE,
)
_READ_OFF = re.compile(rf"\b{cue_pattern('read_off')}\b", re.IGNORECASE)
_POINT = re.compile(r"\s*[^\W\d]'*\([-\d.,]+\)\s*[=≈]\s*-?[\d.,]+\s*")
_TO_NEAREST = re.compile(rf"\b{cue_pattern('to_nearest')}\b", re.IGNORECASE)
_CONDITION = re.compile(rf"[\s$,\]\\)]{{0,20}}{cue_pattern('condition')}\b[^.\n]{{0,40}}?=")


@dataclass(frozen=True)
class Cues:
    """How a formula stands to the one before it, and to the data."""

    follows: bool = False  # No words part it from the formula before.
    infers: bool = False  # Only a word for ⇒ does.
    is_alternative: bool = False  # Only "or" does.
    is_added: bool = False  # Only "and" does.
    lead: Lead = Lead.NEUTRAL
    says_solve: bool = False  # It comes straight after "solve for x".
    is_drawn: bool = False  # The few words since the formula before, in the same sentence, say that it gives this one.
    supposes: bool = False  # They may change the data, as "if R is doubled" does.
    value: str = ""  # The number in "at 2 GHz", which may be a new datum.
    conditional: bool = False  # An equation comes after it as a condition.
    is_rejected: bool = False  # The writer supposes it, asks it, or calls it false.
    is_rounded_on_purpose: bool = False  # Its result may be a whole count, or the next round or standard value.
    is_convention: bool = False  # Its = is that of a scale, an agreed value or another arithmetic.
    is_regularised: bool = False  # A sum or an integral may be given a value though it diverges.
    is_one_sided: bool = False  # The words may give a limit its side.
    is_premise: bool = False  # It comes straight after a word such as "let" or "if".
    is_to_nearest: bool = False  # The words say that its result is rounded.
    is_posed: bool = False  # It comes straight after "solve".
    is_answer: bool = False  # The words call it the solution.
    is_last: bool = False  # Only more values follow before its problem ends.
    is_whole_answer: bool = False  # The words leave no room for another solution.
    doubt: Reason | None = None  # why it may have been misread


def cues(text: str, last_end: int, start: int, end: int) -> Cues:
    """Of the formula from `start` to `end`, when the one before it ends at `last_end`."""
    lead = _COMMANDS.sub(" ", text[max(last_end, start - _REACH) : start])
    is_near = not text[last_end : max(last_end, start - _REACH)].strip()
    sentence = re.split(r"[.!?]\s+(?=\w)", lead)[-1]
    supposes, value = bool(_SUPPOSING.search(sentence)), _VALUE.search(sentence)
    around = sentence, text[start:end], text[end : end + _REACH]
    is_last, rest = bool(_LAST_LINE.match(text, end)), re.split(r"[.\n=]", around[2])[0]
    is_sole = bool(_SOLE.search(f"{sentence} {rest}"))
    return Cues(
        follows=is_near and not re.search(r"[^\W\d_]", lead),
        infers=is_near and bool(_INFERRING.fullmatch(lead)),
        is_alternative=is_near and lead.strip("$,\\()[] ") in OR,
        is_added=is_near and lead.strip("$,\\()[] ") in cue_words("and"),
        lead=lead_of(text, start),
        says_solve=bool(_SOLVE_FOR.search(text, max(0, start - _REACH), start)),
        is_drawn=is_near and draws(lead),
        supposes=supposes,
        value=value[1] if value else "",
        conditional=bool(_CONDITION.match(text, end)),
        is_rejected=is_rejected(*around),
        is_rounded_on_purpose=is_rounded_on_purpose(*around),
        is_convention=is_convention(*around),
        is_regularised=is_regularised(*around),
        is_one_sided=is_one_sided(*around),
        is_to_nearest=bool(_TO_NEAREST.search(sentence + around[2][:40].partition("\n")[0])),
        is_answer=bool(_ANSWER.search(sentence)) or is_sole or (is_last and _ends_solving(text, start, end)),
        is_last=is_last,
        is_whole_answer=is_sole or (is_last and bool(_EVERY.search(text, max(0, start - _REACH), start))),
        is_posed=bool(_POSED.search(sentence[-40:])),
        is_premise=bool(_PREMISE.search(sentence[-40:])),
        doubt=Reason("doubts.read_off") if _POINT.fullmatch(around[1]) and _READ_OFF.search(sentence) else None,
    )


def _ends_solving(text: str, start: int, end: int) -> bool:
    """Whether "hence" or ∴ opens this line of a problem that says "solve"."""
    return bool(
        _THEREFORE.search(text, text.rfind("\n", 0, start) + 1, end)
        and _SOLVING.search(text, max(0, start - _SOLVING_REACH), start)
    )
