"""A document's own macros, in the usual ways of defining one."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from derive.notation.tokens.packages import MACROS
from derive.notation.tokens.scanner import Macro, Token, scan

_LONGEST_GROUP = 5000
_DEFINITION = re.compile(
    r"""\\(?P<how> (?:re)?newcommand|providecommand|[gex]?def|let|(?:New|Renew|Provide|Declare)DocumentCommand
                 | Declare(?:RobustCommand|MathOperator|SIUnit|PairedDelimiter) )\*?\s*
        \{?\s*(?P<name>\\[A-Za-z]+)\s*\}?\s*
        (?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]]{0,200})\]\s*)?|(?P<slots>(?:\#\d){1,9})|=\s*)?(?=[{\\])""",
    re.VERBOSE,
)
_COMMAND = re.compile(r"\s*(\\[A-Za-z]+|\\.|[^\s{])?", re.DOTALL)
_OPENING = re.compile(r"\s*([{\[])")
_BRACES = re.compile(r"\\.|[{}\[\]]", re.DOTALL)
_WRAPPERS = {"DeclareMathOperator": r"\operatorname", "DeclareSIUnit": r"\si"}


class Definition(NamedTuple):
    """It has a `macro` if its form is one that can be followed."""

    start: int
    end: int
    name: str
    macro: Macro | None


class Macros:
    """The macros in force at each offset. It is quickest when asked in reading order."""

    def __init__(self, found: Iterable[Definition]) -> None:
        self._definitions = [(each.start, each.name, each.macro) for each in found if each.macro]
        self._in_force = dict(MACROS)
        self._reached = 0

    def at(self, offset: int) -> dict[str, Macro]:
        reached = bisect(self._definitions, offset, key=lambda definition: definition[0])
        if reached < self._reached:
            self._in_force, self._reached = dict(MACROS), 0
        self._in_force.update({name: macro for _, name, macro in self._definitions[self._reached : reached]})
        self._reached = reached
        return self._in_force


def definitions(text: str) -> Iterator[Definition]:
    at = 0
    while found := _DEFINITION.search(text, at):
        how = found["how"]
        body, at = _argument(text, found.end())
        count = int(found["count"] or len(found["slots"] or "") // 2)
        is_known = True
        if how in _WRAPPERS:
            body = [*_tokens(_WRAPPERS[how] + "{"), *body, *_tokens("}")]
        elif how == "DeclarePairedDelimiter":
            closing, at = _argument(text, at)
            count, body = 1, [*body, *_tokens("{#1}"), *closing]
        elif how.endswith("DocumentCommand"):
            signature = "".join(token.text for token in body)
            count, is_known = len(signature), not signature.strip("m")
            body, at = _argument(text, at)
        default = None if found["default"] is None else tuple(_tokens(found["default"]))
        yield Definition(found.start(), at, found["name"], Macro(count, tuple(body), default) if is_known else None)


def group_end(text: str, start: int) -> int:
    """The end of the group that opens at `start`; one that is never closed ends with its line."""
    opening, depth = text[start], 0
    for found in _BRACES.finditer(text, start, start + _LONGEST_GROUP):
        depth += (found[0] == opening) - (found[0] == {"{": "}", "[": "]"}[opening])
        if depth == 0:
            return found.end()
    return max(start + 1, text.find("\n", start, start + _LONGEST_GROUP))


def groups(text: str, at: int, count: int) -> list[tuple[int, int]]:
    """The insides of the next groups in braces, up to `count` of them. Options in square brackets are passed over."""
    found: list[tuple[int, int]] = []
    while len(found) < count and (opening := _OPENING.match(text, at)):
        at = group_end(text, opening.end() - 1)
        if opening[1] == "{":
            found.append((opening.end(), max(opening.end(), at - 1)))
    return found


def _argument(text: str, at: int) -> tuple[list[Token], int]:
    """The tokens of the group or the one command that is next, and where it ends."""
    found = _COMMAND.match(text, at)
    assert found is not None
    if found[1] or found.end() == len(text):
        return _tokens(found[1] or ""), found.end()
    end = group_end(text, found.end())
    return _tokens(text[found.end() + 1 : end - 1]), end


def _tokens(text: str) -> list[Token]:
    return scan(text, 0, len(text), tex=True)
