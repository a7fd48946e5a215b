"""Whether the words around a formula say that its writer does not mean it as a plain equality."""

import re
from fractions import Fraction
from functools import cache

from derive.language import cue_pattern

CROSSES = "✗✘❌❎↯⚡"
_SIGN = r"[=≈]|\\approx"
_CLOSERS = r"(?:[\s$,.;:!*_(){}\]—–&⇒→-]|\\end\{\w+\*?\}|\\[A-Za-z]+|\\\W)*+"
_OPENERS = r"[\s$*_\"“«„(\[\\]*$"
_QUERIED = re.compile(rf"\?=|=\?(?=\s*[\w(\\])|≟|\\(?:overset|stackrel)\s*\{{?\?|\\lightning|[{CROSSES}]")
_OPERATION = re.compile(r"[-+*×·⋅÷/^−]|\\(?:cdot|times|div|[dt]?frac)")
_DIVISION = re.compile(r"[/÷:]|\\(?:div|[dt]?frac)")
_NAME = re.compile(r"[\s&]*(?:\\?[^\W\d_]\w*)(?:_\{[^{}]*\})?[\s&]*")
_PI = re.compile(r"\s*(?:π|\\?pi)\s*=\s*(?:22\s*/\s*7|\\[dt]?frac\{22\}\{7\}|3(?:[.,]\d+)?)\s*")
_CLOCK = re.compile(
    r"(?i)(?<![\d.])(?:1[0-2]|[1-9])(?::[0-5]\d)? ?[ap]\.?m\b.*=.*\b(?:h|hours?|hrs?|min\w*|[ap]\.?m)\b"
)
_YEARS = re.compile(r"((?:1[5-9]|20)\d\d)\s?[-–]\s?((?:1[5-9]|20)\d\d)\s*=\s*(\d+)\b[^=]*")


@cache
def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


def _says(pattern: str, text: str) -> bool:
    return bool(_words(rf"\b{pattern}(?!\w)").search(text))


def is_rejected(before: str, formula: str, after: str) -> bool:
    """`before` is the sentence up to the formula, and `after` the text from its end on."""
    return bool(
        _QUERIED.search(formula)
        or _words(rf"[{CROSSES}]{_OPENERS}").search(before)
        or _words(rf"[ \t$,.(\]\\)]*[{CROSSES}](?![ \t]*[\w$])").match(after)
        or _is_disowned(before)
        or _is_denied(after)
        or any(_is_denied(remark) for remark in re.findall(r"\\text\w*\s*\{([^{}]*)\}[^=]*$", formula))
        or _is_supposed(before, formula, after)
    )


def _is_disowned(before: str) -> bool:
    """As in "a common mistake is to write …" and "Wrong: …", unless the words have turned to what is right."""
    clause = _words(rf"\b{cue_pattern('correcting')}\b").split(before)[-1]
    label = _words(rf"(?:^|\n)\W*{cue_pattern('false')}[*_]*\s*:{_OPENERS}")
    return _says(cue_pattern("disowning"), clause) or bool(label.search(clause))


def _is_denied(after: str) -> bool:
    """As in "…, which is absurd" and "…. Contradiction!". A word such as "wrong" must end its clause."""
    lead = rf"{_CLOSERS}(?:{cue_pattern('before_denial')}[\s,*_]+){{0,6}}"
    ending = rf"[*_]*(?:[ \t]*(?:[.,;!)\n—–]|$)|\s+{cue_pattern('connective')}\b)"
    denial = _words(rf"{lead}(?:{cue_pattern('contradiction')}(?!\w)|{cue_pattern('false')}{ending})").match(after)
    return bool(denial)


def _is_supposed(before: str, formula: str, after: str) -> bool:
    """A lone equation that is itself the supposition or the question. What is worked out from it is not."""
    left, *others = re.split(_SIGN, formula)
    if len(others) != 1 or _NAME.fullmatch(left):
        return False
    is_asked = bool(_words(r"[$\\)\] ]*\?").match(after))
    return is_asked or bool(_words(rf"\b{cue_pattern('hypothesis')}[,:]?{_OPENERS}").search(before))


def is_rounded_on_purpose(before: str, formula: str, after: str) -> bool:
    said = f"{before} {formula} {_rest_of_sentence(after)}"
    is_count = _DIVISION.search(formula) and re.search(r"(?:[=≈]|\\approx)\s*\d+[^\d=]*$", formula)
    return _says(cue_pattern("rounding"), said) or bool(is_count and _says(cue_pattern("whole_count"), said))


def is_convention(before: str, formula: str, after: str) -> bool:
    """A scale, an agreed π, a span of time, an unsaid rate, or an arithmetic of another kind."""
    said = f"{before} {_rest_of_sentence(after)}"
    if years := _YEARS.fullmatch(formula):
        return int(years[2]) - int(years[1]) in (int(years[3]), int(years[3]) - 1)
    if _CLOCK.search(formula) or _leaves_rate_unsaid(formula):
        return True
    if _PI.fullmatch(formula):
        return _says(cue_pattern("agreeing"), said)
    if _says(cue_pattern("scale"), said) and len(re.findall(_SIGN, formula)) == 1:
        return not _OPERATION.search(re.sub(r"(?<=[^\W\d])/(?=[^\W\d])", "", formula))
    if _says(cue_pattern("boolean"), said) and not re.search("[2-9]", formula):
        return True
    return _says(cue_pattern("other_arithmetic"), said) and not re.search(r"\d\.\d", formula)


def _leaves_rate_unsaid(formula: str) -> bool:
    """In "5 days * 8 hours = 40 hours" the hours are those of each day. The bare numbers must still be right."""
    measure = rf"(\d[\d,]*(?:\.\d+)?)\s*({cue_pattern('everyday_units')})\b\s*"
    found = _words(rf"(?:[^=\d]*=)?\s*{measure}([*x×·/÷])\s*{measure}=\s*{measure}").fullmatch(formula)
    if not found:
        return False
    first, second, result = (Fraction(found[group].replace(",", "")) for group in (1, 4, 6))
    unit, other, of_result = (found[group].lower().removesuffix("s") for group in (2, 5, 7))
    if found[3] in "/÷":
        return first == result * second and (of_result == unit) != (other == unit)
    return first * second == result and unit != other and of_result in (unit, other)


def _rest_of_sentence(after: str) -> str:
    """Words that lead to a further equation belong to that one."""
    rest = re.split(r"[.!?;](?:\s|$)|\n\s*\n|\n(?=\W*[A-Z\d])", after)[0]
    clauses = re.split(_SIGN, rest)
    return rest if len(clauses) == 1 else clauses[0].rpartition(",")[0]
