"""Plain prose, with the names and short formulas in it picked out to be set as mathematics."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

from derive.language import Reason, cue_pattern, cue_words
from derive.quantities.units import lookup
from derive.sheets.maths.amounts import J, unit_latex
from derive.sheets.maths.names import GREEK, greek_word, name_latex


@dataclass(frozen=True)
class Math:
    """LaTeX that we printed. Every other part of a `Prose` is the user's text or a phrase of ours, and is escaped."""

    latex: str


Prose = tuple[str | Math | Reason, ...]
Setting = Literal["text", "title", "label"]

_COMMANDS = (
    r"· \cdot ⋅ \cdot × \times ÷ \div ± \pm ∓ \mp ≈ \approx ≅ \cong ≡ \equiv ∼ \sim ∝ \propto ≠ \ne != \ne "
    r"≤ \le <= \le ≥ \ge >= \ge ≪ \ll << \ll ≫ \gg >> \gg → \to ← \leftarrow ⇒ \Rightarrow ⇔ \Leftrightarrow "
    r"∈ \in ∥ \parallel ⊥ \perp * \, "
)
_SIGNS = dict(re.findall(r"(\S+) (\S+) ", _COMMANDS))
_SIGNS |= {sign: sign for sign in "=<>+-/()|"} | {"−": "-"}
_ALONE = {"∞": r"\infty", "∂": r"\partial", "∇": r"\nabla", "√": r"\surd", "∠": r"\angle", "∫": r"\int", "ℓ": r"\ell"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉′", "0123456789'") | {ord("″"): "''"}
_LETTER = r"[^\W\d_⁰¹²³⁴-⁹₀-₉½¼¾]"
_TOKEN = re.compile(
    rf"(?P<word>{_LETTER}(?:{_LETTER}|[0-9₀-₉]|_(?=[^\W_]))*(?:[′″]|'+(?!\w))?)|(?P<number>[0-9]+(?:\.[0-9]+)?)"
    r"|(?P<power>[⁰¹²³⁴-⁹⁻]+|(?:\^|\*\*)-?[0-9]+)|(?P<space>\s+)|(?P<other>[<>!]=|<<|>>|.)",
    re.DOTALL,
)
_FUNCTIONS = {"sin", "cos", "tan", "cot", "sec", "sinh", "cosh", "tanh", "coth", "ln", "log", "exp", "arg"}
_FUNCTIONS |= {"arcsin", "arccos", "arctan"}
_LONGEST = 60


@dataclass
class _Token:
    text: str
    kind: str
    latex: str = ""


def prose(text: str, symbols: Mapping[str, str] | None = None, setting: Setting = "text") -> Prose:
    """`symbols` are the names in use, with their LaTeX.

    In a figure's label every single letter is a symbol. In a title no Latin name is, unless it is in use.
    """
    text = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    tokens = [_classify(found, symbols or {}, setting) for found in _TOKEN.finditer(text)]
    parts: list[str | Math] = []
    at = 0
    while at < len(tokens):
        end = _formula_end(tokens, at)
        part = Math(_latex(tokens[at:end])) if end > at else _lone(tokens[at])
        if parts and isinstance(part, str) and isinstance(parts[-1], str):
            parts[-1] += part
        else:
            parts.append(part)
        at = max(end, at + 1)
    return tuple(parts)


def _classify(found: re.Match[str], symbols: Mapping[str, str], setting: Setting) -> _Token:
    text, kind = found[0], found.lastgroup or ""
    before, after = found.string[: found.start()], found.string[found.end() :]
    if kind == "word":
        if text in _FUNCTIONS:
            return _Token(text, "function", f"\\{text}")
        if latex := _symbol(text.translate(_LOWERED), before, after, symbols, setting):
            return _Token(text, "symbol", latex)
        is_letter = len(text) == 1 and text.isascii() and not re.search(r"\d $", before)
        return _Token(text, "letter", J if text == "j" else text) if is_letter else _Token(text, "text")
    if kind == "power":
        return _Token(text, kind, f"^{{{text.translate(_RAISED).lstrip('^*')}}}")
    if text == "'" and before[-1:].isalpha():
        return _Token("’", "text")
    if kind == "space" and before[-1:].isdigit() and (unit := re.match(r"[A-Za-z]{1,3}\b", after)) and lookup(unit[0]):
        return _Token("\N{NO-BREAK SPACE}", kind)
    if text in _ALONE:
        return _Token(text, "symbol", _ALONE[text])
    if text in _SIGNS and not (text == "-" and before[-1:].isalnum() and re.match(r"[^\W\d_]{2}", after)):
        return _Token(text, text if text in "()|" else "sign", _SIGNS[text])
    return _Token(text, kind, text if kind == "number" else "")


def _symbol(word: str, before: str, after: str, symbols: Mapping[str, str], setting: Setting) -> str:
    """The LaTeX of a word that is a symbol; empty for any other word."""
    if len(word) > 30 or before.endswith("\\") or (before.endswith("'") and before[-2:-1].isalpha()):
        return ""
    is_ohms = re.fullmatch("[mkMG]?[\u03a9\u2126]", word) and (re.search(r"\d ?$", before) or word not in symbols)
    if is_ohms or re.fullmatch("[µμ][mFHsAVWS]", word):
        return unit_latex(word)
    if len(word) == 1 and word.isascii():
        return symbols.get(word, word) if _is_variable(word, before, after, symbols, setting) else ""
    is_word = word.isalpha() and word.islower() and len(word) > 2 and word not in GREEK
    if word in symbols and (not is_word or word in ("swr", "vswr")) and word not in cue_words("words_like_symbols"):
        return symbols[word]
    if word[0] == "j" and (word[1:] in symbols or re.fullmatch(r"[bxBX](_\w+)?", word[1:])):
        return f"{J} {symbols.get(word[1:]) or name_latex(word[1:])}"
    is_inside = re.search(r"(= |\w\()$", before) or after.startswith("/")
    if len(word) == 2 and is_inside and all(each in symbols for each in word) and not lookup(word):
        return " ".join(symbols[each] for each in word)
    head = word.split("_")[0].rstrip("0123456789'")
    if head in GREEK and (head != word or setting == "label" or word in ("pi", "lam", "omega")):
        return name_latex(word)
    is_indexed = (head != word and len(head) == 1) or ("_" in word and re.fullmatch("[A-Zfk][a-z]", head))
    if re.fullmatch(r"(TEM?|TM|LS[EM]|HE|EH)_?[\dmnp]+", word) or (is_indexed and setting != "title"):
        return name_latex(word)
    letters = re.findall(r".(?:_[^\W_]+|\d+)?'*", word)
    if (
        any(map(greek_word, word))
        and len(letters) <= 4
        and all(each[0].isascii() or greek_word(each[0]) for each in letters)
    ):
        return " ".join(J if each == "j" else name_latex(each) for each in letters)  # A product such as jβl.
    return ""


def _is_variable(letter: str, before: str, after: str, symbols: Mapping[str, str], setting: Setting) -> bool:
    """Whether a letter on its own is a symbol rather than a unit, a word or the mark of an item."""
    if re.search(r"\d $|\d [A-Za-z]+/$|\w\.$", before) or re.match(r"\.\w", after):
        return False
    if setting != "label" and re.search(r"(^| )\($", before) and after.startswith(")"):
        return False
    words, (precedes, follows) = cue_words("one_letter_words"), _neighbours_of_a_symbol()
    may_be_word = letter in words or (letter.lower() in words and before[-2:] in ("", ". "))
    if may_be_word and not (follows.match(after) or precedes.search(before)):
        return False
    is_lone = letter.islower() and letter not in "ej" and not may_be_word and re.search(r"[ \d]$", before)
    is_known = any(name == letter or re.match(rf"{letter}[_\d]", name) for name in symbols)
    has_ending = after.startswith(tuple(cue_words("endings_of_a_symbol")))
    return bool(is_known or setting == "label" or has_ending or (is_lone and setting == "text"))


@cache
def _neighbours_of_a_symbol() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """What stands before a letter, and after it, only where a word of one letter could not stand."""
    before, after = cue_pattern("words_before_a_symbol"), cue_pattern("words_after_a_symbol")
    return re.compile(f"{before} $"), re.compile(rf"\s*($|[,.;:)/*=<>+≈≤≥²×]|- )|\s+{after}\b")


def _formula_end(tokens: list[_Token], start: int) -> int:
    """Where the longest whole formula that begins at `start` ends. It must hold a symbol."""
    end, depth, bars = start, 0, 0
    wants_operand, has_symbol = True, False
    for at in range(start, min(len(tokens), start + _LONGEST)):
        token, spaced = tokens[at], at > start and tokens[at - 1].kind == "space"
        if token.kind == "space" and at > start:
            continue
        opens = token.kind == "(" or (token.kind == "|" and not bars)
        if opens or token.kind in ("symbol", "letter", "number", "function"):
            is_unit = token.latex.startswith(r"\si{")
            if not wants_operand and spaced and token.kind != "function" and not is_unit and not depth:
                break
            depth, bars = depth + (token.kind == "("), bars + (token.kind == "|")
            wants_operand = opens or token.kind == "function"
            has_symbol |= token.kind == "symbol"
        elif token.kind == "sign" and (not wants_operand or (token.text in "-−±∓+" and _is_tight(tokens, at))):
            wants_operand = True
        elif not wants_operand and (token.kind in ("power", "|") or (token.kind == ")" and depth)):
            depth, bars = depth - (token.kind == ")"), bars - (token.kind == "|")
        else:
            break
        if has_symbol and not (wants_operand or depth or bars):
            end = at + 1
    return end


def _is_tight(tokens: list[_Token], at: int) -> bool:
    """Whether a sign belongs to what follows it, and is no hyphen."""
    follows_word = at > 0 and tokens[at - 1].kind == "text"
    return not follows_word and at + 1 < len(tokens) and tokens[at + 1].kind != "space"


def _latex(tokens: list[_Token]) -> str:
    text = " ".join(token.latex for token in tokens if token.latex)
    text = re.sub(r"(\^\{[-\d]+\}) (?=\^)", r"\1{}", text)
    text = re.sub(r"\\, (?=\d)", r"\\cdot ", text)
    text = re.sub(r"\\surd (?:\( ([^()]*) \)|(\\?\w+(?:_\{\w+\})?)(?= |$))", r"\\sqrt{\1\2}", text)
    return re.sub(r"(?<=\d) (?=\\si\{)", r"\\,", text)


def _lone(token: _Token) -> str | Math:
    """Signs that the fonts of text lack are still set as mathematics."""
    if not token.text.isascii() and token.kind in ("sign", "power"):
        return Math("{}" * (token.kind == "power") + (token.latex if token.kind == "power" else f"{{{token.latex}}}"))
    return token.text
