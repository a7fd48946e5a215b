"""Users' text in LaTeX: shown, never run, and in characters that every engine can set."""

import re
import unicodedata

from derive.sheets.maths.names import GREEK, greek_word
from derive.sheets.maths.widths import BREAK

_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "[": "{[}",
        "]": "{]}",
        "\xa0": "~",
    }
)
# What the T1 and TS1 encodings hold of Latin-1, Latin Extended and the punctuation, and what T2A holds of Cyrillic.
_LATIN = "\x20-\x7e\n¡-¬®-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰‹›€№™"
_CYRILLIC = "ЁЂЄ-ЋЎ-яёђє-ћўџҐґ"
_FOREIGN = re.compile(f"[^{_LATIN}{_CYRILLIC}]")
_CYRILLIC_RUN = re.compile(f"[{_CYRILLIC}]+(?:[ ,.-]+[{_CYRILLIC}]+)*")
_LONG_WORD = re.compile(r"\S{18}(?=\S{6})")


def escaped(text: str) -> str:
    text = unicodedata.normalize("NFC", re.sub(r"[^\S\xa0]+", " ", text))
    pieces = _LONG_WORD.sub(lambda found: f"{found[0]}\n", text).split("\n")
    return r"\allowbreak{}".join(piece.translate(_ESCAPES).replace("--", "-{}-") for piece in pieces)


def inline(latex: str) -> str:
    """TeX finds the breaks between terms by itself, but not those inside a long number."""
    return latex.replace(rf"\,{BREAK}", "\\,\\allowbreak\n").replace(f" {BREAK}", " ")


def encodable(document: str) -> str:
    """Cyrillic in its own font, and a stand-in for each character that no stock font has."""
    return _CYRILLIC_RUN.sub(lambda run: rf"\textcyrillic{{{run[0]}}}", _FOREIGN.sub(_stand_in, document))


def _stand_in(found: re.Match[str]) -> str:
    if word := greek_word(found[0]):
        return rf"\ensuremath{{{GREEK[word]}}}"
    plain = "".join(each for each in unicodedata.normalize("NFKD", found[0]) if not unicodedata.combining(each))
    if plain and not _FOREIGN.search(plain):
        return plain.translate(_ESCAPES)
    return rf"\mbox{{[U+{ord(found[0]):04X}]}}"
