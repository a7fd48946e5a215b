"""Brackets that are typed with other signs: `<u, v>` and `||u||`."""

import re

from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.vocabulary import ARROWS, BRACKETS, CLAIMS, CLOSERS, COMPARISONS, OPERATORS, words

_BEFORE_OPERAND = CLAIMS | ARROWS | (OPERATORS - words("^ _")) | frozenset(BRACKETS) | words("≔ ⟩ | ‖")
_AFTER_OPERAND = CLAIMS | (CLOSERS - words("}")) | words(r"* × / ^ & \\ . < | ‖")
_STOPS = CLAIMS | ARROWS | (COMPARISONS - words(">")) | words(r"& \\")


def with_typed_brackets(tokens: list[Token]) -> list[Token]:
    signs = {token.text for token in tokens}
    if ">" in signs and not CLAIMS.isdisjoint(signs):
        tokens = _with_angles(tokens)
    return _with_norms(tokens) if "|" in signs else tokens


def _with_angles(tokens: list[Token]) -> list[Token]:
    """A < or > that lacks an operand on its outer side compares nothing."""
    done = list(tokens)
    start: int | None = None
    for at, token in enumerate(tokens):
        if token.text == ">":
            after = tokens[at + 1].text if tokens[at + 1 :] else None
            is_last = after is None or after in _AFTER_OPERAND
            inside = [each.text for each in done[start + 1 : at]] if start is not None else []
            is_listed = any("," in text or text == "|" for text in inside)
            is_first = start is not None and (not start or done[start - 1].text in _BEFORE_OPERAND)
            is_scaled = (
                is_listed and bool(start) and done[(start or 0) - 1].kind == "number" and done[start or 0].gap == TIGHT
            )
            if start is not None and inside and (is_first or is_scaled) and (is_last or (is_first and is_listed)):
                done[start], done[at] = done[start]._replace(text="⟨"), token._replace(text="⟩")
            elif is_last and after not in ("|", "<") and at > 1 and tokens[at - 2].text == "|":
                done[at] = token._replace(text="⟩")  # |0>
        start = at if token.text == "<" else None if token.text in _STOPS or token.text == ">" else start
    return done


def _with_norms(tokens: list[Token]) -> list[Token]:
    """Where bars come in twos only, each two are one double bar."""
    bars = "".join("|" if token.text == "|" else " " for token in tokens)
    if bars.count("|") % 4 or any(len(run) % 2 for run in bars.split()):
        return tokens
    seconds = {found.end() - 1 for found in re.finditer(r"\|\|", bars)}
    return [
        token._replace(text="‖", end=tokens[at + 1].end) if at + 1 in seconds else token
        for at, token in enumerate(tokens)
        if at not in seconds
    ]
