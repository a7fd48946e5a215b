"""`ℒ{f}`, `ℱ⁻¹[F]` and their like. The same letters name Lagrangians, likelihoods, forces and impedances."""

import re

from derive.notation.grammar import brackets
from derive.notation.grammar.cursor import Cursor
from derive.notation.tokens.scanner import Token
from derive.notation.transforms import TRANSFORMS, Transform
from derive.notation.tree import Expr, Opaque

_SCRIPTS = ("\\mathcal", "\\mathfrak")
_SIGN = re.compile(r"(?P<script>\\math\w+)?(?P<letter>[LFZ])(_[tsn])?(?P<inverse>\^-1)?(_[tsn])?")
_LONGEST_SIGN = 18


def transform(cursor: Cursor) -> Expr | None:
    start, first = cursor.at, cursor.peek(cursor.sees("{")).text
    if first not in TRANSFORMS and first not in _SCRIPTS:
        return None
    length, spelt = _sign(cursor)
    if not (found := _SIGN.fullmatch(spelt)):
        return None
    kind, is_inverse = TRANSFORMS[found["letter"]], bool(found["inverse"])
    if not _is_meant(cursor, kind, cursor.group(length), is_script=bool(found["script"]), is_inverse=is_inverse):
        return None
    cursor.at += length
    inside = brackets.bracketed(cursor)
    variable = cursor.peek(1).text
    if variable in (kind.times if is_inverse else kind.frequencies) and not cursor.take("(", variable, ")"):
        inside += brackets.bracketed(cursor) if cursor.sees("(") else []  # ℒ{f}(s − a) may be a shift or a product.
    return Opaque(kind.mark(is_inverse=is_inverse), tuple(inside), span=cursor.since(start))


def _sign(cursor: Cursor) -> tuple[int, str]:
    """How many tokens stand before the next bracket that is seen, and what they spell without TeX's braces."""
    depth, spelt = 0, ""
    for ahead in range(_LONGEST_SIGN):
        token = cursor.peek(ahead)
        is_unseen = token.text in ("{", "}") and (token.tex or depth > 0 or spelt.endswith("^"))
        if not depth and not is_unseen and token.text in ("(", "[", "{", "\\{"):
            return ahead, spelt
        depth += is_unseen * (1 if token.text == "{" else -1)
        spelt += "" if is_unseen else token.text
        if depth < 0:
            break
    return 0, ""


def _is_meant(cursor: Cursor, kind: Transform, group: list[Token], *, is_script: bool, is_inverse: bool) -> bool:
    """The less the sign and its bracket say, the more the letters of both domains must be there."""
    words = [token.text for token in group if token.kind == "word" and not token.upright]
    inner, outer = (kind.frequencies, kind.times) if is_inverse else (kind.times, kind.frequencies)
    has_inner = not words or any(letter in word for word in words for letter in inner)
    is_free = is_script or kind.letter not in cursor.context.values
    if group[0].text in ("{", "\\{"):
        return is_free
    if any(token.text in (",", ";") for token in group):
        return False
    is_between = outer[0] in cursor.context.letters and outer[0] not in words
    if is_script:
        return has_inner and (is_inverse or is_between or group[0].text == "[")
    return kind.letter == "L" and is_free and any(inner[0] in word for word in words) and (is_inverse or is_between)
