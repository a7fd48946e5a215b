"""How the sentence that leads to a formula ties it to the working before it."""

import re
from enum import Enum, auto

from derive.language import cue_pattern

_REACH = 240  # characters
_CLAUSE = 40
_ENDS = re.compile(r"[.!?]\s+|\$\$|\\\]|\\end\{\w+\*?\}(?:[ .,]*\$+|[^$\n]{1,30}(?<! )\$(?=\.?\n))?|=[^\n$]*\n")
_NO_WORDS = re.compile(rf"\$[^$]*\$|\\\(.*?\\\)|\\begin\{{\w+\*?\}}|\\[A-Za-z]+|\b(?i:{cue_pattern('let_us')})\b")
# "This gives for $A$" names the unknown, and no case.
_FOR_A_NAME = re.compile(
    rf"\b(?i:{cue_pattern('condition')})\s+(?:\$|\\\()\s*\\?[^\W\d]+(?:\{{[^=<>$]*\}})?\s*(?:\$|\\\))"
)
_REFERENCE = re.compile(r"\\eqref\{|\(\\ref\{|\\c?ref\{eq")


class Lead(Enum):
    ASSERTED = auto()  # ⇒, or a bare "so"
    WORKED = auto()  # "rearranging", "from (2) and (5)"
    CONCLUDED = auto()  # "this gives", "the roots are"
    ADJACENT = auto()  # no words at all
    NEUTRAL = auto()
    QUALIFIED = auto()  # "for a sphere", "with"
    OTHER_CASE = auto()  # "let", "instead", "neglecting the loss"

    @property
    def is_drawn(self) -> bool:
        """Whether the words say that the formula comes from earlier ones."""
        return self in (Lead.ASSERTED, Lead.WORKED, Lead.CONCLUDED)

    @property
    def is_apart(self) -> bool:
        return self in (Lead.QUALIFIED, Lead.OTHER_CASE)


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(patterns)})(?!\w)", re.IGNORECASE)


# The first of these that the sentence has decides.
_LEADS = (
    (_any_of(cue_pattern("new_case"), cue_pattern("supposing"), cue_pattern("let")), Lead.OTHER_CASE),
    (
        _any_of(cue_pattern("working"), rf"{cue_pattern('from_equation')}\s+(?:\w+\.?\s+)?\(\d+(?:\.\d+)?\)"),
        Lead.WORKED,
    ),
    # "Solve" and "given" state a problem. After "with", what follows may have been worked out.
    (
        _any_of(cue_pattern("condition"), rf"(?!{cue_pattern('from_equation')}\b){cue_pattern('setting')}"),
        Lead.QUALIFIED,
    ),
    (_any_of(cue_pattern("therefore"), cue_pattern("concluding"), cue_pattern("answer")), Lead.CONCLUDED),
    (_any_of(cue_pattern("setting")), Lead.QUALIFIED),
)


def lead_of(text: str, start: int) -> Lead:
    """Of the formula at an offset, from its whole sentence, which may have other formulas in it."""
    written = written_before(text, start)
    sentence = _NO_WORDS.sub(" ", _FOR_A_NAME.sub(" ", written))
    lead = next((lead for pattern, lead in _LEADS if pattern.search(sentence)), Lead.NEUTRAL)
    return Lead.CONCLUDED if lead in (Lead.NEUTRAL, Lead.QUALIFIED) and _REFERENCE.search(written) else lead


def draws(words: str) -> bool:
    """Whether the words between two formulas are no more than a clause such as "which gives" or "to get"."""
    if len(words) > _CLAUSE or re.search(r"[.!?]\s", words):
        return False
    return next((lead for pattern, lead in _LEADS if pattern.search(words)), None) in (Lead.WORKED, Lead.CONCLUDED)


def sentence_before(text: str, start: int) -> str:
    """Its words only."""
    return _NO_WORDS.sub(" ", written_before(text, start))


def written_before(text: str, start: int) -> str:
    parts = reversed(_ENDS.split(text[max(0, start - _REACH) : start])[-3:])
    return next((part for part in parts if re.search(r"[^\W\d_]{2}", _NO_WORDS.sub(" ", part))), "")
