"""Marks inside a formula that only guide the eye: the bar of an augmented row, and the units of coefficients."""

import re
from collections.abc import Mapping

from derive.notation.tokens.scanner import Token, joined
from derive.notation.vocabulary import FUNCTIONS

_MOTION_UNIT = re.compile(r"\[m(?:/s(?:\^\{?\d\}?)?)?\]")
_OF_TIME = re.compile(r"\w(?:_\{?\w\}?)?\(t\)")


def with_whole_rows(tokens: list[Token], pairs: Mapping[int, int]) -> list[Token]:
    """The bar of `(5, 3 | 1, 0)` parts two entries, as its commas do. `pairs` says where each bracket closes."""
    bars: set[int] = set()
    for start, end in pairs.items():
        if tokens[start].text != "(" or (start and tokens[start - 1].kind == "word"):
            continue
        own = [at for at in range(start, end) if tokens[at].text == "|"]
        if len(own) != 1 or any(each.kind in ("word", "text") or each.text == ";" for each in tokens[start:end]):
            continue
        is_nested = any(start < first < own[0] < last for first, last in pairs.items())
        if not is_nested and any(tokens[at].text == "," and tokens[at + 1].gap for at in range(start, own[0])):
            bars.add(own[0])
    return [token._replace(text=",") if at in bars else token for at, token in enumerate(tokens)]


def without_term_units(head: list[Token], side: list[Token], pairs: Mapping[int, int]) -> list[Token]:
    """In `x(t) = 2 [m] + 3 t [m/s]` each unit is that of a coefficient. Metres and seconds change no number."""
    if not _OF_TIME.fullmatch(joined(head)):
        return side
    units = {
        at
        for start, end in pairs.items()
        if _MOTION_UNIT.fullmatch(joined(side[start : end + 1])) and joined(side[end + 1 : end + 2]) in ("", "+", "-")
        for at in range(start, end + 1)
    }
    rest = [token for at, token in enumerate(side) if at not in units]
    letters = {token.text for token in rest if token.kind in ("word", "text") and token.text not in FUNCTIONS}
    return rest if letters == {"t"} else side
