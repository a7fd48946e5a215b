"""The notes that say what is done to the rows of a matrix, such as `R_2 → R_2 - 2R_1` and `II - 2·I`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from derive.errors import DeriveError
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.grammar.parser import parse
from derive.notation.meaning.values import Meaning
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.scanner import WIDE, Token, tex_tokens

IMPLIED = "⋮"  # the sign of a step that was written with none
_ROMAN = ("I", "II", "III", "IV", "V", "VI")
# Row, ligne or linie, Zeile, fila, wiersz, equation; then column, Spalte, kolumna.
_ROW = re.compile(r"(?:Row|row|[RrLlZzFfWwE])_?(?:\{(\d)\}|(\d))'?|(?<![A-Za-z])(IV|VI|V|I{1,3})(?![A-Za-z_])")
_COLUMN = re.compile(r"(?<![a-z])[CcSKk]_?\{?\d")
_LAYOUT = re.compile(r"\\(?:substack|begin|end)|[a-z]*(?:matrix|array)(?:\{[clr]\})?|&")
_BECOMES = re.compile(r"[→⇒=≔∀←↦]|\\(?:long)?leftarrow|\\gets|<-")
_SWAP = re.compile(r"R_(\d)(?:⇔|↔|<→|\\(?:longleftrightarrow|leftrightarrows|rightleftarrows))R_(\d)")


@dataclass(frozen=True)
class Step:
    """One of the rows `targets` becomes the sum of the rows times their `factors`. Rows count from 0."""

    targets: tuple[int, ...]
    factors: dict[int, sp.Expr]


@dataclass(frozen=True)
class Swap:
    first: int
    second: int


def _pieces(note: Sequence[Token]) -> list[str]:
    """Its operations as text, with each row spelt `R_1`."""
    note = [each for token in note for each in (*token.note * (token.text != ";"), token)]  # stacked arrows
    text = "".join(";" * (token.gap == WIDE) + token.text + " " * (token.kind == "command") for token in note)
    text = _ROW.sub(lambda row: f"R_{row[1] or row[2] or _ROMAN.index(row[3]) + 1}", _LAYOUT.sub("", text))
    pieces = (_balanced(piece.strip(" ∼:.")) for piece in re.split(r"\\\\|;|,(?!\d)", text))
    return [piece for piece in pieces if piece.strip("{} →⇒⇔")]


def _balanced(piece: str) -> str:
    while piece.count("{") > piece.count("}") and piece.startswith("{"):
        piece = piece[1:]
    while piece.count("}") > piece.count("{") and piece.endswith("}"):
        piece = piece[:-1]
    return piece[1:-1] if re.fullmatch(r"\{(?:[^{}]|\{[^{}]*\})*\}", piece) else piece


def is_note(tokens: Sequence[Token]) -> bool:
    """Whether they name rows or columns, and are no equation between resistors or lengths."""
    pieces = _pieces(tokens)
    for piece in pieces:
        rows = re.findall(r"R_\d", piece)
        head, *others = piece.split("=")
        is_equation = bool(others) and not (re.fullmatch(r"R_\d", head) and head in others[0] and not others[1:])
        is_equation &= not (len(others) == 1 and re.fullmatch(r"R_\d", others[0]) and others[0] in head)
        has_words = re.search(r"(?<![\\a-z])[a-z]{2}|[(\[].*,", piece.replace("\\frac", " "))
        if is_equation or has_words or re.fullmatch(r"\w_\{?\d\}?", piece) or not (rows or _COLUMN.search(piece)):
            return False
    return bool(pieces)


def kind_of_operations(tokens: Sequence[Token]) -> str:
    """ "rows" or "columns" if they are a `∼` with the initial of that word below it; else nothing."""
    spelt = "".join(token.text for token in tokens if token.text not in ("{", "}", ";"))
    found = re.fullmatch(r"∼_(?:([rflz])|[cs])", spelt.lower())
    return "" if not found else "rows" if found[1] else "columns"


def names_columns(note: Sequence[Token]) -> bool:
    return any(map(_COLUMN.search, _pieces(note)))


def operations_of(note: Sequence[Token]) -> list[Step | Swap]:
    """All of them, or none if one is not understood."""
    found = [_operation(piece) for piece in _pieces(note)]
    return [each for each in found if each] if all(found) else []


def _operation(piece: str) -> Step | Swap | None:
    if swap := _SWAP.fullmatch(piece.replace(" ", "")):
        return Swap(int(swap[1]) - 1, int(swap[2]) - 1)
    sides = [_combination(side) for side in _BECOMES.split(piece)]
    plain = [side for side in sides if list(side.values()) == [1]]
    worked = [side for side in sides if side not in plain]
    if len(worked) != 1 or len(plain) > 1 or not worked[0]:
        return None
    targets = tuple(row for row in (plain or worked)[0] if row in worked[0])
    return Step(targets, worked[0]) if targets else None


def _combination(text: str) -> dict[int, sp.Expr]:
    """The factor of each row in a sum of their multiples, or nothing."""
    try:
        tokens = normalise(tex_tokens(re.sub(r"R_(\d)", r" R_{\1}", text)))
        value = Meaning(Reading()).value(parse(tokens, Context(identities=True), Reading())).expr
    except DeriveError:
        return {}
    rows = {int(each.name[2:]) - 1: each for each in value.free_symbols if re.fullmatch(r"R_\d", each.name)}
    factors = {} if value.is_Matrix else {row: value.diff(symbol) for row, symbol in rows.items()}
    is_linear = not any(each.has(*rows.values()) for each in factors.values())
    return factors if factors and is_linear and value.xreplace(dict.fromkeys(rows.values(), 0)) == 0 else {}
