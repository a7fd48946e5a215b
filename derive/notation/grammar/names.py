"""Names: a letter or a word with its accents, subscripts and primes. `Z0`, `Z_0` and `Z₀` are all `Z_0`."""

import re

from derive.notation.grammar.cursor import Context, Cursor
from derive.notation.tokens.scanner import TIGHT
from derive.notation.vocabulary import FUNCTIONS, GREEK_NAMES, NEED_BRACKETS, words

MARKS = {
    "\\hat": "\u0302",
    "\\tilde": "\u0303",
    "\\bar": "\u0304",
    "\\dot": "\u0307",
    "\\ddot": "\u0308",
    "\\check": "\u030c",
    "\\underline": "\u0332",
    "\\vec": "\u20d7",
    "\\mathbf": "\u20d1",
    "\\mathcal": "\u0311",
    "\\mathbb": "\u0333",
    "\\mathfrak": "\u0330",
}
VECTOR_MARKS = (MARKS["\\vec"], MARKS["\\mathbf"])

_WORD_INDICES = words("in out max min eff rms tot total avg ref")
_LIKE_PRODUCTS = words("Re Im sh ch th lg cth arg det")
_INSIDE_WORD = re.compile(r"(?:arc)?(?:sinh?|cosh?|tanh?|cot|c?tg)|ln|log|exp|sqrt")


def function_here(cursor: Cursor) -> str:
    """The function whose name is next, if one is: `\\sin`, `tg`, `Sin(`, the start of `cosx`."""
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
    if word in NEED_BRACKETS and not opens and not (token.upright and word in ("arch", "sen", "tr", "max", "min")):
        return ""
    if word in _LIKE_PRODUCTS and token.tex and not token.upright and not opens and following.text.isascii():
        return ""
    has_argument = following.kind in ("word", "number", "command") or following.text in (
        *"{|^_√-",
        "\\frac",
        "\\begin",
        *MARKS,
    )
    return FUNCTIONS[word] if opens or has_argument else ""


def read_stem(cursor: Cursor) -> str:
    """A letter, or a word that is one name."""
    token = cursor.peek()
    if token.kind in ("text", "command"):
        return cursor.next().text
    if not _is_one_name(cursor):
        cursor.split()
    token = cursor.next()
    stem = token.text if token.tex and not token.upright else GREEK_NAMES.get(token.text, token.text)
    following, context = cursor.peek(), cursor.context
    is_word = following.kind == "word" and following.gap == TIGHT and not following.tex and not context.identities
    if is_word and (stem + following.text == context.head or stem + following.text in context.values):
        return stem + cursor.next().text
    if stem == "Δ" and following.kind == "word" and not function_here(cursor):
        with cursor.deeper():
            return stem + read_stem(cursor)
    is_constant = stem in ("i", "j", "π") and f"{stem}_{following.text}" not in context.values
    if not token.tex and following.kind == "number" and following.gap == TIGHT and not is_constant:
        cursor.split(len(re.split(r"\D", following.text)[0]) or 1)
        stem += "_" + cursor.next().text
        if cursor.peek().kind == "word" and cursor.peek().gap == TIGHT and cursor.peek().text.islower():
            stem += cursor.next().text
    return stem


def _is_one_name(cursor: Cursor) -> bool:
    token, context = cursor.peek(), cursor.context
    word = token.text
    if len(word) == 1 or word in context.values or word in context.functions:
        return True
    if cursor.peek(1).text == "_" and any(name.startswith(word + "_") for name in context.values):
        return True
    is_spelt_out = len(word) <= 4 and all(
        letter in context.letters or letter in context.values or (letter in "ij" and not index)
        for index, letter in enumerate(word)
    )
    if token.tex and not token.upright:
        return (
            word == context.head and not is_spelt_out and not context.identities and not re.match("[ij].$|.[ij]$", word)
        )
    if word in GREEK_NAMES or word in ("oo", "inf") or (word == context.head and _is_new_name(word, context)):
        return True
    is_in_chain = set(word) <= context.letters | set("ij")
    if (is_spelt_out and (is_in_chain or not context.stars)) or re.fullmatch("j[A-Z]{1,2}", word):
        return False
    may_multiply = is_spelt_out or (
        len(word) <= 4 and not token.upright and (word != context.head or context.identities) and not word.istitle()
    )
    return not may_multiply or cursor.reading.choose("a short word is one name", "a short word is a product")


def _is_new_name(head: str, context: Context) -> bool:
    """`fc = c/(2a)` names a cutoff, while `ab = b*a` has the same letters on both sides."""
    return not context.identities and not set(head) <= context.letters


def read_index(cursor: Cursor) -> str:
    """What follows an underscore."""
    token = cursor.peek()
    if token.text in MARKS:
        return cursor.next().text + cursor.spell_group()
    if token.kind == "word" and token.tex and token.text not in _WORD_INDICES:
        cursor.split()
    index = cursor.spell_group()
    while not token.tex and token.kind != "sign" and cursor.peek().gap == TIGHT:
        following = cursor.peek()
        if following.kind != "number" and not (following.kind == "word" and following.text.islower()):
            break
        index += cursor.next().text
    return GREEK_NAMES.get(index, index)


def read_label(cursor: Cursor) -> str:
    """A prime, or a superscript that is no power, as in `V^+`, `x^{(1)}` and `E^\\text{max}`; else nothing."""
    if cursor.take("'"):
        return "'"
    if not cursor.sees("^"):
        return ""
    if cursor.sees("^", "{", "'") and cursor.peek(3).text not in ("}", "'"):  # x^{\prime 2}
        del cursor.tokens[cursor.at + 2]
        return "'"
    group = cursor.group(1)
    inside = [token for token in group if token.text not in ("{", "}")]
    text = "".join(token.text for token in inside)
    is_sign = text in ("+", "-", "±") and (len(group) > 1 or group[0].tex or not _is_operand(cursor, 2))
    is_word = len(inside) == 1 and inside[0].kind == "word" and inside[0].upright and len(text) > 1
    if not (is_sign or is_word or set(text) == {"'"} or (len(group) > 3 == len(inside) and text[0] + text[-1] == "()")):
        return ""
    if text.startswith("(") and not group[0].tex:
        return ""
    cursor.at += 1 + len(group)
    return text if "'" in text else f"^{text}"


def _is_operand(cursor: Cursor, ahead: int) -> bool:
    token = cursor.peek(ahead)
    return token.gap == TIGHT and (token.kind in ("word", "number") or token.text == "(")


def joined(stem: str, index: str = "", labels: str = "") -> str:
    if not index:
        return stem + labels
    return f"{stem}{'' if '_' in stem else '_'}{index}{labels}"
