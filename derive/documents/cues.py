"""What the words around a formula say of it."""

import re
from dataclasses import dataclass

from derive.language.connectives import CONDITIONS, OR

_REACH = 160  # characters of prose that are looked at
_COMMANDS = re.compile(r"\\\w+(\{\w+\*?\})?")
_THEREFORE = "so|thus|hence|therefore|donc|somit|deci|stąd|zatem|czyli|więc|откуда|следовательно"
_INFERRING = re.compile(rf"\W*(?:and\W+)?(?:{_THEREFORE})\W*", re.IGNORECASE)
_CONCLUDING = re.compile(
    rf"""\b(?: {_THEREFORE}|finally|gives?|giving|yields?|get|obtain|answer|result|soit|ergibt|folgt|rezultă|получ\w+
             | (?:simplif|calculat|comput|evaluat|substitut|plug|solv)\w* )\b""",
    re.VERBOSE | re.IGNORECASE,
)
_SUPPOSING = re.compile(
    r"""\b(?: suppose|instead|another|(?:the|a)\s+second\b(?!-)|doubling|halving
            | (?:is|are|were|we|now)\s+(?:doubl|halv|tripl|increas|decreas|reduc|rais|lower|chang|replac)\w+ )\b""",
    re.VERBOSE | re.IGNORECASE,
)
_VALUE = re.compile(r"\b(?:at|for|при|dla|pentru|pour|bei|für)\s+\$?-?(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_OTHER_CASE = re.compile(rf"\b(?:let|{'|'.join(sorted(CONDITIONS))})\b", re.IGNORECASE)
_CONDITION = re.compile(rf"[\s$,\]\\)]{{0,20}}(?:{'|'.join(sorted(CONDITIONS - {'or'}))})\b[^.\n]{{0,40}}?=")


@dataclass(frozen=True)
class Cues:
    """How a formula stands to the one before it, and to the data."""

    follows: bool = False  # No words part it from the formula before.
    infers: bool = False  # Only a word for ⇒ does.
    is_alternative: bool = False  # Only "or" does.
    concludes: bool = False  # The words there say that the working goes on.
    supposes: bool = False  # They may change the data, as "if R is doubled" does.
    value: str = ""  # The number in "at 2 GHz", which may be a new datum.
    conditional: bool = False  # An equation comes after it as a condition.


def cues(text: str, last_end: int, start: int, end: int) -> Cues:
    """Of the formula from `start` to `end`, when the one before it ends at `last_end`."""
    lead = _COMMANDS.sub(" ", text[max(last_end, start - _REACH) : start])
    is_near = not text[last_end : max(last_end, start - _REACH)].strip()
    sentence = re.split(r"[.!?]\s+(?=\w)", lead)[-1]
    supposes, value = bool(_SUPPOSING.search(sentence)), _VALUE.search(sentence)
    return Cues(
        follows=is_near and not re.search(r"[^\W\d_]", lead),
        infers=is_near and bool(_INFERRING.fullmatch(lead)),
        is_alternative=is_near and lead.strip("$,\\()[] ") in OR,
        concludes=is_near and not supposes and bool(_CONCLUDING.search(lead)) and not _OTHER_CASE.search(lead),
        supposes=supposes,
        value=value[1] if value else "",
        conditional=bool(_CONDITION.match(text, end)),
    )
