"""A document's own macros, in the usual ways of defining one, and how far each is in force."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from derive.notation.limits import Unreadable
from derive.notation.tokens.macros import PRIMITIVE, Change, Macro, Macros, Parameter, signature
from derive.notation.tokens.packages import MACROS
from derive.notation.tokens.scanner import tex_tokens
from derive.notation.tokens.siunitx import SETTINGS
from derive.notation.vocabulary import ACCENTS, FUNCTIONS, LETTERS, SIGNS

_LONGEST_GROUP = 5000
_DEFINITION = re.compile(
    r"""(?P<everywhere>\\global\s*)?(?:\\(?:long|protected)\s*)*
        \\(?: (?P<how> (?:re)?newcommand|providecommand|let|(?:New|Renew|Provide|Declare)(?:Expandable)?DocumentCommand
                     | (?:New|Renew|Declare)CommandCopy|LetLtxMacro
                     | Declare(?:RobustCommand|MathOperator|SIUnit|SIQualifier|PairedDelimiterX?) )\*?\s*
              (?:\[[^\]]{0,200}\]\s*)? \{?\s*(?P<name>\\[A-Za-z]+)\s*\}?\s*
              (?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]]{0,200})\]\s*)?|=\s*)?(?=[{\\])
            | (?P<tex>[gex]?def)\s*(?P<defined>\\[A-Za-z]+)\s*(?P<slots>[^{}\n$]{0,60})(?=\{)
            | (?P<environment>(?:re)?newenvironment)\*?(?=\s*\{)
            | sisetup(?=\s*\{) | usepackage\s*\[(?P<options>[^\]]{0,2000})\]\s*\{siunitx\} )""",
    re.VERBOSE,
)
_COMMAND = re.compile(r"\s*(\\[A-Za-z]+|\\.|[^\s{])?", re.DOTALL)
_OPENING = re.compile(r"\s*([{\[])")
_BRACES = re.compile(r"\\.|[{}\[\]]", re.DOTALL)
_GROUPING = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\(?:begin|end|b|e)group\b|\\.|[{}]", re.DOTALL)
_WRAPPERS = {"DeclareMathOperator": r"\operatorname", "DeclareSIUnit": r"\si", "DeclareSIQualifier": r"\of"}
_BUILT_IN = {*ACCENTS, *LETTERS, *SIGNS, *(f"\\{name}" for name in FUNCTIONS if len(name) > 2)} - {"\\abs", "\\diff"}
_SIZED = signature("s o") or ()


class Way(Enum):
    """How a definition bears on the macros before it."""

    REPLACES = auto()
    PROVIDES = auto()  # only if there is none
    COPIES = auto()  # the present meaning of its body
    EXPANDS = auto()  # its body at once
    ADDS = auto()  # to the options in force


class Definition(NamedTuple):
    """It is in force from `start` on, and up to `until` if it stands in a group."""

    start: int
    end: int
    name: str
    macro: Macro
    way: Way = Way.REPLACES
    is_global: bool = False
    until: int | None = None


def macros_of(found: Sequence[Definition]) -> Macros:
    known: dict[str, Macro | None] = {}
    changes: list[Change] = []
    restored: list[Change] = []  # The innermost group's are last.
    for each in found:
        while restored and restored[-1].at <= each.start:
            changes.append(change := restored.pop())
            known[change.name] = change.macro
        old = known.get(each.name, MACROS.get(each.name))
        is_taken = known.get(each.name) is not None or each.name in _BUILT_IN
        if each.way is Way.PROVIDES and is_taken:
            continue
        if each.is_global:
            restored = [change for change in restored if change.name != each.name]
        elif each.until is not None and (is_taken or each.way is Way.ADDS):  # MathJax keeps a new name for good.
            restored.append(Change(each.until, each.name, old))
        known[each.name] = _meaning(each, known)
        changes.append(Change(each.start, each.name, known[each.name]))
    return Macros(MACROS, changes + restored[::-1])


def _meaning(definition: Definition, known: dict[str, Macro | None]) -> Macro:
    macro, body = definition.macro, definition.macro.body or ()
    if definition.way is Way.ADDS:
        return Macro((), (*((known.get(SETTINGS) or Macro()).body or ()), *tex_tokens(","), *body)[-_LONGEST_GROUP:])
    if definition.way is Way.COPIES and len(body) == 1 and body[0].kind == "command":
        return known.get(body[0].text) or MACROS.get(body[0].text) or Macro((), (body[0]._replace(kind=PRIMITIVE),))
    if definition.way is Way.EXPANDS:
        try:
            own = {name: meaning for name, meaning in known.items() if meaning}
            return macro._replace(body=tuple(Macros(own).expand(list(body))))
        except Unreadable:
            return Macro()
    return macro


def definitions(text: str) -> list[Definition]:
    found: list[Definition] = []
    while head := _DEFINITION.search(text, found[-1].end if found else 0):
        found.append(_definition(text, head))
    return _scoped(text, found) if found else []


def _definition(text: str, head: re.Match[str]) -> Definition:
    start, how = head.start(), head["how"] or head["tex"]
    if head["environment"]:  # What it defines is not in force here.
        parts = groups(text, head.end(), 3)
        return Definition(start, parts[-1][1] + 1, "", Macro())
    if not how:
        options, end = (head["options"], head.end()) if head["options"] is not None else _argument(text, head.end())
        return Definition(start, end, SETTINGS, Macro((), tuple(tex_tokens(options))), Way.ADDS)
    name = head["name"] or head["defined"]
    body, end = _argument(text, head.end())
    parameters = _delimited(head["slots"]) if head["tex"] else _counted(int(head["count"] or 0), head["default"])
    if how in _WRAPPERS:
        body = f"{_WRAPPERS[how]}{{{body}}}"
    elif how.startswith("DeclarePairedDelimiter"):
        closing, end = _argument(text, end)
        inside, end = _argument(text, end) if how.endswith("X") else ("#1", end)
        inside = re.sub(r"#(\d)", lambda slot: f"#{int(slot[1]) + len(_SIZED)}", inside)
        body, parameters = f"{body} {inside} {closing}", (*_SIZED, *(parameters or (Parameter(),)))
    elif how.endswith("DocumentCommand"):
        parameters = signature(body)
        body, end = _argument(text, end)
    if name == "\\sqrt" and "\\mathpalette" in body:  # It only draws the sign in another way.
        return Definition(start, end, "", Macro())
    macro = Macro() if parameters is None else Macro(parameters, tuple(tex_tokens(_in_maths(body))))
    return Definition(start, end, name, macro, _way(how), bool(head["everywhere"]) or how in ("gdef", "xdef"))


def _way(how: str) -> Way:
    if how.lower().startswith("provide") or how == "DeclareSIUnit":  # The unit \bar leaves the accent as it is.
        return Way.PROVIDES
    if how in ("let", "LetLtxMacro") or how.endswith("Copy"):
        return Way.COPIES
    return Way.EXPANDS if how in ("edef", "xdef") else Way.REPLACES


def _counted(count: int, default: str | None) -> tuple[Parameter, ...]:
    optional = () if default is None else (Parameter("[", "]", tuple(tex_tokens(default))),)
    return (*optional, *[Parameter()] * (count - len(optional)))


def _delimited(slots: str) -> tuple[Parameter, ...] | None:
    """The parameters of `\\def\\point(#1,#2)`, if no more than one token parts any two."""
    marks = [tex_tokens(text) for text in re.split(r"#\d", slots)]
    if any(len(mark) > 1 for mark in marks) or (marks[0] and not (marks[1:] and marks[1])):
        return None
    opening, *closings = (mark[0].text if mark else "" for mark in marks)
    return tuple(Parameter("" if index else opening, closing) for index, closing in enumerate(closings))


def _in_maths(body: str) -> str:
    return re.sub(r"\\ifmmode\b(.*?)(?:\\else\b.*?)?\\fi\b", r"\1", body, flags=re.DOTALL)


def _scoped(text: str, found: list[Definition]) -> list[Definition]:
    """With the end of the group or environment around each. The braces of a command's argument make no group."""
    scoped = list(found)
    opened: list[list[int] | None] = []
    ends = [0, *(each.end for each in found)]
    for index, start in enumerate(ends):
        is_last = index == len(found)
        for mark in _GROUPING.finditer(text, start, len(text) if is_last else found[index].start):
            if is_last and not any(opened):
                break
            if mark[0] == "{":
                is_argument = mark.start() > start and re.match(r"[A-Za-z*}\]]", text[mark.start() - 1])
                opened.append(None if is_argument else [])
            elif mark[0].startswith(("\\begin", "\\bgroup")):
                opened.append(None if mark[0].endswith("{document}") else [])
            elif opened and mark[0].startswith(("}", "\\end", "\\egroup")):
                for inner in opened.pop() or ():
                    scoped[inner] = found[inner]._replace(until=mark.start())
        if not is_last:
            next((group for group in reversed(opened) if group is not None), []).append(index)
    return scoped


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


def _argument(text: str, at: int) -> tuple[str, int]:
    """The inside of the group or the one command that is next, and where it ends."""
    found = _COMMAND.match(text, at)
    assert found is not None
    if found[1] or found.end() == len(text):
        return found[1] or "", found.end()
    end = group_end(text, found.end())
    return text[found.end() + 1 : end - 1], end
