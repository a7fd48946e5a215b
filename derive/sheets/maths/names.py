"""Plain names as an engineer writes them: `eps_r`, `Z0e`, `fc_TE10`, `Gamma_abs`, `tan_delta`."""

import re
import unicodedata
from collections.abc import Mapping

_SMALL = "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon chi psi omega"
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = {
    **{word: f"\\{word}" for word in f"{_SMALL} {_CAPITAL} varepsilon varphi vartheta ell hbar".split()},
    "eps": r"\varepsilon",
    "epsilon": r"\varepsilon",
    "phi": r"\varphi",
    "lam": r"\lambda",
    "lamda": r"\lambda",
    "Lam": r"\Lambda",
}
_ACRONYMS = {"swr", "vswr", "snr", "emf", "rms"}
_FUNCTIONS = ("sin", "cos", "tan", "cot", "sec", "sinh", "cosh", "tanh")
_MODULUS = ("abs", "mag")
_ACCENTS = ("dot", "ddot", "hat")
# After `delta_` these name a difference, as in Δf. Other letters are subscripts, as in the skin depth δ_s.
_DIFFERENCE = re.compile(r"([fhlnrtuvwxyzA-Z]|omega|theta|phi|beta|lam|eps)\d*")
_HEAD = re.compile(rf"({'|'.join(sorted(GREEK, key=len, reverse=True))}|[^\W\d_])(\d\w*|[A-Z]\d*|)")
_LETTER_PAIR = re.compile(r"([A-Zfk])([a-z]\d*)")
_MODE = re.compile(r"(TEM|TE|TM|LSE|LSM|HE|EH)([\dmnp]*)")


def greek_word(letter: str) -> str:
    """`λ` as `lambda`; empty for a character that is no Greek letter of mathematics."""
    name = unicodedata.name(unicodedata.normalize("NFKC", letter)[0], "").split()
    if name[:1] != ["GREEK"] or len(name) != 4:
        return ""
    word = name[-1].capitalize() if name[1] == "CAPITAL" else name[-1].lower()
    return word if word in GREEK else ""


def name_latex(name: str) -> str:
    """The symbol for a name. Whatever the name holds, only letters and digits of it reach the page."""
    stem = name.rstrip("'")
    words = re.findall(r"[^\W_]+", stem) or ["x"]
    symbol = _compound(words)
    primes = "'" * (len(name) - len(stem))
    return symbol.replace("_", f"{primes}_", 1) if "_" in symbol else symbol + primes


def is_compound(symbol: str) -> bool:
    """Whether a symbol such as tan δ, Δf or l/λ needs brackets to take a power."""
    return "/" in symbol or bool(re.match(rf"\\(Delta|{'|'.join(_FUNCTIONS)}) ", symbol))


def is_wordy(name: str) -> bool:
    """Whether a name is a word, such as `bandwidth`, rather than a symbol."""
    return _is_word(name.split("_")[0]) and not is_compound(name_latex(name))


def distinct_symbols(units: Mapping[str, str]) -> dict[str, str]:
    """A symbol for each name, given with its unit. Of two that would look alike, the later is spelt out."""
    symbols: dict[str, str] = {}
    for name, unit in units.items():
        # RL is a load resistance in ohms and a return loss in decibels.
        symbol = _upright(name) if unit == "dB" and re.fullmatch("[A-Z]L", name) else name_latex(name)
        symbols[name] = _spelt(name) if symbol in symbols.values() else symbol
    return symbols


def _spelt(name: str) -> str:
    return r"\mathit{" + r"\_".join(_letters(word) for word in re.findall(r"[^\W_]+", name)) + "}"


def _compound(words: list[str]) -> str:
    first, *rest = words
    if "over" in words[1:-1]:
        at = words.index("over", 1)
        return f"{_compound(words[:at])}/{_compound(words[at + 1 :])}"
    if rest[-1:] == ["lam"] and re.fullmatch(r"[dlxz]\d*", first):
        return rf"{_compound(words[:-1])}/\lambda"
    if rest and first in _FUNCTIONS:
        return f"\\{first} {_compound(rest)}"
    if rest and (first == "Delta" or (first == "delta" and _DIFFERENCE.fullmatch(rest[0]))) and rest[0][0].isalpha():
        return rf"\Delta {_compound(rest)}"
    for at, word in enumerate(words):
        if at and word in _MODULUS:
            return _indexed(rf"\left|{_compound(words[:at])}\right|", words[at + 1 :])
    head, index = _split(first)
    if accent := next((word for word in rest if word in _ACCENTS), None):
        rest.remove(accent)
        head = rf"\{accent}{{{head}}}"
    if _is_word(first) and not index and rest and _is_word(rest[0]) and rest[0] != "approx" and len(rest[0]) > 3:
        return _indexed(rf"\mathrm{{{_letters(first)}\ {_letters(rest[0])}}}", rest[1:])
    return _indexed(head, [*index, *rest])


def _is_word(text: str) -> bool:
    return len(text) > 2 and text.isalpha() and text.islower() and text not in GREEK and text not in _ACRONYMS


def _split(word: str) -> tuple[str, list[str]]:
    """The letter that a word begins with, and the subscript that was run into it."""
    if word.lower() in _ACRONYMS:
        return _upright(word.upper()), []
    if word in GREEK:
        return GREEK[word], []
    if found := _MODE.fullmatch(word):
        return _upright(found[1]), [found[2]] if found[2] else []
    if re.fullmatch("d[A-Za-z]", word):
        return rf"\mathit{{{word}}}", []
    if found := _HEAD.fullmatch(word) or _LETTER_PAIR.fullmatch(word):
        return _letter(found[1]), [found[2]] if found[2] else []
    if found := re.fullmatch(r"(\D+)(\d+)", word):
        return _split(found[1])[0] if found[1].lower() in _ACRONYMS else _upright(found[1]), [found[2]]
    return _upright(word), []


def _indexed(head: str, words: list[str]) -> str:
    text = ""
    for before, word in zip(["", *words], words, strict=False):
        # T_1 reads as T1, but two numbers or two words need their comma.
        joined = not before or (len(before) == 1 and before.isalpha() and word.isdigit())
        text += ("" if joined else ",") + _subscript(word)
    return f"{head}_{{{text}}}" if text else head


def _subscript(word: str) -> str:
    if word.isdigit() and word.isascii():
        return word
    if word in GREEK or len(word) == 1:
        return _letter(word)
    if (mode := _MODE.fullmatch(word)) and mode[2]:
        return _upright(mode[1]) + mode[2]
    if re.fullmatch(r"[0-9]*[A-Za-z][0-9]*|[0-9mnp]+|ij|[xyz]{2}", word):
        return word
    return _upright(word)


def _letter(text: str) -> str:
    if word := text if text in GREEK else greek_word(text):
        return GREEK[word]
    return _letters(text)


def _upright(word: str) -> str:
    return rf"\mathrm{{{_letters(word)}}}"


def _letters(word: str) -> str:
    def foreign(found: re.Match[str]) -> str:
        return f"{GREEK[greek]} " if (greek := greek_word(found[0][0])) else rf"\text{{{found[0]}}}"

    return re.sub(r"[а-яёА-ЯЁ]+|[^\x00-\x7f]", foreign, word)
