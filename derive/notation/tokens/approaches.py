"""The many ways to write what tends where under `lim`, brought to one: `lim_{x → a}`, with a last + or - for a side."""

from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.vocabulary import BRACKETS, CLOSERS, SIGNS, spelt

_ONE_WAY = spelt(r"- \uparrow \nearrow ↑ ↗; + \downarrow \searrow ↓ ↘")
_SIDES = {"<": "-", ">": "+", "≠": ""}
_JOINTS = (",", ";", "\\\\", "\\atop")


def with_note(inside: list[Token], note: list[Token]) -> list[Token]:
    """An arrow, or a whole `x → 0`, with what the < or > that is set above or below it says of the side."""
    if not any(SIGNS.get(token.text, token.text) == "→" for token in inside) or not {"<", ">"} & {*_texts(note)}:
        return inside
    if len(inside) == 1 == len(note):
        return [inside[0]._replace(kind="sign", text="↑" if note[0].text == "<" else "↓")]
    return [*inside, note[0]._replace(kind="sign", text=","), *note] if inside[1:] else inside


def with_plain_approaches(tokens: list[Token]) -> list[Token]:
    tokens = list(tokens)
    for at in reversed([index + 1 for index, token in enumerate(tokens[:-1]) if token.text == "lim"]):
        inside, end = _written(tokens, at)
        if plain := _plain(inside):
            script, opening = (tokens[at]._replace(kind="sign", text=text, gap=TIGHT) for text in "_{")
            tokens[at:end] = [script, opening, *plain, tokens[end - 1]._replace(kind="sign", text="}", gap=TIGHT)]
    return tokens


def _written(tokens: list[Token], at: int) -> tuple[list[Token], int]:
    """What a script or a bracket holds, or the bare `x->0` of plain text, and the index after it."""
    at += tokens[at].text == "_"
    if _texts(tokens[at : at + 1]) in (["{"], ["("]):
        end = _after_group(tokens, at)
        return tokens[at + 1 : end - 1], end
    end = next((index for index in range(at + 3, len(tokens)) if _is_apart(tokens[index])), at)
    return tokens[at:end], end


def _is_apart(token: Token) -> bool:
    return token.gap > TIGHT or token.text == "("


def _after_group(tokens: list[Token], at: int) -> int:
    depth = 0
    for index in range(at, len(tokens)):
        depth += (tokens[index].text in BRACKETS) - (tokens[index].text in CLOSERS)
        if not depth:
            return index + 1
    return at + 1


def _plain(inside: list[Token]) -> list[Token]:
    """Nothing if it is of another form."""
    if _texts(inside[:2]) == ["\\substack", "{"]:
        inside = inside[2:-1]
    joint = next((index for index, token in enumerate(inside) if token.text in _JOINTS), len(inside))
    arrow = next((index for index, token in enumerate(inside[:joint]) if token.text in ("→", *_ONE_WAY)), 0)
    if not arrow:
        return []
    variable, (point, side) = inside[:arrow], _sided(inside[arrow + 1 : joint])
    sides = {side, _ONE_WAY.get(inside[arrow].text, "")}
    if condition := _texts(inside[joint + 1 :]):
        sign = next((sign for sign in _SIDES if condition == [*_texts(variable), sign, *_texts(point)]), None)
        if sign is None:
            return []
        sides.add(_SIDES[sign])
    marks = [inside[-1]._replace(kind="sign", text=each, gap=TIGHT) for each in sides - {""}]
    return [*variable, inside[arrow]._replace(kind="sign", text="→"), *point, *marks] if point and not marks[1:] else []


def _sided(point: list[Token]) -> tuple[list[Token], str]:
    """The point and the side of `a^+`, `a_+`, `a+`, `a + 0` and `+0`."""
    texts = _texts(point)
    for side in "+-":
        if texts == [side, "0"]:
            return point[1:], side
        marks_of_side = side, f"{{ {side} }}", f"{{ {side} 0 }}"
        for ending in (*(f"{script} {mark}" for script in "^_" for mark in marks_of_side), f"{side} 0", side):
            if texts[-len(marks := ending.split()) :] == marks:
                return point[: -len(marks)], side
    return point, ""


def _texts(tokens: list[Token]) -> list[str]:
    return [token.text for token in tokens]
