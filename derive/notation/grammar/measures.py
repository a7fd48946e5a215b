"""The unit that follows a number: upright, in siunitx, or bare, where `3 m` must be told from `3m` for 3·m."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from derive.language import Reason
from derive.notation.grammar.cursor import Cursor
from derive.notation.tokens.scanner import BLANK, SPACE, TIGHT
from derive.notation.tree import Expr, Measure, Span
from derive.notation.vocabulary import FUNCTIONS, words
from derive.quantities.spellings import Unit
from derive.quantities.units import lookup, parse_unit

# Bare spellings that nobody writes as a product of symbols.
_PLAIN_UNIT = re.compile(
    r"""[TGMkmμunpf]?(Hz|HZ|hz|Ω|[oO]hms?|Wb|eV|Pa|mol|rad|Np|sec|Wh|VA[rR]?|var) | [kmμunp][VAWJNFHSCT] | [MG][WVJN]
      | [kcmμun]m | [mμun]s | ps | kg | k?Nm | K(Hz|Ω|Wh?|V) | dB\w* | deg | min | rpm | mil | ft | lb | oz | hr
      | °[CF]? | % | ℃ | [Ѐ-ӿÅ]+ | [a-zA-Z]{4,} | atm | bar | ppm | day | mAh | mL | cal | amp
      | mph | kph | psi | ksi | lbf | hp | rev | obr | hrs | bit | bps | gal | kcal | rps | RPM | yrs? | [KMGT]iB
      | [μu]M | hPa | Kg | lbs | kmh | ppb | kgf | Btu | BTU | nmi | lux | erg | dyn | kip
      | [kM]Da | [mμu]Sv | [kMG]Bq | mGy""",
    re.VERBOSE,
)
_MAYBE_UNIT = words("m s A V W J N F H K C T S g h L l in mg ml dm pm Vs As Ws Ah mi kB MB GB TB mM nM ha AU")
_USUALLY_SYMBOLS = words("F H K C T S N g h L l mg ml dm pm in mi As kB MB GB TB mM nM ha AU")
_FACTORS = words("m s A V W J N F H K C T Ω h g")
_HYPHENED = words("m s K h hr lb ft in")
BARE_PREFIXES = {"G": 9, "M": 6, "k": 3, "K": 3, "μ": -6, "u": -6, "n": -9, "p": -12}
_LARGEST_POWER = 24
_OPERAND_STARTS = ("(", "\\frac", "√")


@dataclass(frozen=True)
class Spelt:
    """A unit with its spelling. `guessed` marks bare letters that could be symbols."""

    unit: Unit
    text: str
    guessed: bool = False

    def times(self, other: "Spelt", sign: str) -> "Spelt":
        unit = self.unit / other.unit if sign == "/" else self.unit * other.unit
        text = f"({other.text})" if sign == "/" and re.search("[*/]", other.text) else other.text
        return Spelt(unit, f"{self.text}{sign}{text}", self.guessed)

    def of(self, value: Expr, span: Span) -> Measure:
        return Measure(value, self.text, self.unit, self.guessed, span=span)


_ONE = Spelt(Unit(), "1")


@lru_cache(maxsize=1024)
def unit_of(word: str) -> Unit | None:
    """The unit of one word, which may be two run together (`Vs`, `kNm`) or have a usual slip of case (`KHz`)."""
    halves = _run_together(word)
    return halves[0] * halves[1] if halves else _one_unit(word)


def _one_unit(word: str) -> Unit | None:
    tidied = re.sub("(?i)hz$", "Hz", re.sub("^K(?=[HhΩWVOoJg]|m$)", "k", word))
    if word == "mhz":  # Nobody who writes so means millihertz.
        return None
    # The first letter keeps its case if it can, since it may tell mega from milli.
    return lookup(tidied) or (lookup(word[0] + word[1:].lower()) or lookup(word.lower()) if len(word) > 3 else None)


def _run_together(word: str) -> tuple[Unit, Unit] | None:
    if word[-1] not in _FACTORS or word[:-1] in ("in", "min", "mil") or _one_unit(word):
        return None
    first, last = lookup(word[:-1]), lookup(word[-1])
    return (first, last) if first and last and not first.kind else None


def unit(cursor: Cursor, *, after_number: bool, decimal: bool = False) -> Spelt | None:
    """The unit at the cursor, which then moves past it; or None."""
    if cursor.context.identities and cursor.peek().text not in ("°", "%", "^"):
        return None
    start = cursor.at
    spelt = _UnitReader(cursor, after_number).unit_product()
    if spelt and spelt.guessed and not _is_believable(cursor, start, spelt, decimal):
        spelt = None
    is_formula = cursor.context.result == "formula" and not cursor.peek(-1).upright
    if spelt and is_formula and spelt.text.startswith("1/") and spelt.text[2] in cursor.context.bare:
        spelt = None  # the 1/s of a Laplace transform
    is_one = start == 1 and cursor.tokens[0].text == "1" and not (cursor.is_last_side or cursor.peek(-1).upright)
    if spelt and is_one and re.fullmatch("1/[A-Z]", spelt.text):
        spelt = None  # the 1/T of a frequency
    if spelt and (decimal or cursor.tokens[start].gap >= SPACE) and cursor.context.result == "measure":
        spelt = replace(spelt, guessed=False)
    if spelt is None:
        cursor.at = start
    return spelt


def bare_prefix(cursor: Cursor) -> int:
    """The power of ten of the prefix in `4.7k` or `10μ`, which the cursor then passes; else 0."""
    token, context = cursor.peek(), cursor.context
    is_alone = cursor.peek(1).kind not in ("word", "number") and cursor.peek(1).text not in ("_", "^", "(", "'")
    if token.text not in BARE_PREFIXES or not is_alone or context.identities or not context.surveyed:
        return 0
    if token.text in context.unknowns and not token.upright and token.text not in context.values:
        return 0
    is_usual = token.upright and token.text == "k" and "k" not in context.values
    if not cursor.reading.choose(Reason("ways.prefix"), Reason("ways.no_prefix"), first=is_usual):
        return 0
    return BARE_PREFIXES[cursor.next().text]


def _is_believable(cursor: Cursor, start: int, spelt: Spelt, decimal: bool) -> bool:
    following, context = cursor.peek(), cursor.context
    if following.kind == "word" and following.text not in ("x", "X"):
        return False
    is_whole = not decimal and cursor.tokens[start].gap < SPACE
    if is_whole and re.fullmatch("[ghlLCT]/[ghlLCT]", spelt.text):
        return False  # the 4π² l/g of a pendulum
    if is_whole and following.text == "(" and following.gap < SPACE and len(spelt.text) == 1:
        return False  # 2N(0)
    if not context.surveyed:
        return True
    word = re.split(r"[*/^]", spelt.text.removeprefix("1/"))[0]
    is_symbol = word in context.bare or word in context.values
    is_apart = cursor.tokens[start].gap >= SPACE
    is_defined = word in context.values and word not in context.unit_letters and spelt.text == word
    if is_defined and not is_apart and context.result != "measure" and not _has_other_unit(cursor):
        return False
    if is_apart or decimal or "/" in spelt.text:
        is_factor = is_defined and (not cursor.is_last_side or (word.lower() in "ghl" and not is_apart))
        if context.result == "measure" and not is_factor:
            return True
        if context.result == "measure":
            usual = is_apart or _has_other_unit(cursor)
        else:
            usual = context.result == "number" or not is_symbol
    else:
        is_small = len(cursor.tokens[start - 1].text) == 1 and word in _USUALLY_SYMBOLS
        is_small |= word in context.unknowns and not cursor.is_last_side
        is_among_units = word != "g" and _has_other_unit(cursor, besides=word)
        usual = context.result == "measure" and not is_symbol and (not is_small or is_among_units)
    return cursor.reading.choose(Reason("ways.letters_are_units"), Reason("ways.letters_are_symbols"), first=usual)


def _has_other_unit(cursor: Cursor, besides: str = "") -> bool:
    """Whether a number of this side has a unit that can be no defined letter, as in `90 km / 2h`."""
    return any(
        number.kind == "number"
        and word.text != besides
        and (word.text not in cursor.context.values or word.text in cursor.context.unit_letters)
        and (word.upright or word.text in _MAYBE_UNIT or _PLAIN_UNIT.fullmatch(word.text))
        and unit_of(word.text)
        for number, word in pairwise(cursor.tokens)
    )


class _UnitReader:
    """The rules of one unit, which share whether its letters may be italic."""

    def __init__(self, cursor: Cursor, after_number: bool) -> None:
        self.cursor = cursor
        self.bare_allowed = after_number

    def unit_product(self, depth: int = 0) -> Spelt | None:
        cursor = self.cursor
        opens_with_one = cursor.peek().text == "1" and (cursor.peek(1).text in ("/", "}"))
        total = (
            _ONE if cursor.sees("/") or (opens_with_one and cursor.take("1")) else self.unit_factor(depth, first=True)
        )
        divided = False
        while total:
            start, sign = cursor.at, cursor.peek()
            is_unit = not sign.tex or not total.guessed or cursor.peek(-1).gap >= SPACE
            is_word = sign.upright or (is_unit and cursor.peek(1).text in _HYPHENED)
            is_hyphen = sign.text == "-" and is_word and sign.gap == cursor.peek(1).gap == TIGHT  # N-m
            has_sign = (is_hyphen or sign.text in ("/", "*", ".")) and bool(cursor.next())
            factor = self.unit_factor(depth, first=False) if self._may_continue(start, total, has_sign) else None
            if factor is None:
                cursor.at = start
                break
            if divided and sign.text != "/" and has_sign:
                divided = cursor.reading.choose(Reason("ways.unit_divides"), Reason("ways.unit_multiplies"))
            divided |= sign.text == "/"
            factor = replace(factor, guessed=False)
            total = total.times(factor, "/" if divided else "*")
        return None if total is _ONE and not depth else total

    def _may_continue(self, start: int, total: Spelt, has_sign: bool) -> bool:
        cursor = self.cursor
        sign, word = cursor.tokens[start], cursor.peek()
        if word.upright or (word.text in ("(", "μ", "Ω", "°") and cursor.peek(1).upright):
            return not (word.text in FUNCTIONS and word.text not in ("sec", "min"))
        if total is _ONE and sign.gap < SPACE and cursor.tokens[start - 1].text != "1":
            return False
        divides = sign.text == "/" or (has_sign and cursor.sees(word.text, "^", "{", "-"))
        if word.text in ("g", "h", "l", "L") and not (divides and word.gap < SPACE):
            return False
        is_symbol = word.text in cursor.context.values or word.text in cursor.context.bare
        is_tight = has_sign and word.gap < SPACE
        # A mass m does not end the unit of a result such as 6 kg m/s.
        is_begun = not total.guessed or total.text in {"N"}.difference(cursor.context.bare, cursor.context.values)
        if is_symbol and word.text in ("m", "s") and is_begun and cursor.is_last_side and total is not _ONE:
            is_symbol = not cursor.reading.choose(Reason("ways.letters_are_units"), Reason("ways.letters_are_symbols"))
        was_upright = cursor.tokens[start - 1].upright
        self.bare_allowed = self.bare_allowed or sign.text == "/"
        return (sign.text == "/" and is_tight and (word.text in ("s", "m") or not is_symbol)) or not (
            is_symbol or was_upright or (has_sign and not is_tight and len(word.text) == 1)
        )

    def unit_factor(self, depth: int, *, first: bool) -> Spelt | None:
        cursor = self.cursor
        if depth > 3:
            return None
        if cursor.take("\\frac"):
            above, below = self._enclosed("{", "}", depth), self._enclosed("{", "}", depth)
            if not above or not below or below is _ONE or (above is _ONE and below.guessed):
                return None
            return replace(above.times(below, "/"), guessed=above.guessed and below.guessed)
        is_word = cursor.peek().text not in ("(", "{", "[")
        if not is_word:
            opening = cursor.peek().text
            spelt = self._enclosed(opening, {"(": ")", "{": "}", "[": "]"}[opening], depth)
            ends_result = cursor.at == 4 == len(cursor.tokens) - 1 and cursor.tokens[0].kind == "number"  # 1.25 (V)
            is_factor = first and opening != "[" and not ends_result
            spelt = None if spelt is None or spelt is _ONE or (is_factor and spelt.guessed) else spelt
        else:
            spelt = self.unit_word()
        power = self.unit_power(bare_sign=not first) if spelt else None
        if spelt is None or power is None or cursor.peek().text in ("_", "'"):
            return None
        if power == 1:
            return spelt
        if (
            spelt.text == "ms"
            and power < 0
            and cursor.reading.choose(Reason("ways.metre_second"), Reason("ways.millisecond"))
        ):
            return Spelt(parse_unit("m") * parse_unit("s") ** power, f"m*s^{power}")
        if is_word and (halves := _run_together(spelt.text)):  # The power of Nm^2 is the metre's.
            raised = f"{spelt.text[-1]}^{power if power.denominator == 1 else f'({power})'}"
            return Spelt(halves[0] * halves[1] ** power, f"{spelt.text[:-1]}*{raised}", spelt.guessed)
        base = f"({spelt.text})" if re.search("[*/^]", spelt.text) else spelt.text
        return Spelt(spelt.unit**power, f"{base}^{power if power.denominator == 1 else f'({power})'}", spelt.guessed)

    def _enclosed(self, opening: str, closing: str, depth: int) -> Spelt | None:
        inner = self.unit_product(depth + 1) if self.cursor.take(opening) else None
        return inner if self.cursor.take(closing) else None

    def unit_word(self) -> Spelt | None:
        """Pieces such as `\\mu` and `\\text{m}`, or `k` and `\\Omega`, make one word."""
        cursor = self.cursor
        if cursor.take("{", "}") or cursor.sees("^"):
            if not cursor.take_raised_degree():
                return None
            text, upright = "°", True
        elif cursor.peek().kind == "word" or cursor.peek().text in ("°", "%", "‰", "℃", "℉"):
            token = cursor.next()
            text, upright = token.text, token.upright
        else:
            return None
        following = cursor.peek()
        is_set_apart = (following.tex and text == "°") or (
            text == "μ" and cursor.tokens[cursor.at - 1].tex > following.tex
        )
        is_glued = following.kind == "word" and (following.gap <= BLANK or is_set_apart)
        if text == "dB" and cursor.sees("μ") and cursor.peek(1).text in ("V", "A", "W"):
            text += cursor.next().text + cursor.next().text
        is_prefix = text in ("μ", "°") or following.text == "Ω"
        if is_glued and is_prefix and unit_of(text + following.text):
            text, upright = text + cursor.next().text, upright or following.upright
        unit = unit_of(text)
        if unit is None or (text in FUNCTIONS and self._starts_argument()):
            return None
        if (
            upright
            or text in ("°", "%", "‰", "℉")
            or (text == "Ω" and "Ω" not in cursor.context.bare and self.bare_allowed)
        ):
            return Spelt(unit, text)
        if not self.bare_allowed or text in cursor.context.functions:
            return None
        if _PLAIN_UNIT.fullmatch(text):
            is_product = all(letter in cursor.context.bare for letter in text) or text in cursor.context.values
            return Spelt(unit, text, guessed=is_product)
        return Spelt(unit, text, guessed=True) if text in _MAYBE_UNIT else None

    def _starts_argument(self) -> bool:
        following = self.cursor.peek()
        if following.kind == "number" and self.cursor.peek(1).text in ("s", "sec"):  # 2 min 20 s
            return False
        is_operand = following.kind in ("word", "number") or following.text in (*_OPERAND_STARTS, "_")
        is_operand |= following.text == "{" and self.cursor.peek(1).text != "}"
        return is_operand or (following.text == "^" and self.cursor.peek(2).text != "-" != self.cursor.peek(1).text)

    def unit_power(self, *, bare_sign: bool) -> Fraction | None:
        """The exponent that follows, 1 if there is none, or None if it is not a small number."""
        cursor = self.cursor
        sign, digit, after = (cursor.peek(offset) for offset in range(3))
        is_pasted = (
            sign.text == "-" and not sign.tex and digit.text in ("1", "2", "3") and sign.gap == digit.gap == TIGHT
        )
        if bare_sign and is_pasted and after.kind == "end" and cursor.tokens[cursor.at - 2].text != "/":  # m s-1
            cursor.at += 2
            return -Fraction(digit.text)
        if cursor.peek().text in ("2", "3", "4") and cursor.peek().gap == TIGHT and not cursor.peek().tex:
            return Fraction(cursor.next().text)
        if not cursor.take("^"):
            return Fraction(1)
        text = "-" * cursor.take("-") + cursor.spell_group().strip("()")
        if not re.fullmatch(r"-?\d{1,2}(\.\d|/[1-9])?", text) or not 0 < abs(Fraction(text)) <= _LARGEST_POWER:
            return None
        return Fraction(text)
