"""Stretches of a formula whose bars and brackets pair in ways of their own, and notes that stand between two signs."""

import re
from collections.abc import Callable

from derive.notation.tokens.scanner import SEALED, Token, joined
from derive.notation.vocabulary import ARROWS, BRACKETS, CLAIMS, CLOSERS, words

_STOPS = CLAIMS | ARROWS | words(r"& \\")
_LAYOUT = words(r"& \\")
_MARK = re.compile(r"\([*†♣♠♡♢]{1,3}\)|\?{2,}|_{3,}")  # It refers to another formula, or leaves a blank.
_INTERVAL = re.compile(r"\][^\[\]=]+[,;][^\[\]=]+[\[\]]|\[[^\[\]=]+[,;][^\[\]=]+\[(?=$|[.,;∪∩])")
_INDETERMINATE = re.compile(r"(?:\\frac)?[-+]?[01∞][-+*×/^]?[-+]?[0∞]")
_ENDS = {"[": "]", "(": ")", "\\{": "\\}", "|": "|", "‖": "‖", "⟨": "⟩"}


def sealed(tokens: list[Token]) -> list[Token]:
    """Each bra, ket, half-open interval and mark becomes one token, which has no value."""
    signs = {token.text for token in tokens}
    if "⟨" in signs or "⟩" in signs:
        tokens = _each(_each(tokens, _bra), _ket)
    if "]" in signs or "[" in signs:
        tokens = _each(tokens, _interval)
    return _each(tokens, _mark) if not signs.isdisjoint("*†♣♠♡♢?_") else tokens


def _each(tokens: list[Token], length_at: Callable[[list[Token], int], int]) -> list[Token]:
    done, at = [], 0
    while at < len(tokens):
        part = tokens[at : at + (length_at(tokens, at) or 1)]
        whole = part[0]._replace(kind=SEALED, text=joined(part), end=part[-1].end, opens=None) if part[1:] else part[0]
        done.append(whole)
        at += len(part)
    return done


def _own_level(tokens: list[Token], start: int) -> list[int]:
    """The places after an opening sign, outside other brackets, up to what closes or ends it."""
    places, depth = [], 0
    for at in range(start + 1, len(tokens)):
        text = tokens[at].text
        if not depth:
            places.append(at)
            if text in CLOSERS or text in _STOPS:
                break
        depth += (text in BRACKETS) - (text in CLOSERS)
    return places


def _bra(tokens: list[Token], start: int) -> int:
    """`⟨a|`, or all of `⟨a|H|b⟩`. A tuple and a mean may hold a modulus."""
    places = _own_level(tokens, start) if tokens[start].text == "⟨" else []
    bars = [at for at in places if tokens[at].text == "|"]
    if not bars or bars[0] == start + 1:
        return 0
    if tokens[places[-1]].text != "⟩":
        return bars[0] + 1 - start
    is_tuple = len(bars) % 2 == 0 and any("," in tokens[at].text for at in places)
    return 0 if is_tuple else places[-1] + 1 - start


def _ket(tokens: list[Token], start: int) -> int:
    places = _own_level(tokens, start) if tokens[start].text == "|" else []
    if not places[1:] or tokens[places[-1]].text != "⟩" or any(tokens[at].text == "|" for at in places):
        return 0
    is_closed = any(
        token.text == "⟨" and _own_level(tokens, at)[-1] == places[-1] for at, token in enumerate(tokens[:start])
    )
    return 0 if is_closed else places[-1] + 1 - start


def _interval(tokens: list[Token], start: int) -> int:
    if tokens[start].text not in ("[", "]") or not start or tokens[start - 1].text not in ("=", "∪", "∩"):
        return 0
    return _matched(_INTERVAL, tokens[start : start + 30]) if "∈" not in joined(tokens[:start]) else 0


def _mark(tokens: list[Token], start: int) -> int:
    is_operand = not start or tokens[start - 1].text in (*_STOPS, "+", "-")
    return _matched(_MARK, tokens[start : start + 30]) if is_operand and tokens[start].text in "(?_" else 0


def _matched(pattern: re.Pattern[str], tokens: list[Token]) -> int:
    """How many of the first tokens spell it."""
    found = pattern.match(joined(tokens))
    return next((n for n in range(len(tokens) + 1) if len(joined(tokens[:n])) >= found.end()), 0) if found else 0


def without_notes(tokens: list[Token]) -> list[Token]:
    """In `∫ … = |u = x², du = 2x dx| = ∫ …` and `lim … = [0/0] = …` the sides around the note are said to be equal."""
    done, at = [], 0
    while at < len(tokens):
        done.append(tokens[at])
        is_worked = tokens[at].text == "=" and any(token.text in ("∫", "∬", "∭", "lim") for token in done)
        at = (is_worked and _after_note(tokens, at + 1)) or at + 1
    return done


def _after_note(tokens: list[Token], start: int) -> int:
    """The place after the = that follows a note at this place; else 0."""
    start = _past_layout(tokens, start)
    opening = tokens[start].text if start < len(tokens) else ""
    if opening not in (*_ENDS, "\\begin"):
        return 0
    depth, stop = int(opening in BRACKETS), 0
    for at in range(start + 1, len(tokens)):
        text = tokens[at].text
        depth += (text in BRACKETS) - (text in CLOSERS)
        if not depth and text == _ENDS.get(opening, "\\end"):
            stop = at + 1 + (opening == "\\begin")
            break
    inside, after = tokens[start + 1 : max(stop - 1, 0)], _past_layout(tokens, stop)
    spelling = joined(token for token in inside if token.text not in ("{", "}"))
    is_substitution = bool(re.search(r"[=→]", spelling)) and not re.search("[∫∑∏]|lim|cases|[|\\])]_", spelling)
    is_note = is_substitution or (opening not in "|‖" and _INDETERMINATE.fullmatch(spelling))
    if not is_note or joined(tokens[after : after + 1]) != "=":
        return 0
    again = _past_layout(tokens, after + 1)
    return again + 1 if again > after + 1 and joined(tokens[again : again + 1]) == "=" else after + 1


def _past_layout(tokens: list[Token], at: int) -> int:
    while at < len(tokens) and tokens[at].text in _LAYOUT:
        at += 1
    return at
