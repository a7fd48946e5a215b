"""How a unit, or the rest of a number, stands in the text beside a formula."""

import re

from derive.language import cue_words
from derive.notation.grammar.measures import unit_of

# Writers go into maths for one sign of a unit or a number: k$\Omega$, m$^2$, 3$\times$10$^8$.
TIMES = r"\\(?:cdot|times|div|pm)(?![a-z])"
_GLYPH = rf"(?:\{{\}})?\^\s*(?:\{{[^{{}}]*\}}|\\circ|\w)|\\(?:Omega|(?:up)?mu)(?![a-z])|{TIMES}"
GLYPHS = re.compile(rf"(?:(?:\\[,;! ]|[\s~])*(?:{_GLYPH}))+(?:\\[,;! ]|[\s~])*")
ENDS_IN_GLYPH = re.compile(rf"(?:{_GLYPH})$")
ENDS_IN_NUMBER = re.compile(r"(?<![_^\d])\d+\)?$|\^\{?-?\d+\}?$|[a-z}]\{-?[\d.]+\}$|\d(?:[ij]|\\pi)\)?$|^\\mu$")
ENDS_IN_PHASOR = re.compile(r"(?:∠|\\angle)[-−+\d.,{}() ]{1,30}(?:°|\^\{?\\circ\}?)\)?$")
ENDS_IN_SCRIPT = re.compile(r"(?:_|[^\W\d_]\^|_\w\^|_\{\w+\}\^)\{?-?\d+\}?\s*$")  # of a name, so nothing is counted
UNIT_ALONE = re.compile(r"(?:\\[,; ]|[\s~])*(?:\\(?:mathrm|text|si|unit)\{|\{?\\rm |[A-Za-z]{2})[^=]*")
SPACING = re.compile(r"(?:\\[,;: ]|[\s~])+$")
_BEHIND = re.compile(
    r"""(?P<rest> \$\\sqrt | \$?[ ~]?[^\W\d_]+/(?:s|h|min|m)\b )
      | (?:\$\$?|\\[])])? (?:[ ~*{(\[]|\\,|\\(?:rm|textbf|textit|emph)\b|-(?=\w))* (?P<word>[^\W\d_].*)""",
    re.VERBOSE,
)
_COHERENT = re.compile(r"(?:\$|\\\))[ ~]*(?:[VAWNJ]|(?:m|rad)(?:/s(?:²|\^2|\$\^2\$)?)?)(?![\w/$·*^-])")
SMALL_WORDS = cue_words("small_word")


def opens_with_unit(text: str) -> bool:
    """Whether the first word is a unit, and not the start of another formula or sentence."""
    found = re.match(r"[ \t]*([^\W\d_]+)(?![\w'’-]|\s*[=(_≈])", text)
    return bool(found and found[1] not in SMALL_WORDS and unit_of(found[1]))


def leaves_unit_behind(text: str, end: int, *, is_signal: bool) -> bool:
    """Whether a unit, or a part of one, may stand after the formula that ends here, in a form that was not joined.

    A formula in t loses nothing with a unit of the SI that has no prefix.
    """
    if is_signal and _COHERENT.match(text, end):
        return False
    found = _BEHIND.match(text, end, end + 80)
    return bool(found and (found["rest"] or opens_with_unit(found["word"])))
