"""Questions about what comes next. None of them moves the cursor."""

import re
from itertools import takewhile

from derive.notation.grammar.cursor import Cursor
from derive.notation.tokens.scanner import SEALED, SPACE, TIGHT
from derive.notation.vocabulary import FIELD_OPERATORS, FUNCTIONS, GREEK_NAMES, MARKS, NEED_BRACKETS, words

BIG_OPERATORS = words("∫ ∬ ∭ ∮ ∑ ∏")
_OPENERS = words(r"( [ { \{ ⟨ ⌊ ⌈ ‖ \frac \binom \begin √ ∞ … ∂ ∇") | BIG_OPERATORS | frozenset(MARKS)
_ARGUMENT_STARTS = words(r"{ | ^ _ √ - \frac \begin") | frozenset(MARKS)
_LIKE_PRODUCTS = words("Re Im sh ch th lg cth arg det")
_OF_VECTORS = FIELD_OPERATORS | words("rank tr adj rref")
_INSIDE_WORD = re.compile(r"(?:arc)?(?:sinh?|cosh?|tanh?|cot|c?tg)|ln|log|exp|sqrt")


def starts_factor(cursor: Cursor) -> bool:
    token = cursor.peek()
    if token.text in ("|", "‖") and token.opens is not None:
        return token.opens
    if token.text == "|":
        is_parallel = cursor.sees("|", "|") and cursor.peek(1).gap == TIGHT
        return cursor.bars == 0 and not at_bar(cursor) and not is_parallel
    if token.text == "‖":
        return cursor.bars == 0 and (cursor.peek(-1).text == "‖" or _opens_norm(cursor))
    if token.text in ("mod", "\\over", "\\choose"):
        return False
    return (token.kind in ("word", "number", "command", "text", SEALED) or token.text in _OPENERS) and not at_times(
        cursor
    )


def _opens_norm(cursor: Cursor) -> bool:
    """In `2‖v‖²` no branch follows the last ‖, as one does in `R₁‖R₂‖R₃`."""
    bars = [at for at, token in enumerate(cursor.tokens[cursor.at :]) if token.text == "‖"]
    return len(bars) % 2 == 0 and cursor.peek(bars[-1] + 1).text in ("", "^", "_", "+", "-", ")", "}", "/", "*")


def at_times(cursor: Cursor) -> bool:
    """A sign of multiplication, or the letter x that stands for one."""
    token = cursor.peek()
    if token.text == "x" and at_cross(cursor):
        return True
    if token.text not in ("x", "X", "х") or cursor.context.identities:
        return token.text in ("*", "×")
    before, after = cursor.peek(-1), cursor.peek(1)
    is_between = after.kind == "number" and (before.kind == "number" or before.text == ")" or before.upright)
    is_spaced = token.gap >= SPACE <= after.gap and not token.tex
    return is_between or (is_spaced and after.text[:1].isdigit())


def at_power(cursor: Cursor) -> bool:
    return cursor.sees("^") and not any(cursor.sees("^", *sign) for sign in ("∘", "°", "{∘", "{°"))


def at_bar(cursor: Cursor) -> bool:
    return cursor.bars == 0 and cursor.sees("|") and cursor.peek(1).text in ("_", "^")


def integrand_ends(cursor: Cursor) -> bool:
    """Whether the innermost open integral has had its differential, at its own depth."""
    if not cursor.integrands:
        return False
    depth, variables = cursor.integrands[-1]
    return depth == cursor.depth and bool(variables)


def at_differential(cursor: Cursor, ahead: int = 0) -> bool:
    token, following = cursor.peek(ahead), cursor.peek(ahead + 1)
    if token.text in ("d", "∂"):
        return following.kind == "word" or following.text in (*MARKS, "^")
    is_short = token.tex or len(token.text) in (2, 4, 6) or token.text[1:] in GREEK_NAMES
    return token.kind == "word" and token.text[0] == "d" and is_short and token.text not in ("deg", "det", "diff")


def at_closing_differential(cursor: Cursor) -> bool:
    """The `dx` of the innermost open integral."""
    if cursor.integrands and cursor.sees("d", "("):  # It is no factor if the integral has no other differential.
        rest = takewhile(lambda at: cursor.peek(at).text != "∫", range(1, len(cursor.tokens) - cursor.at))
        return not any(at_differential(cursor, at) for at in rest)
    return bool(cursor.integrands) and at_differential(cursor) and not cursor.sees(cursor.peek().text[0], "^")


def _opens_with_d(cursor: Cursor, ahead: int) -> bool:
    """`dv_C` may be a differential, but `d_1` is a name."""
    text = cursor.peek(ahead).text
    return text[:1] in ("d", "∂") and (len(text) == 2 or cursor.peek(ahead + 1).text != "_")


def at_leibniz_fraction(cursor: Cursor) -> bool:
    if not cursor.sees("\\frac", "{") or not _opens_with_d(cursor, 2):
        return False
    below = 1 + len(cursor.group(1))
    is_ratio = all(any(token.text == "/" for token in cursor.group(at)) for at in (1, below))  # dy/dt over dx/dt
    return cursor.peek(below).text == "{" and at_differential(cursor, below + 1) and not is_ratio


def at_leibniz_slash(cursor: Cursor) -> bool:
    """`d/dx`, `dy/dx` or `d^2y/dx^2`."""
    if not _opens_with_d(cursor, 0) or "d" in cursor.context.values:
        return False
    for ahead in range(1, 8):
        token = cursor.peek(ahead)
        if token.text == "/":
            return at_differential(cursor, ahead + 1) and (ahead > 1 or len(cursor.peek().text) <= 2)
        if token.text in ("+", "-", "*", "", ")") or token.gap >= SPACE:
            break
    return False


def function_here(cursor: Cursor) -> str:
    """The function whose name is next, if one is: `\\sin`, `tg`, `Sin(`, the start of `cosx`, which it cuts off."""
    token = cursor.peek()
    if token.kind != "word" or token.text in cursor.context.values:
        return ""
    if token.text not in FUNCTIONS and (found := _INSIDE_WORD.match(token.text)) and not token.upright:
        rest = token.text[found.end() :]
        if token.tex or rest in GREEK_NAMES or (rest and all(letter in "xyzθ" for letter in rest)):
            cursor.split(found.end())
            token = cursor.peek()
    following = cursor.peek(1)
    opens = following.text in ("(", "[", "\\{")
    word = token.text if token.text in FUNCTIONS or not opens or len(token.text) < 3 else token.text.lower()
    if word not in FUNCTIONS:
        return ""
    if FUNCTIONS[word] in _OF_VECTORS and word != "tr":
        return FUNCTIONS[word] if _has_vector_operand(cursor) else ""
    is_marked = (token.upright and word in ("arch", "sen", "tr", "max", "min")) or (token.tex and word == "sen")
    if word in NEED_BRACKETS and not opens and not is_marked:
        return ""
    is_of_matrix = word == "det" and (following.text in ("\\begin", "|", *MARKS) or following.text[:1].isupper())
    is_like_product = word in _LIKE_PRODUCTS and token.tex and not token.upright and not is_of_matrix
    if is_like_product and not opens and following.text.isascii():
        return ""
    has_argument = following.kind in ("word", "number", "command", SEALED) or following.text in _ARGUMENT_STARTS
    has_argument |= following.text == "'" and token.upright and len(word) > 2 and word not in NEED_BRACKETS
    return FUNCTIONS[word] if opens or has_argument else ""


def _has_vector_operand(cursor: Cursor) -> bool:
    """`div`, `rot`, `grad` and `rg` are units and products too, as in `5 V/div` and `rg(h + 1)`."""
    token, following = cursor.peek(), cursor.peek(1)
    if token.tex and not token.upright and len(token.text) < 3:
        return following.text == "(" and cursor.peek(2).text in cursor.context.vectors
    is_after_number = cursor.at > 0 and cursor.peek(-1).text == "/"
    is_name = following.kind == "word" and not is_after_number and not (following.upright and len(following.text) > 1)
    return is_name or following.text in ("(", "[", "{", "⟨", "∇", "\\begin", *MARKS, *_OF_VECTORS)


def at_cross(cursor: Cursor) -> bool:
    """`×`, or the letter x that stands for it between two vectors of plain text."""
    token, following, context = cursor.peek(), cursor.peek(1), cursor.context
    if token.text != "x" or token.tex or not context.has_vectors or not token.gap >= SPACE <= following.gap:
        return token.text == "×"
    is_after_vector = cursor.peek(-1).text in (")", "]", "⟩", *context.vectors)
    return is_after_vector and following.text in ("(", "[", "⟨", *context.vectors)
