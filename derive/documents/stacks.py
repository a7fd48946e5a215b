"""The matrices of a reduction in plain text, typed as one bracketed row under another."""

import re
from collections.abc import Iterator

from derive.documents.prose import Piece
from derive.notation.tokens.scanner import Token, scan, tex_tokens

_ENTRY = r"[-−]?\d+(?:[./]\d+)?"
_ROW = rf"\[ *{_ENTRY}(?:(?:, +| *\| *| +){_ENTRY})+ *\](?: *\{{{_ENTRY}\}})?"
_STACK = re.compile(
    rf"^[ \t]*(?P<all>(?P<outer>\[\s{{0,20}})?{_ROW}(?:,?[ \t]*\n[ \t]*{_ROW}){{1,9}}(?(outer),?\s{{0,20}}\]))[ \t]*$",
    re.MULTILINE,
)
_OPERATION = re.compile(r"[RL]\d *(?:<?->|[→←↔]|<-)")
_NEAR = 200  # characters


def with_stacks(text: str, delimited: list[Piece]) -> list[Piece]:
    """Only a row operation near by tells such a matrix from a list of data."""
    return sorted([*delimited, *_stacks(text, delimited)], key=lambda piece: piece.outer_start)


def _stacks(text: str, delimited: list[Piece]) -> Iterator[Piece]:
    for found in _STACK.finditer(text):
        start, end = found.span("all")
        is_operand = text[max(0, start - _NEAR) : start].rstrip().endswith(("=", "+", "*", "×"))
        if is_operand or not _OPERATION.search(text, max(0, start - _NEAR), end + _NEAR):
            continue
        if not any(each.outer_start < end and start < each.outer_end for each in delimited):
            yield Piece(start, end, start, end, tex=True, display=True, is_stack=True)


def stack_tokens(text: str, piece: Piece) -> list[Token]:
    """As if it were a `bmatrix`."""
    tokens = tex_tokens(r"\begin{bmatrix}", Token("sign", "[", piece.start, piece.start + 1))
    for row in re.compile(_ROW).finditer(text, piece.start, piece.end):
        for entry in re.compile(_ENTRY).finditer(text, *row.span()):
            tokens += scan(text, *entry.span(), tex=False, gap=0)
            tokens += tex_tokens("&", tokens[-1])
        tokens[-1:] = tex_tokens("\\\\", tokens[-1])
    return [*tokens[:-1], *tex_tokens(r"\end{bmatrix}", Token("sign", "]", piece.end - 1, piece.end))]
