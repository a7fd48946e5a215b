"""The signs that join the matrices of a reduction, and the tuples that state a solution."""

from collections.abc import Iterator
from itertools import pairwise

from derive.notation.row_operations import is_note, kind_of_operations, operations_of
from derive.notation.tokens.numerals import as_list
from derive.notation.tokens.scanner import WIDE, Token
from derive.notation.vocabulary import BRACKETS, CLOSERS, OPERATORS, words

_JOINS = words(r"∼ → ⇒ ⇔ \longmapsto")
_LAYOUT = words(r"& \\ , . ; : { } …")


def with_reductions(tokens: list[Token]) -> list[Token]:
    """Each arrow between matrices becomes `∼`. Its `note` has all that stood there, and all that was written on it."""
    if not any(token.text in _JOINS or token.text in "RrLl" for token in tokens):
        return tokens
    ends = [0, *(end for span in _matrices(tokens) for end in span), len(tokens)]
    if len(ends) == 2:
        has_arrow = any(token.text in (*_JOINS, "\\leftarrow", "\\gets", "=", "≔") for token in tokens)
        return [_sign(tokens, _note(tokens))] if has_arrow and len(tokens) > 6 and _is_operation(tokens) else tokens
    stretches = [tokens[start:stop] for start, stop in pairwise(ends)]
    links = [at for at in range(0, len(stretches), 2) if _leads_on(stretches, at)]
    notes = [_note(stretches[at]) for at in links]
    if links and not is_note(notes[0]) and links[-1] < len(stretches) - 1 and _is_operation(stretches[-1]):
        notes, stretches[-1] = [*notes[1:], stretches[-1]], []  # Each note stands beside the matrix that it gives.
    for at, note in zip(links, notes, strict=True):
        stretches[at] = [_sign(stretches[at], note)]
    head = stretches[0]
    is_arrow = any(token.text == "→" or (token.note and token.text in _JOINS) for token in head[-1:])
    if head[1:] and 0 not in links and is_arrow and _stands_alone(stretches, 1):
        head[-1] = _sign(head[-1:], _note(head[-1:]))  # A named matrix stands before the arrow.
    return [token for stretch in stretches for token in stretch]


def _leads_on(stretches: list[list[Token]], at: int) -> bool:
    """Whether what stands between two matrices, or before the first or after the last, is a step of a reduction."""
    is_last = at + 1 == len(stretches)
    return _joins(stretches[at], is_inner=at > 0 and not is_last) and (is_last or _stands_alone(stretches, at + 1))


def _stands_alone(stretches: list[list[Token]], at: int) -> bool:
    """Whether a matrix has two columns at least, and is not the first operand of a formula."""
    after, is_last = stretches[at + 1], at + 2 == len(stretches)
    is_operand = _goes_on(after[0]) if after else not is_last
    is_wide = any(token.text == "&" or "," in token.text for token in stretches[at])
    return is_wide and (not is_operand or _joins(after, is_inner=True))


def _goes_on(token: Token) -> bool:
    is_factor = token.text in ("\\begin", "(", "[", "\\vec", "\\mathbf") or token.kind == "word"
    return token.text in OPERATORS or (is_factor and token.gap < WIDE)


def _joins(stretch: list[Token], *, is_inner: bool = False) -> bool:
    """Whether it is an arrow and perhaps a note. Between two matrices the note is enough."""
    rest = [token for token in stretch if token.text not in _JOINS and token.text not in _LAYOUT]
    if is_inner and kind_of_operations(stretch):
        return True
    has_arrow = any(token.text in _JOINS for token in stretch)
    if has_arrow:
        return not rest or is_note(_note(stretch))
    return is_inner and _is_operation(stretch)


def _is_operation(tokens: list[Token]) -> bool:
    return is_note(tokens) and bool(operations_of(tokens))


def _note(stretch: list[Token]) -> list[Token]:
    """Without the arrows that open and close it, but with what is written on them."""
    inner = [at for at, token in enumerate(stretch) if token.text not in _JOINS and token.text not in _LAYOUT]
    note: list[Token] = []
    for at, token in enumerate(stretch):
        is_outer = token.text in _JOINS and not (inner and inner[0] < at < inner[-1] and not token.note)
        note += [token._replace(text=";"), *token.note, token._replace(text=";")] if is_outer else [token]
    return note


def _sign(stretch: list[Token], note: list[Token]) -> Token:
    first = next((token for token in stretch if token.text in _JOINS), stretch[0])
    return first._replace(kind="sign", text="∼", note=(first._replace(note=()), first._replace(text=";"), *note))


def _matrices(tokens: list[Token]) -> Iterator[tuple[int, int]]:
    """Where each starts and stops, with the brackets around it."""
    at = 0
    while at < len(tokens):
        texts = [token.text for token in tokens[at : at + 2]]
        is_opening = texts[0] == "\\begin" or texts in (["(", "\\begin"], ["[", "\\begin"], ["[", "["])
        if is_opening and (stop := _closing(tokens, at)):
            stop += texts[0] == "\\begin"
            inside = tokens[at:stop]
            is_layout = any(token.text in ("=", *_JOINS) or token.text.endswith("cases") for token in inside)
            if not is_layout and not is_note(inside):
                yield at, min(stop, len(tokens))
                at = stop - 1
        at += 1


def _closing(tokens: list[Token], start: int) -> int:
    depth = 0
    for at in range(start, len(tokens)):
        depth += (tokens[at].text in BRACKETS) - (tokens[at].text in CLOSERS)
        if not depth:
            return at + 1
    return 0


def with_determinants(sides: list[list[Token]]) -> list[list[Token]]:
    """After `det A =`, a matrix in round or square brackets can only stand for its determinant."""
    head = [token.text for token in sides[0]]
    is_determinant = head[:1] == ["det"] or (len(head) == 3 and head[0] == "|" == head[2] and head[1].isupper())
    if not is_determinant or (_closing(sides[0], 1) not in (0, len(head)) and head[1] == "("):
        return sides
    return [sides[0], *(side if _has_own_operator(side) else list(map(_barred, side)) for side in sides[1:])]


def _has_own_operator(side: list[Token]) -> bool:
    return any(token.text in ("det", "tr", "|", "‖", "^") for token in side)


def _barred(token: Token) -> Token:
    return token._replace(text="vmatrix") if token.text in ("pmatrix", "bmatrix") else token


def solved_for(left: list[Token], right: list[Token]) -> list[tuple[list[Token], Token, list[Token]]]:
    """Each name of `(x, y) = (1, 2)` with its value, and the bracket or comma before that value."""
    names = _items(left)
    values = _items(right) if names[1:] else []
    letters = {item[0].text for _, item in names}
    are_names = all(item[0].kind == "word" and (not item[1:] or _is_index(item[1:])) for _, item in names)
    if not values or len(values) != len(names) or not are_names or any(token.text in letters for token in right):
        return []
    if not any(token.kind == "number" for token in right):
        return []
    return [(name, mark, value) for (_, name), (mark, value) in zip(names, values, strict=True)]


def _is_index(tokens: list[Token]) -> bool:
    texts = [token.text for token in tokens if token.text not in "{}"]
    return (texts[:1] == ["_"] and len(texts) == 2) or (len(texts) == 1 and texts[0].isdigit())


def _items(side: list[Token]) -> list[tuple[Token, list[Token]]]:
    """Those of a side that is one tuple or one column."""
    is_column = len(side) > 4 and side[0].text == "\\begin" and side[1].text in ("pmatrix", "bmatrix")
    if not side or not (is_column or side[0].text == "(") or _closing(side, 0) + is_column != len(side):
        return []
    inside = side[2:-2] if is_column else side[1:-1]
    if not is_column and not any(one.text == ";" or (one.text == "," and two.gap) for one, two in pairwise(inside)):
        inside = [part for token in inside for part in (as_list(token) if token.kind == "number" else [token])]
    items: list[tuple[Token, list[Token]]] = [(side[0], [])]
    depth = 0
    for token in inside:
        depth += (token.text in BRACKETS) - (token.text in CLOSERS)
        if not depth and token.text in (("\\\\",) if is_column else (",", ";")):
            items.append((token, []))
        else:
            items[-1][1].append(token)
    items = items if items[-1][1] else items[:-1]
    return items if all(item for _, item in items) and all(token.text != "&" for token in inside) else []
