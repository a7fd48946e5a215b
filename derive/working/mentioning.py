"""The letters that a sentence speaks of, and whether it says that they vary or have changed."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import groupby, takewhile, zip_longest
from typing import NamedTuple

from derive.documents.document import Document, Section
from derive.language import Reason, cue_pattern, cue_words, pattern_of
from derive.notation.letters import ANGLES, CARTESIAN, RADII
from derive.notation.ranges.clauses import DISPLAY, ROW
from derive.notation.tokens.scanner import Token
from derive.working.premises import Declaration, Nature

_STOPS = (DISPLAY, ROW, ".", ",", ";", ":", "&")
_LETTER = r"[^\W\d_]"
_NAME = rf"{_LETTER}(?:_\w+)?"
_MARKED = r"‹(\w+)@(\d+)›"  # a name and its offset
_ANY_MARKED = r"‹\w+@\d+›"
_WORD = rf"{_LETTER}+"
_RECENT = 1000  # characters
_NEARBY = 160
_POSITIVE, _REAL = Reason("assumes.positive", names=()).key, Reason("assumes.real", names=()).key
# A letter or a short formula before words, and a letter before a sign that assigns to it.
_BEFORE_WORDS = re.compile(rf"(?<![\w'=+*/^-])(?:{_LETTER}|\\[a-z]+)(?:_\S+)?(?:\$|\\\))? {_LETTER}{{2}}")
_ASSIGNED = re.compile(rf"\b({_NAME}) *(?::=|←|\\gets|\\leftarrow)")
_MEASURE = re.compile(
    rf"(?P<stated>(?:(?P<name>{_NAME}) *)?[=≈] *)?(?<![\w.])(?P<number>\d+(?:[.,]\d+)?)"
    rf"(?:[ $~{{}}]|\\[,; ]|\\(?:text|mathrm))*"
    rf"(?:[kMmμµnpc]}}?)?(?P<unit>(?:\\Omega|{_LETTER})(?:z|a|/{_LETTER}+)?)(?!{_LETTER})"
)


class _Item(NamedTuple):
    """A word, a stop or a formula. A name stands by itself, or before ∈."""

    text: str
    start: int
    is_name: bool = False


def _items(tokens: Sequence[Token]) -> Iterator[_Item]:
    for is_prose, found in groupby(tokens, lambda token: token.kind == "text" or token.text in _STOPS):
        run = list(found)
        if is_prose:
            yield from (_Item(x.text, x.start, _is_letter(x, after)) for x, after in zip_longest(run, run[1:]))
            continue
        if run[1:] and run[-2].kind == "number" and run[-1].start > run[-2].end + 1:  # It opens the next line.
            run = run[-1:]
        text = "".join(each.text for each in takewhile(lambda each: each.text != "∈", run) if each.text not in "{}")
        yield _Item(text, run[0].start, bool(re.fullmatch(_NAME, text)))


def _is_letter(token: Token, after: Token | None) -> bool:
    """Beside formulas in delimiters, a bare letter counts as a word."""
    is_article = (
        token.text in "aA"
        and after
        and after.kind == "text"
        and not _whole(cue_pattern("no_noun")).fullmatch(after.text)
    )
    return bool(re.fullmatch(_LETTER, token.text)) and not is_article


def named(tokens: Sequence[Token]) -> frozenset[str]:
    return frozenset(each.text for each in _items(tokens) if each.is_name)


def _spelt(tokens: Sequence[Token]) -> str:
    """The sentence with its names marked, and without those that it calls constant."""
    return _constants().sub(",", _marked(tokens))


def _marked(tokens: Sequence[Token]) -> str:
    return " ".join(f"‹{text}@{at}›" if is_name else text.lower() for text, at, is_name in _items(tokens))


@cache
def _whole(cue: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w{{\\]){cue}\b")


@cache
def _constants() -> re.Pattern[str]:
    """As in "the constants a and b" and "k does not depend on x"."""
    also = cue_pattern("and")
    names = rf"{_ANY_MARKED}(?: (?:, )?{also} {_ANY_MARKED}| , {_ANY_MARKED}(?= ,| {also} ‹))*"
    unvarying, denial = cue_pattern("unvarying"), cue_pattern("denial")
    return re.compile(
        rf"{names}(?: (?!(?:{denial}|non|{cue_pattern('range_and')})\b)\w+){{0,3}} {unvarying}\b"
        rf"|(?<!non )\b{unvarying}(?: \w+)? {names}"
    )


@cache
def _tie() -> re.Pattern[str]:
    """As in "F is linear in x" and "v is the velocity at time t"."""
    between = rf"(?: (?!{cue_pattern('not_tying')}\b){_WORD}){{2,7}}"
    return re.compile(rf"{_MARKED}(?={between} (?:{_MARKED}|{cue_pattern('time')}\b))")


@cache
def _at_rate() -> re.Pattern[str]:
    """The k of "P grows at the rate k" says how P changes, unless more is said of k."""
    return re.compile(rf"\b{cue_pattern('at_rate')} {_ANY_MARKED}(?!.* {cue_pattern('varying')}\b)")


@cache
def _new_value() -> re.Pattern[str]:
    """As in "x is now 5" and "set x to 5"."""
    return re.compile(rf"{_MARKED}(?: (?!{cue_pattern('operating')}\b){_WORD}){{1,3}} (-?\d[\d.,]*)[^\s=<>≈]*(?!\S)")


@cache
def _of_change() -> re.Pattern[str]:
    """The number in "the error in L is 1 mm" is no value of L."""
    return re.compile(rf"\b{cue_pattern('of_change')} \w+ {_ANY_MARKED}")


@cache
def _sized() -> list[tuple[Nature, re.Pattern[str]]]:
    cues = (Nature.SMALL, cue_pattern("small")), (Nature.LARGE, cue_pattern("large"))
    said = rf"{_MARKED} {cue_pattern('range_is')} (?:(?!{cue_pattern('denial')}\b)\w+ )?"
    return [(nature, re.compile(rf"{said}{cue}\b")) for nature, cue in cues]


@cache
def _surely_altered() -> re.Pattern[str]:
    """As in "is doubled" and "speeds up to 20 m/s"."""
    passive = rf"{cue_pattern('before_change')} {cue_pattern('change_stem')}ed\b"
    return re.compile(rf"\b(?:{passive}|{cue_pattern('altered')} {cue_pattern('range_in')} -?\d)")


@cache
def _called_function() -> re.Pattern[str]:
    """As in "where v(t) is the speed"."""
    return re.compile(rf"\b{cue_pattern('where')}[\s$]+({_LETTER})\(({_LETTER})\)\$? {cue_pattern('range_is')}\b")


@cache
def _unsigned() -> tuple[re.Pattern[str], list[re.Pattern[str]]]:
    """Their cue, and the phrases "for all real x, y", "q may have either sign" and "z is complex"."""
    wide = "|".join(map(cue_pattern, ("real", "complex", "negative", "nonzero", "nonpositive")))
    every, either = cue_pattern("range_every"), cue_pattern("not_positive")
    names = rf"{_ANY_MARKED}(?:(?: ,| {cue_pattern('range_and')}){{1,2}} {_ANY_MARKED})*"
    noun, lead = rf"(?: {cue_pattern('range_number')}(?: {cue_pattern('range_of')})?)?", cue_pattern("range_case")
    narrowed = "|".join(map(cue_pattern, ("positive", "nonnegative", "natural", "range_in", "greater", "direction")))
    phrases = (
        rf"(?:{lead} {every}|(?<!non )(?<!not )(?:{wide})){noun} {names}(?!(?: , {_ANY_MARKED})* (?:{narrowed})\b)",
        rf"{names}(?: {_WORD}){{0,3}} {either}",
        rf"{names}(?: (?:{cue_pattern('range_is')}|{cue_pattern('range_article')}|{every}))+ (?:{wide})\b",
    )
    cue = rf"\b(?:{lead}\s+{every}|{wide}|{either})\b"
    return re.compile(cue), [re.compile(rf"(?<!\w){each}") for each in phrases]


@cache
def _of_letter() -> re.Pattern[str]:
    """The words "the coefficient of x is negative" say nothing of x."""
    noun, of = cue_pattern("range_number"), cue_pattern("range_of")
    return re.compile(rf"\b(?!{noun} )\w+ {of} {_ANY_MARKED}")


@cache
def _negative_value() -> re.Pattern[str]:
    """As in "where k = -2"."""
    return re.compile(rf"(?i)\b{cue_pattern('where')}[\s$]+({_NAME}) ?= ?[-−] ?\d[\d.]*")


def _of_any_sign(document: Document, section: Section) -> Iterator[Declaration]:
    """Whether or not these words make a range, no proof nearby may take their letters for positive."""
    cue, phrases = _unsigned()
    for start, end, tokens in document.sentences.having(cue, section.start, section.end):
        marked, is_remark = _of_letter().sub(",", _marked(tokens)), "=" not in document.visible[start:end]
        for said in (found[0] for each in phrases for found in each.finditer(marked)):
            names = frozenset(name for name, _ in re.findall(_MARKED, said))
            words = re.sub(_MARKED, r"\1", said).replace(" ,", ",")
            stop = section.end if _whole(cue_pattern("not_positive")).search(said) else end + _NEARBY * is_remark
            keys = frozenset([_POSITIVE, *[_REAL] * bool(_whole(cue_pattern("complex")).search(said))])
            reach = range(start - _NEARBY * is_remark, stop)
            yield Declaration(names, Nature.UNSIGNED, reach, excluded=keys, words=words)
    for found in _negative_value().finditer(document.visible, section.start, section.end):
        reach, words = range(found.start() - _NEARBY, found.end()), " ".join(found[0].replace("$", "").split())
        yield Declaration(frozenset([found[1]]), Nature.UNSIGNED, reach, excluded=frozenset([_POSITIVE]), words=words)


def mentions(document: Document, section: Section) -> Iterator[Declaration]:
    yield from _varying(document, section)
    yield from _varying_by_setting(document, section)
    yield from _constant(document, section)
    yield from _altered(document, section)
    yield from _of_any_sign(document, section)
    for found in _called_function().finditer(document.visible, section.start, section.end):
        start = min((each.start for each in document.sentences.around(found.start())), default=found.start())
        yield Declaration(frozenset([found[1]]), Nature.VARYING, range(start, section.end), by=frozenset([found[2]]))
    for found in _ASSIGNED.finditer(document.visible, section.start, section.end):
        yield Declaration(frozenset([found[1]]), Nature.ALTERED, range(found.start(), section.end))
    for start, end, tokens in document.sentences.having(_BEFORE_WORDS, section.start, section.end):
        spelt, rest = _spelt(tokens), range(start, section.end)
        for name, _, variable, _ in _tie().findall(spelt):
            yield Declaration(frozenset([name]), Nature.VARYING, rest, by=frozenset([variable or "t"]))
        for name, at, number in _new_value().findall(_of_change().sub(",", spelt)):
            yield Declaration(frozenset([name]), Nature.ALTERED, range(int(at), section.end), words=number)
        for nature, pattern in _sized():
            reach = range(start, 2 * end - start)
            yield from (Declaration(frozenset([name]), nature, reach) for name, _ in pattern.findall(spelt))


def _varying(document: Document, section: Section) -> Iterator[Declaration]:
    """A sentence that speaks of change makes no constants of its letters, or if it has none, of its neighbours'."""
    sentences = document.sentences
    for start, end, tokens in sentences.having(_whole(cue_pattern("varying")), section.start, section.end):
        is_bare = all(token.kind == "text" or token.text in _STOPS for token in tokens) and not named(tokens)
        beside = (at for at in (start - 1, end) if is_bare and section.start <= at < section.end)
        spelt = [_spelt(tokens), *(_spelt(each.tokens) for at in beside for each in sentences.around(at))]
        if _whole(cue_pattern("unvarying")).search(spelt[0]) and is_bare:
            continue
        if names := frozenset(name for name, _ in re.findall(_MARKED, _at_rate().sub("", " ".join(spelt)))):
            yield Declaration(names, Nature.VARYING, range(start, section.end))
        if names := _changing_by_nouns(spelt[0]):
            yield Declaration(names, Nature.VARYING, range(start, section.end))


def _varying_by_setting(document: Document, section: Section) -> Iterator[Declaration]:
    """As p does in "an isothermal expansion", and r with x "in polar coordinates"."""
    having = partial(document.sentences.having, start=section.start, stop=section.end)
    processes = _letters_of(cue_words("changing_letters"))
    for start, _, tokens in having(_whole(pattern_of(frozenset(processes)))):
        marked = _marked(tokens)
        said = (letters for word, letters in processes.items() if _whole(pattern_of(frozenset([word]))).search(marked))
        yield Declaration(frozenset().union(*said), Nature.VARYING, range(start, section.end))
    plane, polar = CARTESIAN - {"z"}, RADII | ANGLES
    for start, _, _ in having(_whole(cue_pattern("curvilinear"))):
        yield Declaration(polar, Nature.VARYING, range(start, section.end), by=plane)
        yield Declaration(plane, Nature.VARYING, range(start, section.end), by=polar)


def _constant(document: Document, section: Section) -> Iterator[Declaration]:
    """As in "T is fixed", "at constant pressure" and "isothermal"."""
    processes = _letters_of(cue_words("process_letters"))
    cue = f"(?:{cue_pattern('unvarying')}|{pattern_of(frozenset(processes))})"
    for start, _, tokens in document.sentences.having(_whole(cue), section.start, section.end):
        marked = _marked(tokens)
        said = " ".join(found[0] for found in _constants().finditer(marked))
        names = {name for name, _ in re.findall(_MARKED, said)}
        for word, letters in processes.items():
            names.update(letters if _whole(pattern_of(frozenset([word]))).search(marked) else ())
        for noun in re.findall(rf"(?<!non )\b{cue_pattern('unvarying')} ({_WORD})", marked):
            names.update(_letters_of(cue_words("quantity_letters")).get(noun, ()))
        yield Declaration(frozenset(names), Nature.CONSTANT, range(start, section.end))


@cache
def _letters_of(entries: frozenset[str]) -> dict[str, list[str]]:
    return {word: letters for word, *letters in map(str.split, entries)}


def _changing_by_nouns(sentence: str) -> frozenset[str]:
    """The r of "the radius grows". A noun that has its letter beside it needs no guess."""
    letters, unvarying = _letters_of(cue_words("quantity_letters")), cue_pattern("unvarying")
    between = rf"(?: (?!(?:{unvarying}|{cue_pattern('denial')})\b){_WORD}){{0,4}}"
    change = cue_pattern("varying")
    subjects = re.findall(rf"({unvarying} )?\b({pattern_of(frozenset(letters))})(?={between} {change}\b)", sentence)
    nouns = [noun for fixed, noun in subjects if not fixed]
    nouns += re.findall(rf"\b{cue_pattern('variable_kind')} ({_WORD})(?! ‹)\b", sentence)
    return frozenset(letter for noun in nouns for letter in letters.get(noun, ()))


def _altered(document: Document, section: Section) -> Iterator[Declaration]:
    """A quantity may go by its letter, or by the noun before that. "It is doubled" may speak of any, and names none."""
    for start, end, tokens in document.sentences.having(_whole(cue_pattern("altered")), section.start, section.end):
        spelt = _spelt(tokens)
        found = [(name, int(at)) for name, at in re.findall(_MARKED, spelt)]
        before = document.visible[max(section.start, start - _RECENT) : start]
        found += [(name, start) for name in _by_nouns(before, spelt)]
        yield from (Declaration(frozenset([name]), Nature.ALTERED, range(at, section.end)) for name, at in found)
        for name, number, at in _by_units(before, document.visible[start:end]):
            yield Declaration(frozenset([name]), Nature.ALTERED, range(start + at, section.end), words=number)
        if not found and _surely_altered().search(spelt) and "=" not in document.visible[start:end]:
            yield Declaration(frozenset(), Nature.ALTERED, range(start, section.end))


def _by_units(before: str, sentence: str) -> Iterator[tuple[str, str, int]]:
    """The R of `R = 10 Ω` in "swap it for one of 20 Ω", with the last such number and its offset."""
    in_words = {each["unit"]: each for each in _MEASURE.finditer(sentence) if not each["stated"]}
    for datum in _MEASURE.finditer(before):
        if datum["name"] and (new := in_words.get(datum["unit"])):
            yield datum["name"], new["number"], new.start()


def _by_nouns(before: str, sentence: str) -> Iterator[str]:
    """As in "the mass m = 2 kg"."""
    nouns = set(sentence.split()) - cue_words("connective") - cue_words("condition") - cue_words("setting")
    for found in re.finditer(rf"\b({_LETTER}{{4,}}) (?:{cue_pattern('has_value')} )?\$?(\w+) ?=", before):
        yield from [found[2]] * (found[1].lower() in nouns)
