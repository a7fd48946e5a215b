"""Macros of a preamble that we lack, where all their uses in the document leave one meaning."""

import re
from collections import defaultdict

from derive.documents.definitions import group_end
from derive.notation.vocabulary import GREEK_NAMES, words

_COMMAND = re.compile(r"\\[A-Za-z]+")
_SPACE = r"(?:\s|~|\\[ ,;:!])*"
_END = re.compile(rf"{_SPACE}(?:[=&$]|[.,;](?!\d)|\\\\|\\[\])]|\\(?:end|q?quad|approx|label|tag|nonumber|notag)\b|\Z)")
_LETTER = rf"(?:[A-Za-z]|\\(?:{'|'.join(GREEK_NAMES)})(?![A-Za-z]))"
_VARIABLE = re.compile(rf"\s*(?:\{{\s*{_LETTER}[_'\w]*\s*\}}|{_LETTER}'?)")
_OPEN_INTEGRAL = re.compile(r"\\i+nt(?:(?![^A-Za-z\\]d|\\(?:dd|dif|ud)|[=$&]|\\\\).)*\Z", re.DOTALL)
_BOUNDS = re.compile(r"_\s*\{[^{}=]*=")
_DIFFERENTIAL = re.compile(rf"\\d([a-zAVS]|{'|'.join(GREEK_NAMES)})")
_AFTER_SIGN = re.compile(rf"(?:=|\\approx)[\s&]*{_SPACE}\Z")
_AFTER_NUMBER = re.compile(rf"(?<![\w^{{])\d+([.,]\d+)?{_SPACE}\Z")
_UNIT = rf"{_SPACE}\\(?:unit|si|text|mathrm)\s*\{{"
_RESULT = re.compile(rf"\{{\s*-?\d+(?:[.,]\d+\s*\}}|[^\\]*(?:\\(?:cdot|times)[^\\]*)?{_UNIT})")
_OF_DERIVATIVES = {
    **dict.fromkeys(words(r"\d \rd \der"), r"\mathrm{d}"),
    **dict.fromkeys(words(r"\p \pa \pd \pp \del \dell \prt \ptl \partl"), "∂"),
}
_STYLED = re.compile(r"\\(cal|scr|bb|bf|frak|vec|hat)([A-Za-z])")
_NUMBER_SETS = words(r"\R \Z \Q \RR \NN \ZZ \QQ \CC")
_LONE = re.compile(
    r"""(?<![^\s&$\[])(\\[A-Za-z]+)[\s~&]*+[$=]
      | (?:\$|\\\[|\\\\|\n)[\s&]*+(\\[A-Za-z]+)(?:_(?:\w|\{\w+\})|')[\s~&]*+=""",
    re.VERBOSE,
)
_REACH = 300  # characters


def symbol_macros(text: str) -> frozenset[str]:
    """Those that the document sets alone or gives a value, and never puts before a number."""
    found = {alone or indexed for alone, indexed in _LONE.findall(text)}
    return _NUMBER_SETS | found - set(re.findall(r"(\\[A-Za-z]+) +\d", text))


class Usage:
    """It is asked only about commands that nothing else explains."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._uses: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._meanings: dict[str, str] = {}

    def meaning(self, command: str) -> str:
        """The TeX that it stands for, or nothing."""
        if not self._uses:
            for found in _COMMAND.finditer(self._text):
                self._uses[found[0]].append(found.span())
        if command not in self._meanings:
            self._meanings[command] = self._inferred(command) if self._uses[command] else ""
        return self._meanings[command]

    def _inferred(self, command: str) -> str:
        text, uses = self._text, self._uses[command]
        if styled := _STYLED.fullmatch(command):
            return rf"\{'' if styled[1] in ('vec', 'hat') else 'math'}{styled[1]}{{{styled[2]}}}"
        if command in _OF_DERIVATIVES and self._makes_derivative(command):
            return _OF_DERIVATIVES[command]
        if (named := _DIFFERENTIAL.fullmatch(command)) and any(self._ends_integral(*use) for use in uses):
            return rf"\,\mathrm{{d}}{GREEK_NAMES.get(named[1], named[1])}"
        variables = [_VARIABLE.match(text, end) for _, end in uses]
        ends = [
            self._ends_integral(start, each.end()) for (start, _), each in zip(uses, variables, strict=True) if each
        ]
        if "d" in command.lower() and len(ends) == len(uses) and 2 * sum(ends) >= len(uses):
            return r"\,\mathrm{d}"
        if self._sets_off(uses):
            return r"\boxed"
        numbers = [
            _AFTER_NUMBER.search(text, max(0, start - 30), start) for start, end in uses if _END.match(text, end)
        ]
        if (
            len(numbers) == len(uses) > 1
            and all(numbers)
            and 2 * sum(bool(each and each[1]) for each in numbers) > len(uses)
        ):
            return rf"\text{{ {command[1:]}_ }}"
        return ""

    def _makes_derivative(self, command: str) -> bool:
        sign = rf"\{{\s*{re.escape(command)}(?![A-Za-z])"
        return bool(re.search(rf"frac\s*{sign}[^=$]{{0,40}}?\}}\s*{sign}", self._text))

    def _ends_integral(self, start: int, end: int) -> bool:
        """Whether this stretch closes an integral that has no differential before it."""
        before = _BOUNDS.sub("_{", self._text[max(0, start - _REACH) : start])
        is_last = _END.match(self._text, end) or re.match(r"\s*[-+]", self._text[end : end + 9])
        return bool(is_last and _OPEN_INTEGRAL.search(before))

    def _sets_off(self, uses: list[tuple[int, int]]) -> bool:
        """A function would be worked out. This one only ever holds a last side, and a result at least once."""
        text, results = self._text, []
        for start, end in uses:
            if not (text.startswith("{", end) and _AFTER_SIGN.search(text, max(0, start - 20), start)):
                return False
            stop = group_end(text, end)
            unit = re.compile(_UNIT).match(text, stop)
            if not (unit or _END.match(text, stop)) or re.match(r"[\s&]*=", text[stop : stop + 20]):
                return False
            if result := _RESULT.match(text, end, stop):
                results.append(bool(unit) or not result[0].endswith("}"))
        return any(results) or len(results) > 2
