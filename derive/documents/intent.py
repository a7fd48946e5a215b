"""Whether the words around a formula say that its writer does not mean it as a plain equality."""

import re
from fractions import Fraction
from functools import cache

from derive.language import cue_pattern, cue_words, pattern_of

_CROSSES = "✗✘❌❎↯"
_SIGN = r"[=≈]|\\approx"
_CLOSERS = r"(?:(?!\n[-*][ ])[\s$,.;:!*_(){}\]\"”»—–&⇒→-]|\\end\{\w+\*?\}|\\[A-Za-z]+|\\\W)*+"
_OPENERS = r"[\s$*_\"“«„(\[\\]*$"
_QUERIED = re.compile(rf"\?=|=\?(?=\s*[\w(\\])|≟|\\(?:overset|stackrel)\s*\{{?\?|\\lightning|[{_CROSSES}]")
_OPERATION = re.compile(r"[-+*×·⋅÷/^−]|\\(?:cdot|times|div|[dt]?frac)")
_DIVISION = re.compile(r"[/÷:]|\\(?:div|[dt]?frac)")
_ROUND = re.compile(rf"(?:{_SIGN})\D*(?:[\d,]*[05]|[\d,]+\.(?:[27]?5|\d*0))(?![\d.,]*\d)[^=]*$")
_NAME = re.compile(r"[\s&]*(?:\\?[^\W\d_]\w*)(?:_\{[^{}]*\})?[\s&]*")
_PI = re.compile(r"\s*(?:π|\\?pi)\s*=\s*(?:22\s*/\s*7|\\[dt]?frac\{22\}\{7\}|3(?:[.,]\d+)?)\s*")
_CLOCK = re.compile(
    r"(?i)(?<![\d.])(?:1[0-2]|[1-9])(?::[0-5]\d)? ?[ap]\.?m\b.*=.*\b(?:h|hours?|hrs?|min\w*|[ap]\.?m)\b"
)
_PRINCIPAL = re.compile(r"(?i:\b(?:p\W{0,4}v|v\W{0,4}p)|(?-i:\bP))[\s.}$]*(?:(?:\\[!,; ]|\\left|[(\[])\s*)*(?:\\int|∫)")
_SPAN = re.compile(r"(\d{1,4})\s?[-–]\s?(\d{1,4})\s*=\s*(\d{1,4})\b[^=]*")
_MEASURE = re.compile(r"[^\w-]*\d[\d.,]*(?:(?!\\(?:cdot|times|div|[dt]?frac))[^-+*×·÷^\d])*")


@cache
def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


@cache
def _stems(words: frozenset[str]) -> frozenset[str]:
    return frozenset(max(word.lower().replace("*", "").split(), key=len) for word in words)


def _may_say(words: frozenset[str], text: str) -> bool:
    """A quick test that spares most documents the building of a large pattern."""
    return any(map(text.lower().__contains__, _stems(words)))


def _says(words: frozenset[str], text: str) -> bool:
    return _may_say(words, text) and bool(_words(rf"\b{pattern_of(words)}(?!\w)").search(text))


def is_rejected(before: str, formula: str, after: str) -> bool:
    """`before` is the sentence up to the formula, and `after` the text from its end on."""
    return bool(
        _QUERIED.search(formula)
        or _words(rf"(?:\n[ \t>*-]*[{_CROSSES}]\s*|[{_CROSSES}])[ \t$*_(\[\\]*\Z").search(before)
        or _words(rf"[ \t$,.(\]\\)]*[{_CROSSES}](?![ \t]*[\w$])").match(after)
        or _is_disowned(before)
        or (_is_denied(after) and not _is_evaluation(formula))
        or any(_is_denied(remark) for remark in re.findall(r"\\text\w*\s*\{([^{}]*)\}[^=]*$", formula))
        or _is_supposed(before, formula, after)
    )


def _is_disowned(before: str) -> bool:
    """As in "a common mistake is to write …" and "Wrong: …", unless the words have turned to what is right."""
    if not _may_say(cue_words("disowning"), before) and not _may_say(cue_words("false"), before):
        return False
    clause = _words(rf"\b{cue_pattern('correcting')}\b").split(before)[-1]
    label = _words(rf"(?:^|\n)\W*{cue_pattern('false')}[*_]*\s*:{_OPENERS}")
    return _says(cue_words("disowning"), clause) or bool(label.search(clause))


def _is_denied(after: str) -> bool:
    """As in "…, which is absurd" and "…. Contradiction!". A word such as "wrong" must end its clause."""
    if not _may_say(cue_words("contradiction"), after) and not _may_say(cue_words("false"), after):
        return False
    lead = rf"{_CLOSERS}(?:{cue_pattern('before_denial')}[\s,*_]+){{0,6}}"
    ending = rf"[*_]*(?:[ \t]*(?:[.,;!)\n—–]|$)|\s+{cue_pattern('connective')}\b)"
    denial = _words(rf"{lead}(?:{cue_pattern('contradiction')}(?!\w)|{cue_pattern('false')}{ending})").match(after)
    return bool(denial)


def _is_evaluation(formula: str) -> bool:
    """In "D = 4 - 12 = -8, so there is no solution" the value is denied, and not the arithmetic that gives it."""
    statement = re.split(r"⇒|=>|\\(?:Rightarrow|implies)|\\\\(?!\s*&?\s*=)(?=.*=)", formula, flags=re.DOTALL)[-1]
    first, *others = re.split(_SIGN, statement)
    if others and re.search(r"[<>≤≥≠]|\\(?:[lgn]eq?|[lg]t)\b", others[-1]):
        return True
    return bool(len(others) > 1 and _has_letters(first) and _OPERATION.search(others[-2].strip(" &-−")))


def _has_letters(side: str) -> bool:
    return bool(re.search(r"[^\W\d_]", re.sub(r"\\(?:cdot|times|[dt]?frac|sqrt|left|right)", "", side)))


def _is_supposed(before: str, formula: str, after: str) -> bool:
    """A lone equation that is itself the supposition or the question. A datum is none, nor what follows."""
    left, *others = re.split(rf"{_SIGN}|≡|\\equiv", formula)
    if len(others) != 1 or _NAME.fullmatch(left) or (_has_letters(left) and _MEASURE.fullmatch(others[0])):
        return False
    is_asked = bool(_words(r"[$\\)\] ]*\?").match(after))
    if not _OPERATION.search(formula) and _says(cue_words("unreal"), before[-40:]):
        return True
    if is_asked or not _may_say(cue_words("hypothesis"), before[-40:]):
        return is_asked
    return bool(_words(rf"\b{cue_pattern('hypothesis')}[,:]?{_OPENERS}").search(before))


def is_rounded_on_purpose(before: str, formula: str, after: str) -> bool:
    said = f"{before} {formula} {_rest_of_sentence(after)}"
    is_count = _DIVISION.search(formula) and re.search(r"(?:[=≈]|\\approx)\s*\d+[^\d=]*$", formula)
    is_round = is_count or _ROUND.search(formula)
    return bool(
        _says(cue_words("rounding"), said)
        or (is_round and _says(cue_words("rounding_off"), said))
        or (is_count and _says(cue_words("whole_count"), said))
    )


def is_convention(before: str, formula: str, after: str) -> bool:
    """A scale, an agreed π, a span of time, an unsaid rate, or an arithmetic of another kind."""
    said = f"{before} {_rest_of_sentence(after)}"
    sides = re.split(_SIGN, formula)
    if (span := _SPAN.fullmatch(formula)) and int(span[2]) - int(span[1]) in (int(span[3]), int(span[3]) - 1):
        return 1500 <= int(span[1]) <= 2100 or _says(cue_words("span"), before[-15:])
    if _CLOCK.search(formula) or _leaves_rate_unsaid(formula):
        return True
    if _PI.fullmatch(formula):
        return _says(cue_words("agreeing"), said)
    if len(sides) == 2 and all(map(_MEASURE.fullmatch, sides)):
        is_exchange = len(set(re.findall("[$€£¥₽₹]", before[-1:] + formula))) == 2
        if is_exchange or _says(cue_words("scale"), said) or _says(cue_words("let"), before[-8:]):
            return True
    if not re.search("[2-9]", formula) and _says(cue_words("boolean"), said):
        return True
    has_base = _may_say(cue_words("before_base"), said) and _words(rf"{cue_pattern('before_base')}\W+\d").search(said)
    return bool(has_base or _says(cue_words("other_arithmetic"), said)) and not re.search(r"\d\.\d", formula)


def is_regularised(before: str, formula: str, after: str) -> bool:
    """A principal value, or a sum in the sense of Cesàro or Abel."""
    said = f"{before} {formula} {_rest_of_sentence(after)}"
    return bool(_PRINCIPAL.search(said)) or _says(cue_words("regularising"), said)


def is_one_sided(before: str, formula: str, after: str) -> bool:
    return "lim" in formula and _says(cue_words("one_side"), f"{before} {formula} {_rest_of_sentence(after)}")


def _leaves_rate_unsaid(formula: str) -> bool:
    """In "5 days * 8 hours = 40 hours" the hours are those of each day. The bare numbers must still be right."""
    if not _may_say(cue_words("everyday_units"), formula):
        return False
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
