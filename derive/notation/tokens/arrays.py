"""The ways to write a matrix, brought to one: an environment with `&` between cells and `\\\\` between rows."""

import re
from itertools import pairwise

from derive.language import Reason
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import SPACE, TIGHT, Token, joined, take_argument, take_option, tex_tokens
from derive.notation.vocabulary import words

SPACED = words(r"\spalignmat \spalignaugmat \spalignvector \spalignarray \spalignsys \systeme")
_MATRIX = re.compile(r"([pbv]?)(?:nice|small|aug|a|g|sys)?(?:matrix|mat)|([pbv])nicearray|nicearray", re.IGNORECASE)
_WITH_COLUMNS = re.compile(r"(?i).*array|align(?:ed)?at|a(?:ug)?matrix|sysmatrix|linsys")
_ALIGNMENT = re.compile(r"\[([tb]|[clr][clr|]*|\*.*|margin|small|[hv]+lines)\]")
_LAYOUTS = re.compile(r"(?i).*(?:align|eq|gather|multl|split|math|cases|sys|array|matrix|center|mini|box|size).*")
_CELLS = re.compile(r"\[(?:[-+]?0[ ;])+[-+]?0\]")  # with 0 for a number


def environment(command: Token, name: str, pending: list[Token]) -> str:
    """The usual name of an environment. The options and the columns after its `\\begin` are popped."""
    style = found[1] or found[2] or "" if (found := _MATRIX.fullmatch(name)) else ""
    if command.text == "\\begin":
        if name == "gmatrix":
            style = joined(take_option(pending) or [])
        elif _WITH_COLUMNS.fullmatch(name) and not name.startswith("eqn"):
            if not name.endswith("matrix") or joined(pending[-1:]) in ("{", "["):
                take_option(pending)
                take_argument(pending, command)
        elif _ALIGNMENT.match(joined(pending[:-22:-1])):
            take_option(pending)
        if "Nice" in name and re.match(r"\[[a-z]+[-=,]", joined(pending[:-4:-1])):  # first-row and its kin add labels.
            raise Unreadable(Reason("grammar.unfollowed_option", command=name), command.start)
    return f"{style}matrix" if found and not name.endswith("smallmatrix") else name


def is_known(name: str) -> bool:
    """Whether it holds a matrix or lays out equations."""
    return bool(_LAYOUTS.fullmatch(name))


def spelt_out(call: Token, pending: list[Token]) -> list[Token]:
    """One of the commands that are `SPACED`, as an environment."""
    if call.text == "\\systeme":
        pending[-1:] = [token for token in pending[-1:] if token.text != "*"]
    take_option(pending)
    if call.text == "\\spalignarray":
        take_argument(pending, call)
    inside = take_argument(pending, call)
    is_system = call.text in ("\\systeme", "\\spalignsys")
    cells: list[Token] = []
    depth = 0
    for before, token in pairwise([call, *inside]):
        is_free = not depth and before is not call
        depth += (token.text == "{") - (token.text == "}")
        if is_free and token.text == ("," if call.text == "\\systeme" else ";"):
            cells += tex_tokens("\\\\", token)
        elif is_free and not is_system and (token.text == "," or token.gap) and cells[-1].text not in ("&", "\\\\"):
            cells += tex_tokens("\\\\" if call.text == "\\spalignvector" else "&", token) + [token] * (
                token.text != ","
            )
        elif not (is_system and token.text in ("\\+", "\\.")):  # They keep the place of a term.
            cells.append(token)
    name = "cases" if is_system else "pmatrix"
    return [*tex_tokens(rf"\begin{{{name}}}", call), *cells, *tex_tokens(rf"\end{{{name}}}", (inside or [call])[-1])]


def with_plain_matrices(tokens: list[Token]) -> list[Token]:
    """`[1 2; 3 4]`, `[1, 2; 3, 4]` and `[1 -2 3]`, as programs write them."""
    done: list[Token] = []
    start = body = 0
    for token in tokens:
        start = len(done) if token.text == "[" else start
        body = len(done) + 2 if token.text == "\\begin" else body
        if token.text == "\\end" and 0 < body <= len(done) and done[body - 1].text.endswith("matrix"):
            done[body:] = _parted_by_blanks(done[body:])
        done.append(token)
        if token.text == "]" and len(done) - start > 3 and (cells := _cells(done[start:])):
            opening, closing = done[start]._replace(text="\\begin"), token._replace(text="\\end")
            names = [each._replace(kind="text", text="bmatrix", gap=TIGHT) for each in (opening, closing)]
            done[start:] = [opening, names[0], *cells, closing, names[1]]
    return done


def _parted_by_blanks(body: list[Token]) -> list[Token]:
    """The rows of numbers in a matrix whose writer left out every `&`."""
    is_plain = all(token.kind == "number" or token.text in ("-", "/", "|", "\\\\") for token in body)
    is_plain &= "||" not in "".join(token.text for token in body if token.text in ("|", "\\\\"))
    if not is_plain or not any(_are_apart(*pair) for pair in pairwise(body)):
        return body
    parted = body[:1]
    for before, token, after in zip(body, body[1:], [*body[2:], body[0]], strict=False):
        opens = token.kind == "number" or token.text == "|" or (token.text == "-" and after.gap == TIGHT)
        parted += [token._replace(kind="sign", text="&")] * (bool(token.gap) and opens and before.kind == "number")
        parted.append(token)
    return parted


def _are_apart(one: Token, other: Token) -> bool:
    return one.kind == "number" and bool(other.gap) and (other.kind == "number" or other.text == "|")


def _cells(group: list[Token]) -> list[Token]:
    """With the marks between them, if only a matrix of numbers can be written so."""
    cells: list[Token] = []
    form = "["
    for before, token, after in zip(group, group[1:], group[2:], strict=False):
        is_sign = token.text in ("-", "+") and after.gap == TIGHT
        is_apart = token.gap >= SPACE and before.kind == "number" and (token.kind == "number" or is_sign)
        if is_apart or token.text in (",", ";"):
            cells.append(token._replace(kind="sign", text="\\\\" if token.text == ";" else "&"))
            form += ";" if token.text == ";" else " "
        if token.text not in (",", ";"):
            cells.append(token)
            form += "0" if token.kind == "number" and "," not in token.text else token.text
    has_rows = ";" in form and " " in form
    is_row = any(one.kind == "number" == other.kind for one, other in pairwise(group))
    return cells if _CELLS.fullmatch(form + "]") and (has_rows or is_row) else []
