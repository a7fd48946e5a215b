"""The brackets that group whole statements, as in `x > 2 and (x < 5 or x > 7)`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from derive.documents.cues import OR
from derive.language import cue_words
from derive.notation.tokens.scanner import Token
from derive.notation.vocabulary import ARROWS, CLAIMS, COMPARISONS

_ENDS = ARROWS | {"\\\\", "&", ".", ";", ","}
_MOST_CASES = 16


class Grouping(NamedTuple):
    """A statement belongs to these `cases` of the line that begins at the offset `start`. One of the cases holds."""

    start: int
    cases: tuple[int, ...]


def ungrouped(tokens: list[Token], pairs: Mapping[int, int]) -> tuple[list[Token], dict[int, Grouping]]:
    """The tokens without such brackets, and the grouping of each statement by the offsets of its signs."""
    if not any(map(_joint, tokens)):
        return tokens, {}
    logical: set[int] = set()
    for start, end in sorted(pairs.items()):
        is_free = all(
            not 0 <= index < len(tokens) or index in logical or _joint(tokens[index]) or tokens[index].text in _ENDS
            for index in (start - 1, end + 1)
        )
        is_joined = any(index in logical or any(map(_joint, tokens[index:][:1])) for index in (start - 1, end + 1))
        if tokens[start].text in ("(", "[") and is_free and is_joined and any(map(_is_sign, tokens[start:end])):
            logical |= {start, end}
    groupings = {}
    for first, stop in _lines(tokens, pairs) if logical else ():
        if logical.isdisjoint(range(first, stop)):
            continue
        if len(cases := _cases(tokens, first, stop, pairs, logical)) > _MOST_CASES:
            return tokens, {}
        for offset in {each for case in cases for each in case}:
            groupings[offset] = Grouping(tokens[first].start, tuple(n for n, c in enumerate(cases) if offset in c))
    return [token for index, token in enumerate(tokens) if index not in logical], groupings


def _joint(token: Token) -> str:
    word = token.text.strip().lower() if token.kind == "text" else ""
    return "∨" if word in OR else "∧" if word in cue_words("and") else token.text * (token.text in ("∨", "∧"))


def _is_sign(token: Token) -> bool:
    return token.kind == "sign" and (token.text in CLAIMS or token.text in COMPARISONS)


def _outermost(first: int, stop: int, pairs: Mapping[int, int]) -> Iterator[int]:
    while first < stop:
        yield first
        first = pairs.get(first, first) + 1


def _between(cuts: Sequence[int], first: int, stop: int) -> list[tuple[int, int]]:
    return list(zip([first, *(cut + 1 for cut in cuts)], [*cuts, stop], strict=True))


def _lines(tokens: list[Token], pairs: Mapping[int, int]) -> list[tuple[int, int]]:
    cuts = [index for index in _outermost(0, len(tokens), pairs) if tokens[index].text in (*ARROWS, "\\\\")]
    return _between(cuts, 0, len(tokens))


def _cases(tokens: list[Token], first: int, stop: int, pairs: Mapping[int, int], logical: set[int]) -> list[set[int]]:
    """The offsets of the signs that hold together in each case. "And" binds more tightly than "or"."""
    places = list(_outermost(first, stop, pairs))
    for joint in ("∨", "∧"):
        if cuts := [
            index for index in places if (_joint(tokens[index]) or tokens[index].text.replace(",", "∧")) == joint
        ]:
            parts = [_cases(tokens, *span, pairs, logical) for span in _between(cuts, first, stop)]
            if joint == "∨":
                return [case for part in parts for case in part]
            return [set().union(*each) for each, _ in zip(product(*parts), range(_MOST_CASES + 1), strict=False)]
    if inner := [index for index in places if index in logical]:
        return _cases(tokens, inner[0] + 1, pairs[inner[0]], pairs, logical)
    return [{tokens[index].start for index in places if _is_sign(tokens[index])}]
