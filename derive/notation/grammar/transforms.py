"""`ℒ{f}`, `ℱ⁻¹[F]` and their like. The same letters name Lagrangians, likelihoods, forces and impedances."""

from derive.notation.grammar import brackets
from derive.notation.grammar.cursor import Cursor
from derive.notation.tokens.scanner import Token, joined
from derive.notation.transforms import TRANSFORMS, Transform
from derive.notation.tree import Expr, Opaque

_SCRIPTS = ("\\mathcal", "\\mathfrak")


def transform(cursor: Cursor) -> Expr | None:
    start, is_script = cursor.at, cursor.peek().text in _SCRIPTS
    sign = cursor.group(1) if is_script else [cursor.peek()]
    if not (kind := TRANSFORMS.get(_spelt(sign))):
        return None
    ahead, is_inverse = is_script + len(sign), False
    while (script := cursor.peek(ahead).text) in ("^", "_"):
        mark = (
            cursor.group(ahead + 1) if cursor.peek(ahead + 1).text != "-" else [cursor.peek(ahead + k) for k in (1, 2)]
        )
        if _spelt(mark).strip("()") not in (("-1",) if script == "^" else (*kind.times, *kind.frequencies)):
            return None
        ahead, is_inverse = ahead + 1 + len(mark), is_inverse or script == "^"
    opening = cursor.peek(ahead)
    if opening.text not in ("(", "[", "\\{") and (opening.text != "{" or opening.tex):
        return None
    if not _is_meant(cursor, kind, cursor.group(ahead), is_script=is_script, is_inverse=is_inverse):
        return None
    cursor.at += ahead
    inside = brackets.bracketed(cursor)
    if cursor.sees("(", cursor.peek(1).text, ")") and cursor.peek(1).text in (
        kind.times if is_inverse else kind.frequencies
    ):
        cursor.at += 3
    return Opaque(kind.mark(is_inverse=is_inverse), tuple(inside), span=cursor.since(start))


def _spelt(tokens: list[Token]) -> str:
    return joined(tokens).strip("{}")


def _is_meant(cursor: Cursor, kind: Transform, group: list[Token], *, is_script: bool, is_inverse: bool) -> bool:
    """The less the sign and its bracket say, the more the letters of both domains must be there."""
    words = [token.text for token in group if token.kind == "word" and not token.upright]
    inner, outer = (kind.frequencies, kind.times) if is_inverse else (kind.times, kind.frequencies)
    is_curly, has_inner = group[0].text in ("{", "\\{"), any(letter in word for word in words for letter in inner)
    if any(token.text in (",", ";", "|") and not is_curly and not has_inner for token in group):
        return False
    if is_curly or (is_script and (is_inverse or group[0].text == "[") and (has_inner or not words)):
        return is_script or kind.letter not in cursor.context.values
    is_between = outer[0] in cursor.context.letters and outer[0] not in words
    if is_script:
        return is_between and (has_inner or not words)
    is_laplace = kind.letter == "L" and kind.letter not in cursor.context.values
    return is_laplace and any(inner[0] in word for word in words) and (is_inverse or is_between)
