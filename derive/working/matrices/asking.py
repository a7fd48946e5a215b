"""Which eigenvalue the words of a sentence ask for, and of which matrix."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import cache

from derive.language import cue_pattern
from derive.notation.chains import Side
from derive.notation.tree import Number, Signed
from derive.working.made import MadeSide
from derive.working.premises import Fact
from derive.working.roles import Asked

_MARKUP = re.compile(r"\\(?:math\w+|bm|boldsymbol|text\w*|left|right)\b|\\[][(),;! ]|[${}]")
_TRANSPOSED = r"[A-Z](?:\^\\?(?:T|t|top|intercal)\b|ᵀ|')"
_FACTOR = r"(?:[-−(]|[\d.]+ ?|e\^|\\[dt]?frac\d* ?)"
_MADE = rf"{_TRANSPOSED}|[A-Z](?:\^|[⁻²³*/]|[A-Z]\b| ?[-+−] ?[\d.]* ?[A-Z]\b)|{_FACTOR}[A-Z]\b"
_QUALITIES = {
    "larger": cue_pattern("larger"),
    "smaller": cue_pattern("smaller"),
    "positive": cue_pattern("positive"),
    "negative": cue_pattern("negative"),
}
_WHOLE = r"[-−]?\d+(?!\.\d|,\d|\d| ?[-+±/\\i√^])"
_MENTION = rf"λ(?:_(\w+))?(?: ?= ?({_WHOLE}))?"


def _plain(words: str) -> str:
    return " ".join(_MARKUP.sub("", re.sub(r"\\?lambda", "λ", words)).split())


@cache
def _subject() -> re.Pattern[str]:
    """Each mention of a matrix as the owner of eigenvalues, with what is `made` of another."""
    eigen, made = f"(?i:{cue_pattern('eigen')})", f"{_MADE}|(?i:{cue_pattern('made_of_matrix')})"
    return re.compile(
        rf"\b{eigen}(?: [^\W\dA-Z]+){{0,3}}? (?:(?P<made>{made})|[A-Z]\b)"
        rf"|(?<![\w^])(?P<owner>{_MADE})[-\w]*(?: [^\W\dA-Z]+){{1,2}} (?={eigen})"
    )


@cache
def _quality() -> re.Pattern[str]:
    qualities = "|".join(f"(?P<{each}>{words})" for each, words in _QUALITIES.items())
    return re.compile(rf"(?i)(?<!second.)(?<!third.)(?<!non.)\b(?:{qualities}) (?:\w+ )?{cue_pattern('eigen')}")


@cache
def _belonging() -> re.Pattern[str]:
    """As in "for λ₁", and in "for the eigenvalue 3". A list of them says nothing of one vector."""
    value = rf"(?:(?:\w+ )?(?:{cue_pattern('eigen')} )?{_MENTION}|(?:\w+ )?{cue_pattern('eigen')} ({_WHOLE}))"
    more = rf"(?:,|,? {cue_pattern('and')}) (?:λ|[-−]?\d)"
    return re.compile(rf"(?i)\b{cue_pattern('belonging')} (?>{value})(?!{more}| ?=|_)")


def asked_of_value(name: str, before: str) -> Asked:
    """`before` is its sentence up to the sign. The λ_max of a name says as much as words do."""
    before, index = _plain(before), name.partition("_")[2]
    extreme = "larger" if "max" in index else "smaller" if "min" in index else ""
    made = _made(before)
    return Asked("" if re.fullmatch(_TRANSPOSED, made) else made, extreme or _last_quality(before.rpartition("=")[2]))


def asked_of_vector(before: str, after: str, values: Mapping[str, Fact]) -> Asked:
    """Words that stand before another vector, or after one, are about that."""
    before, after = _plain(before), _plain(after)
    made = _made(before) or _made(after)
    before = re.split(r"[^λ\W](?:_\w+)?(?<!λ_\w) ?= ?(?:\(|\[|\\begin)(?![^=]*= ?0)", before)[-1]
    after = re.split(r"= ?(?:\(|\[|\\begin)", after)[0]
    mentions = [*list(_belonging().finditer(before))[-1:], *list(_belonging().finditer(after))[:1]]
    named = [_value(each, values) for each in mentions]
    quality = _last_quality(after) or _last_quality(before)
    is_same = re.fullmatch(r"[A-Z](?:\^ ?-?\d|[⁻²³]| ?[-+−] ?[\d.]* ?I)|[-−\d. ]+[A-Z]", made)  # It has the same ones.
    return Asked("" if is_same else made, quality, tuple(filter(None, named)) if all(named) else ())


def _made(words: str) -> str:
    found = [*_subject().finditer(words)][-1:]
    spans = [each.span("made" if each["made"] else "owner") for each in found if each["made"] or each["owner"]]
    return next((words[start:end] + re.split(r"[\s,:]", words[end:])[0] for start, end in spans), "")


def _last_quality(words: str) -> str:
    """One of two, as in "the largest and the smallest eigenvalue", says nothing."""
    said = {each for each, cue in _QUALITIES.items() if re.search(rf"(?i)\b{cue}\b", words)}
    found = _quality().search(words)
    return found.lastgroup or "" if found and len(said) == 1 else ""


def _value(mention: re.Match[str], values: Mapping[str, Fact]) -> Side | None:
    if digits := mention[2] or mention[3]:
        number = Number(size := digits.lstrip("-−"), Fraction(size))
        return MadeSide(number if size == digits else Signed("-", number))
    fact = values.get(f"λ_{mention[1]}")
    return fact.side if fact else None
