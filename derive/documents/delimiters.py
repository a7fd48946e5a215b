"""The formulas that stand between delimiters, such as `$…$`, or in an environment."""

import re
from collections.abc import Iterator

from derive.documents.prose import BREAK, Piece
from derive.notation.limits import LONGEST_FORMULA

_ENVIRONMENTS = "equation|align|alignat|aligned|flalign|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray"
_OPENING = re.compile(rf"\\\\|\\\$|\$\$?|\\[(\[]|\\begin\s*\{{((?:{_ENVIRONMENTS})\*?)\}}")
_INLINE_END = re.compile(r"\\.|[{}$]|\n\s*\n|\f", re.DOTALL)


def delimited(text: str, *, has_prices: bool) -> Iterator[Piece]:
    start = 0
    for cell in text.split(BREAK):
        yield from _within(text, start, start + len(cell), has_prices)
        start += len(cell) + 1


def _within(text: str, at: int, stop: int, has_prices: bool) -> Iterator[Piece]:
    unclosed: set[str] = set()
    while opening := _OPENING.search(text, at, stop):
        mark, at = opening[0], opening.end()
        if mark in ("\\\\", "\\$") or mark in unclosed:
            continue
        closing = f"\\end{{{opening[1]}}}" if opening[1] else {"\\(": "\\)", "\\[": "\\]"}.get(mark, mark)
        end = _inline_end(text, at, has_prices) if mark == "$" else text.find(closing, at, stop)
        if end < 0:
            unclosed |= {mark} - {"$"}
            continue
        start, at = at, end + len(closing)
        inner = (opening.start(), at) if opening[1] else (start, end)
        yield Piece(*inner, opening.start(), at, tex=True, display=mark not in ("$", "\\("))


def _inline_end(text: str, start: int, has_prices: bool) -> int:
    """The dollar that closes an inline formula, or -1 where the one before `start` is money."""
    depth = 0
    for found in _INLINE_END.finditer(text, start, start + 2 * LONGEST_FORMULA):
        depth += (found[0] == "{") - (found[0] == "}")
        if found[0].isspace():
            break
        if found[0] == "$" and (depth <= 0 or "\\text" not in text[start : found.start()]):
            is_price = text[found.end() : found.end() + 1].isdigit() and text[start].isdigit()
            return -1 if is_price and has_prices else found.start()
    return -1
