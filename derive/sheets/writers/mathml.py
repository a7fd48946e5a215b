"""Our LaTeX as the MathML that browsers draw by themselves."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from derive.sheets.maths.amounts import without_siunitx
from derive.sheets.maths.widths import solid

_FUNCTION = re.compile(r"(arc|ar)?(sin|cos|tan|cot|sec|csc)h?|ln|log|exp|arg|Re|Im|sgn|min|max|lim|atan2|mod")
_SIGNS = set("+−±")
_OPENERS = set("([{|=<>≤≥≈≠,→∠")
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "munderover")
_TALL = ("mfrac", "mtable", "msqrt", "mroot", "munderover")
# What the converter does not know, or sets otherwise than TeX.
_RESPELT = {
    r"\^\{\\circ\}": r"\\text{°}",
    r"\{,\}": ".",
    r"\\mathrm(\{[A-Za-z]\})": r"\\text\1",
    r"\\(arg|coth|sech|csch)(?![a-z])": r"\\operatorname{\1}",
    r"\\bmod": r"\\;\\text{mod}\\;",
    r"\\\\\[2ex\]": r"\\\\",
    r"\^\{\*\}": r"^{\\ast}",
}


@lru_cache(maxsize=4096)
def mathml(latex: str, *, display: bool = False, continues: bool = False) -> str:
    """One `<math>` element. If it `continues` another, a leading sign is an operator with space around it."""
    source = without_siunitx(solid(latex))
    for pattern, spelling in _RESPELT.items():
        source = re.sub(pattern, spelling, source)
    root = convert_to_element(source)
    root.attrib = {"displaystyle": "true"} if display else {}
    if continues:
        root[0].insert(0, Element("mi"))
    _mend(root, comma="{,}" in latex)
    return tostring(root, encoding="unicode", short_empty_elements=False)


def _mend(element: Element, comma: bool) -> None:
    """Browsers have only MathML Core, which knows neither `menclose` nor TeX's rules of spacing."""
    # The converter leaves character references in the text. They are escaped again when the tree is written.
    text = element.text = html.unescape(element.text or "")
    if element.tag == "menclose":
        element.tag, element.attrib = "mrow", {"class": "boxed"}
    elif element.tag == "mn" and comma:
        element.text = text.replace(".", ",")
    elif element.tag == "mi" and re.fullmatch("[Α-Ω]", text):
        element.set("mathvariant", "normal")
    elif (element.tag == "mo" and text in ("/", "∠", "*", "∗")) or (
        element.tag == "mo" and text == "|" and "fence" not in element.attrib
    ):
        element.attrib |= {"lspace": "0", "rspace": "0", "stretchy": "false"}
    elif element.tag == "mo" and _FUNCTION.fullmatch(text):
        element.tag, element.attrib = "mi", {}
    for child in element:
        _mend(child, comma)
    if element.tag in _SCRIPTED:
        _mend_scripts(element)
    if element.tag == "mrow" and not any(each.tag in _TALL for each in element.iter()):
        for bracket in element.findall("mo[@fence]"):  # One that may grow takes the width of its largest size.
            bracket.set("stretchy", "false")
    if element.tag in ("mrow", "mtd"):
        element[:] = _spaced(list(element))


def _mend_scripts(element: Element) -> None:
    base, *scripts = element
    for sign in (each for script in scripts for each in script.iter("mo")):
        sign.attrib |= {"lspace": "0", "rspace": "0"}
    if base.text in ("lim", "∑", "∏"):
        element.tag = {"msub": "munder", "msubsup": "munderover"}.get(element.tag, element.tag)
    elif element.tag != "msub" and scripts[-1].text in ("′", "″"):  # The font's prime is raised already.
        primed = Element("mrow")
        primed[:] = base, scripts[-1]
        element.tag = "msub" if scripts[:-1] else "mrow"
        element[:] = primed, *scripts[:-1]


def _spaced(row: list[Element]) -> list[Element]:
    spaced: list[Element] = []
    for before, child in zip([None, *row], row, strict=False):
        opens = before is None or (before.tag == "mo" and before.text in _OPENERS and before.get("form") != "postfix")
        if child.tag == "mo" and child.text in _SIGNS and opens:
            child.set("form", "prefix")
        if before is not None and _needs_space(before, child):
            spaced.append(Element("mspace", width="0.167em"))
        spaced.append(child)
    return spaced


def _needs_space(before: Element, after: Element) -> bool:
    """A function's name stands apart from its neighbours, but not from a sign or its own bracket."""
    if "mspace" in (before.tag, after.tag):
        return False
    if _is_function(before):
        return after.tag != "mo" and after.get("fence") is None and not (len(after) and after[0].get("fence"))
    return _is_function(after) and (before.tag != "mo" or before.text == ")")


def _is_function(element: Element) -> bool:
    name = element[0] if element.tag in _SCRIPTED else element
    return name.tag == "mi" and bool(_FUNCTION.fullmatch(name.text or ""))
