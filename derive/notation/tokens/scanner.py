"""Characters to raw tokens, as TeX sees them, and the document's own macros."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from derive.language import Reason
from derive.notation.limits import LONGEST_FORMULA, MOST_EXPANSIONS, Unreadable
from derive.notation.tokens.glyphs import FILLER

TIGHT, BLANK, SPACE, WIDE = range(4)  # The gap before a token: none, one that TeX ignores, a seen one, a quad.


class Token(NamedTuple):
    """`kind` is command, word, number, text (words that are no formula) or sign."""

    kind: str
    text: str
    start: int
    end: int
    gap: int = TIGHT
    tex: bool = True
    upright: bool = False
    opens: bool | None = None  # of a bar that says which end it is, as `\left|` does


class Macro(NamedTuple):
    parameters: int
    body: tuple[Token, ...]
    default: tuple[Token, ...] | None = None


_TOKEN = re.compile(
    r"""(?P<blank>[\s\u200b-\u200d\u2060-\u2062\ufeff]+)
      | (?P<command>\\(?:[A-Za-z]+|.|$))
      | (?P<number>[0-9]+)
      | (?P<word>[A-Za-zÀ-ÖØ-öø-ɏ]+|[Ѐ-ӿ]+)
      | (?P<sign>[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿⁱˣ]+|[₀-₉ₐₑₒₓₕ-ₜᵢᵣ]+|<=>|==>|-->|\*\*|//|[=-]>|[<>!~:=]=|=:|<<|>>|\+/-|\.\.\.|.)""",
    re.VERBOSE | re.DOTALL,
)


def scan(text: str, start: int, end: int, *, tex: bool, gap: int = TIGHT) -> list[Token]:
    tokens = []
    for found in _TOKEN.finditer(text, start, end):
        if found.lastgroup != "blank":
            tokens.append(Token(found.lastgroup or "", found[0], found.start(), found.end(), gap, tex))
            gap = TIGHT
        elif found[0].strip(FILLER):
            gap = BLANK if tex else SPACE
    return tokens


def take_argument(pending: list[Token], command: Token) -> list[Token]:
    """Pop one TeX argument, without its braces, from a stack whose top is the next token."""
    if not pending:
        raise Unreadable(Reason("grammar.no_argument", command=command.text), command.start)
    if pending[-1].text == "{":
        return _take_until(pending, "}")
    first = pending.pop()
    if first.kind in ("word", "number") and len(first.text) > 1:
        pending.append(first._replace(text=first.text[1:], start=min(first.start + 1, first.end), gap=TIGHT))
        first = first._replace(text=first.text[0], end=first.start + 1)
    return [first]


def take_option(pending: list[Token]) -> list[Token] | None:
    """Pop an argument in square brackets, if one is next."""
    return _take_until(pending, "]") if pending and pending[-1].text == "[" else None


def _take_until(pending: list[Token], closing: str) -> list[Token]:
    opening, depth = pending.pop(), 0
    inside: list[Token] = []
    while pending:
        token = pending.pop()
        if token.text == closing and depth == 0:
            return inside
        depth += (token.text == "{") - (token.text == "}")
        inside.append(token)
    raise Unreadable(Reason("grammar.never_closed", bracket=opening.text), opening.start)


def expand(tokens: list[Token], macros: dict[str, Macro]) -> list[Token]:
    """Replace the document's macros. What they produce takes the place of the call."""
    pending, expansions, size = tokens[::-1], 0, len(tokens)
    done: list[Token] = []
    while pending:
        call = pending.pop()
        macro = macros.get(call.text)
        if macro is None:
            done.append(call)
            continue
        if macro.parameters and pending and pending[-1].text == "*":
            pending.pop()  # The starred form only changes the size of its brackets.
        arguments = []
        if macro.default is not None:
            option = take_option(pending)
            arguments.append(list(macro.default) if option is None else option)
        arguments += [take_argument(pending, call) for _ in range(macro.parameters - len(arguments))]
        end = max([call.end, *(argument[-1].end for argument in arguments if argument)])
        body = []
        expansions += 1
        for token in _filled(macro.body, arguments):
            body.append(token._replace(start=call.start, end=end, tex=True))
            size += 1
            if expansions > MOST_EXPANSIONS or size > LONGEST_FORMULA:
                raise Unreadable(Reason("grammar.endless_macro", macro=call.text), call.start)
        if body:
            body[0] = body[0]._replace(gap=max(call.gap, BLANK))
        pending += reversed(body)
    return done


def _filled(body: tuple[Token, ...], arguments: list[list[Token]]) -> Iterator[Token]:
    tokens = iter(body)
    for token in tokens:
        slot = next(tokens, None) if token.text == "#" else None
        if slot is None:
            yield token
        elif slot.kind == "number" and 1 <= int(slot.text[0]) <= len(arguments):
            yield from arguments[int(slot.text[0]) - 1]
            if slot.text[1:]:
                yield slot._replace(text=slot.text[1:])
        else:
            yield from (token, slot)
