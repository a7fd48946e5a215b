"""Names: a letter or a word with its accents, subscripts and primes. `Z0`, `Z_0` and `Z₀` are all `Z_0`."""

import re

from derive.language import Reason, cue_words
from derive.notation.grammar.cursor import Context, Cursor
from derive.notation.grammar.lookahead import function_here
from derive.notation.letters import UNKNOWNS
from derive.notation.tokens.scanner import TIGHT
from derive.notation.vocabulary import GREEK_NAMES, MARKS


def stem(cursor: Cursor) -> str:
    """A letter, or a word that is one name."""
    token = cursor.peek()
    if token.kind in ("text", "command"):
        return cursor.next().text
    if is_split := not _is_one_name(cursor):
        cursor.split()
    token = cursor.next()
    text = token.text if token.tex and not token.upright else GREEK_NAMES.get(token.text, token.text)
    following, context = cursor.peek(), cursor.context
    is_word = following.kind == "word" and following.gap == TIGHT and not following.tex and not context.identities
    if is_word and (
        (text + following.text == context.head and not is_split) or text + following.text in context.values
    ):
        return text + cursor.next().text
    if text == "Δ" and following.kind == "word" and not function_here(cursor):
        with cursor.deeper():
            return text + stem(cursor)
    is_constant = text in ("i", "j", "π") and f"{text}_{following.text}" not in context.values
    if not token.tex and following.kind == "number" and following.gap == TIGHT and not is_constant:
        cursor.split(len(re.split(r"\D", following.text)[0]) or 1)
        text += "_" + cursor.next().text
        if cursor.peek().kind == "word" and cursor.peek().gap == TIGHT and cursor.peek().text.islower():
            text += cursor.next().text
    return text


def _is_one_name(cursor: Cursor) -> bool:
    token, context = cursor.peek(), cursor.context
    word = token.text
    if len(word) == 1 or word in context.values or word in context.functions:
        return True
    is_of_matrices = len(word) == 2 and word.isupper() and "X" in word and not set(word).isdisjoint(context.vectors)
    if is_of_matrices or _is_pair_of_unknowns(word, context):
        return False
    if word in context.words:
        return not cursor.reading.choose(Reason("ways.word_is_product"), Reason("ways.word_is_name"))
    if cursor.peek(1).text == "_" and any(name.startswith(word + "_") for name in context.values):
        return True
    is_spelt_out = len(word) <= 4 and all(
        letter in context.letters or letter in context.values or (letter in "ij" and not place)
        for place, letter in enumerate(word)
    )
    is_of_unknowns = set(word) <= context.unknowns and word not in context.unknowns
    if token.tex and not token.upright:
        is_head = word == context.head and not is_spelt_out and not context.identities
        if not is_head or re.match("[ij].$|.[ij]$", word):
            return False
        is_usual = len(word) > 4 or (context.letters.isdisjoint(word) and not is_of_unknowns)
        return cursor.reading.choose(Reason("ways.word_is_name"), Reason("ways.word_is_product"), first=is_usual)
    if word in GREEK_NAMES or word in ("oo", "inf"):
        return True
    if word == context.head and _is_new_name(word, context):
        may_multiply = len(word) == 3 and word.islower() and context.result == "formula" and not context.stars  # mgh
        return not may_multiply or cursor.reading.choose(Reason("ways.word_is_name"), Reason("ways.word_is_product"))
    is_in_chain = set(word) <= context.letters | set("ij")
    is_formula = len(cursor.tokens) == 2 and word != context.head  # the whole side, as in τ = RC = 2*5
    if (is_spelt_out and (is_in_chain or is_formula or not context.stars)) or re.fullmatch("j[A-Z]{1,2}", word):
        return False
    may_multiply = is_spelt_out or (
        len(word) <= 4 and not token.upright and (word != context.head or context.identities) and not word.istitle()
    )
    ways = Reason("ways.word_is_name"), Reason("ways.word_is_product")
    return not may_multiply or cursor.reading.choose(*ways, first=context.stars or not is_of_unknowns)


def _is_pair_of_unknowns(word: str, context: Context) -> bool:
    """The xy of `xy = 6` after `x + y = 5`."""
    letters = set(word)
    is_pair = len(letters) == len(word) == 2 and word.islower() and letters.isdisjoint(context.values)
    return is_pair and (letters <= UNKNOWNS & context.unknowns or letters == context.unknowns)


def _is_new_name(head: str, context: Context) -> bool:
    """`fc = c/(2a)` names a cutoff, while `ab = b*a` has the same letters on both sides."""
    return not context.identities and not set(head) <= context.letters


def index(cursor: Cursor) -> str:
    """What follows an underscore."""
    token = cursor.peek()
    if token.text in MARKS:
        return cursor.next().text + cursor.spell_group()
    if token.kind == "word" and token.tex and token.text not in cue_words("subscript_words"):
        cursor.split()
    text = cursor.spell_group()
    while not token.tex and token.kind != "sign" and cursor.peek().gap == TIGHT:
        following = cursor.peek()
        if following.kind != "number" and not (following.kind == "word" and following.text.islower()):
            break
        text += cursor.next().text
    return GREEK_NAMES.get(text, text)


def label(cursor: Cursor) -> str:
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
    is_sign = text in ("+", "-", "±", "⊥", "∥") and (len(group) > 1 or group[0].tex or not _is_operand(cursor, 2))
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
