"""Macros as TeX and xparse expand them."""

import re
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from derive.language import Reason
from derive.notation.limits import LONGEST_FORMULA, MOST_EXPANSIONS, Unreadable
from derive.notation.tokens.scanner import BLANK, Token, awaits_argument, braced, take_argument, take_until, tex_tokens

PRIMITIVE = "primitive"  # The kind of a command that `\let` copied, and that no later macro replaces.
_NO_VALUE = Token("command", "\\NoValue", 0, 0)
_TEST = re.compile(r"\\If(?P<negated>No)?(?:Value|Boolean)(?P<branches>TF|T|F)")
_SPECIFIER = re.compile(r"[\s+!]*(?:(?P<bare>[mosg])|t(?P<flag>.)|(?P<how>[OG]|[drDR]..))(?:\{(?P<default>[^{}]*)\})?")
_OPTIONAL = {"o": "[]", "g": "{}", "s": "*"}


class Parameter(NamedTuple):
    """An argument between `opening` and `closing`, or else one token or group. A `default` makes it optional."""

    opening: str = ""
    closing: str = ""
    default: tuple[Token, ...] | None = None


class Macro(NamedTuple):
    """One with no `body` is defined in a way that cannot be followed."""

    parameters: tuple[Parameter, ...] = ()
    body: tuple[Token, ...] | None = None


class Change(NamedTuple):
    """From the offset `at` on the name means this macro, or what it means in TeX itself."""

    at: int
    name: str
    macro: Macro | None


def signature(specification: str) -> tuple[Parameter, ...] | None:
    """The parameters that xparse spells as `s O{2} m`, if all are of a known kind."""
    parameters, at = [], 0
    while found := _SPECIFIER.match(specification, at):
        at, kind = found.end(), found["bare"] or found["how"] or "t"
        ends = found["flag"] or _OPTIONAL.get(kind.lower(), kind[1:])
        default = (_NO_VALUE,) if found["default"] is None else tuple(tex_tokens(found["default"]))
        parameters.append(Parameter(ends[:1], ends[1:], None if kind[0] in "mrR" else default))
    return None if specification[at:].strip() else tuple(parameters)


class Macros:
    """The macros in force at each offset of a text. It is quickest when asked in reading order."""

    def __init__(self, initial: Mapping[str, Macro], changes: Sequence[Change] = ()) -> None:
        self._initial, self._changes = initial, changes
        self._offsets = [change.at for change in changes]
        self._in_force: dict[str, Macro | None] = dict(initial)
        self._reached = 0

    def meaning(self, name: str, offset: int) -> Macro | None:
        reached = bisect(self._offsets, offset)
        if reached != self._reached:
            if reached < self._reached:
                self._in_force, self._reached = dict(self._initial), 0
            self._in_force.update((change.name, change.macro) for change in self._changes[self._reached : reached])
            self._reached = reached
        return self._in_force.get(name)

    def expand(self, tokens: list[Token]) -> list[Token]:
        """What a macro produces takes the place of its call."""
        pending, expansions, size = tokens[::-1], 0, len(tokens)
        done: list[Token] = []
        while pending:
            call = pending.pop()
            macro = self.meaning(call.text, call.start) if call.kind == "command" else None
            if macro is None:
                if call.text.startswith("\\If") and (test := _TEST.fullmatch(call.text)):
                    pending += reversed(_branch(test, call, pending))
                else:
                    done.append(call._replace(kind="command") if call.kind == PRIMITIVE else call)
                continue
            if macro.body is None:
                raise Unreadable(Reason("grammar.unfollowed_macro", macro=call.text), call.start)
            arguments, end = _arguments(macro.parameters, call, pending)
            body = []
            expansions += 1
            for token in _filled(macro.body, arguments):
                body.append(token._replace(start=call.start, end=end, tex=True))
                size += 1
                if expansions > MOST_EXPANSIONS or size > LONGEST_FORMULA:
                    raise Unreadable(Reason("grammar.endless_macro", macro=call.text), call.start)
            if len(body) > 1 and not arguments and awaits_argument(done):  # \frac\a\b takes each macro whole.
                body = braced(body, body[0])
            if body:
                body[0] = body[0]._replace(gap=max(call.gap, BLANK))
            pending += reversed(body)
        return done


def _arguments(parameters: tuple[Parameter, ...], call: Token, pending: list[Token]) -> tuple[list[list[Token]], int]:
    """Pop them, and say where the call ends."""
    if parameters and parameters[0].opening != "*" and pending and pending[-1].text == "*":
        pending.pop()  # The starred form only changes the size of its brackets.
    arguments, end = [], call.end
    for opening, closing, default in parameters:
        if opening and not (pending and pending[-1].text == opening):
            if default is None:
                raise Unreadable(Reason("grammar.no_argument", command=call.text), call.start)
            arguments.append(list(default))
            continue
        if closing:
            *argument, last = take_until(pending, pending.pop() if opening else call, closing)
        else:
            argument = take_argument(pending, call)
            last = argument[-1] if argument else call
        arguments.append(argument)
        end = max(end, last.end)
    return arguments, end


def _branch(test: re.Match[str], call: Token, pending: list[Token]) -> list[Token]:
    """What `\\IfValueTF` or one of its kin chooses."""
    is_given = [token.text for token in take_argument(pending, call)] != [_NO_VALUE.text]
    branches = {name: take_argument(pending, call) for name in test["branches"]}
    chosen = branches.get("T" if is_given != bool(test["negated"]) else "F", [])
    return [token._replace(gap=max(token.gap, call.gap)) for token in chosen[:1]] + chosen[1:]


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
