"""siunitx's numbers, units and quantities, spelt out as anybody could have typed them."""

import re
from collections.abc import Sequence

from derive.language import Reason
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import (
    SPACE,
    TIGHT,
    Token,
    braced,
    joined,
    take_argument,
    take_option,
    tex_tokens,
    upright,
)
from derive.notation.vocabulary import words
from derive.quantities.spellings import PREFIXES
from derive.quantities.units import lookup

SETTINGS = "\\sisetup"  # The options in force are kept as a macro of this name.

_UNITS = words(r"\si \unit \unitfrac")
_NUMBERS = words(r"\num \tablenum \complexnum \numproduct \numlist \numrange")
COMMANDS = _UNITS | _NUMBERS | words(r"\SI \qty \complexqty \qtyproduct \SIlist \qtylist \SIrange \qtyrange \ang")

_BEFORE = {"square": "2", "cubic": "3"}
_AFTER = {"\\squared": "2", "\\cubed": "3"}
_SYMBOLS = {
    "degreeCelsius": "celsius",
    "degree": "°",
    "percent": "%",
    "Omega": "Ω",
    "m": "metre",
    "ms": "millisecond",
    "bel": "B",
}
_OPTION = re.compile(r"([a-z]+(?:-[a-z]+)*)(?:=(\{[^{}]*\}|[^,]*))?")
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)"
_EXPONENT = r"(?:[eEdD](?P<exponent>[-+]?\d+))?"
_REAL = re.compile(rf"(?P<sign>[-+±∓]?)(?P<digits>{_DECIMAL})?(?:\([\d.:]+\)|±{_DECIMAL})*{_EXPONENT}")
_COMPLEX = re.compile(
    rf"(?P<real>[-+]?{_DECIMAL}(?=[-+]))?(?P<sign>[-+]?)(?:(?P<before>{_DECIMAL})?[ij]|[ij](?P<after>{_DECIMAL})){_EXPONENT}"
)
_RESPELT = {"\\pm": "±", "+-": "±", "\\mp": "∓", "-+": "∓", "\\times": "x", "−": "-", "\\,": "", "{": "", "}": ""}


def is_unit_macro(command: str) -> bool:
    """Whether it is a macro such as `\\kilo` or `\\ohm`, which some writers use outside `\\si` too."""
    name = command[1:]
    return len(name) > 2 and (name in PREFIXES or name in _SYMBOLS or lookup(name) is not None)


def is_physics_bracket(pending: list[Token], command: Token) -> bool:
    """Whether a `\\qty` is that of the package physics, which sizes brackets, and has no number and unit after it."""
    ahead = pending.copy()
    option = take_option(ahead)
    if (option and not _are_options(option)) or not ahead or ahead[-1].text != "{":
        return not (ahead and ahead[-1].kind == "number" and option is None)
    take_argument(ahead, command)
    return not ahead or not (ahead[-1].text == "{" or is_unit_macro(ahead[-1].text))


def _are_options(tokens: list[Token]) -> bool:
    return bool(re.match(r"[a-z]{3,}(-[a-z]{3,}|=)", joined(tokens)))


class Quantity:
    """One of the `COMMANDS`, whose arguments are popped from `pending`."""

    def __init__(self, command: Token, pending: list[Token], settings: Sequence[Token]) -> None:
        self._command, self._pending = command, pending
        option = take_option(pending) or []
        # The package units has the number where siunitx has its options.
        self._value = option if command.text in _UNITS and not _are_options(option) else []
        found = _OPTION.findall(f"{joined(settings)},{joined([] if self._value else option)}")
        self._options = {key: value.strip("{}") if value else "true" for key, value in found}

    def spelt(self) -> list[Token]:
        name = self._command.text
        if name == "\\ang":
            return self._sexagesimal(self._argument())
        if name in _UNITS:
            value = braced(self._value, self._command) if _is_compound(self._value) else self._value
            unit = self._unit()
            return [*value, *unit, *([*self._own("/"), *upright(self._argument())] if name == "\\unitfrac" else [])]
        numbers = [self._argument() for _ in range(1 + name.endswith("range"))]
        if name.endswith("list"):
            numbers = _parted(numbers[0], ";")
        before = take_option(self._pending) if name == "\\SI" else None  # a currency
        unit = [] if name in _NUMBERS else self._unit()
        measures = [[*(before or []), *self._measure(number, unit)] for number in numbers]
        if name.endswith("range"):
            return [*self._own("("), *measures[0], *self._own(r")\dots("), *measures[1], *self._own(")")]
        return _between(measures, self._own(r",\,"))

    def _argument(self) -> list[Token]:
        return take_argument(self._pending, self._command)

    def _own(self, text: str) -> list[Token]:
        return tex_tokens(text, self._command)

    def _unit(self) -> list[Token]:
        unit = upright(spell_out(self._argument(), sticky_per=self._options.get("sticky-per") == "true"))
        return [token._replace(gap=SPACE) for token in unit[:1]] + unit[1:]

    def _measure(self, number: list[Token], unit: list[Token]) -> list[Token]:
        """Each factor of `2 x 3` has the unit."""
        factors = [self._number(factor, number) for factor in self._plain(number).split("x")]
        if not all(factors):  # It is a formula.
            return [*(braced(number, self._command) if _is_compound(number) else number), *unit]
        if len(factors) == 1:
            return [*factors[0], *unit]
        if self._options.get("product-units") in ("single", "brackets"):
            return [*braced(_between(factors, self._own(r"\times")), self._command), *unit]
        return braced(_between([[*factor, *unit] for factor in factors], self._own(r"\times")), self._command)

    def _plain(self, number: list[Token]) -> str:
        """Blanks mean nothing, and a comma is a decimal mark unless the options say otherwise."""
        options = self._options
        if "expression" in options or options.get("exponent-base", "10") != "10":
            raise Unreadable(Reason("grammar.changes_number", command=self._command.text), self._command.start)
        if options.get("parse-numbers") == "false":
            return ""
        text = joined(number)
        for spelling, plain in _RESPELT.items():
            text = text.replace(spelling, plain)
        for mark in ".,":
            if mark in options.get("input-ignore", "").replace("\\,", ""):
                text = text.replace(mark, "")
        return text.replace(",", ".") if "," in options.get("input-decimal-markers", ",") else text

    def _number(self, text: str, written: list[Token]) -> list[Token]:
        """A real, complex or polar number without its uncertainty; or nothing, if it is none of these."""
        if (real := _REAL.fullmatch(text)) and (real["digits"] or real["exponent"]):
            numeral = _numeral(real["digits"], real["exponent"], written)
            return [*tex_tokens(real["sign"], written[0]), numeral]
        if found := _COMPLEX.fullmatch(text):
            exponent = f"e{found['exponent']}" if found["exponent"] else ""
            first = self._number(found["real"] + exponent, written) if found["real"] else []
            second = self._number(f"{found['sign']}{found['before'] or found['after'] or 1}{exponent}", written)
            return self._bracketed([*first, *second, *upright(tex_tokens("j" if "j" in text else "i", written[-1]))])
        sign = ":" if self._command.text.startswith("\\complex") else "/"
        parts = [self._number(part, written) for part in text.split(sign)] if text.count(sign) == 1 else [[]]
        if not all(parts):
            return []
        if sign == "/":
            return self._bracketed(_between(parts, self._own("/")))
        angle_unit = r"\,\mathrm{rad}" if self._options.get("complex-angle-unit") == "radians" else "°"
        return self._bracketed([*_between(parts, self._own(r"\angle")), *tex_tokens(angle_unit, written[-1])])

    def _bracketed(self, tokens: list[Token]) -> list[Token]:
        return [*self._own("("), *tokens, *tex_tokens(")", tokens[-1])]

    def _sexagesimal(self, argument: list[Token]) -> list[Token]:
        """The degrees, minutes and seconds of `\\ang{12;30;15}`, of which any may be left out."""
        fields = _parted(argument, ";")
        if len(fields) > 3:
            return argument
        fields[0] = fields[0] or self._own("0")
        spelt: list[Token] = []
        for number, mark in zip(fields, "°'″", strict=False):
            if number:
                spelt += self._measure(number, [])
                end = spelt[-1].end
                spelt.append(Token("sign", mark, end, end, tex=mark != "″"))
        return spelt


def _numeral(digits: str | None, exponent: str | None, written: list[Token]) -> Token:
    text = (digits or "1").rstrip(".") + (f"e{exponent}" if exponent else "")
    return Token("number", text, written[0].start, written[-1].end)


def _is_compound(number: list[Token]) -> bool:
    return any(part.text in ("+", "-", "\\pm", "/") for part in number[1:])


def _parted(tokens: list[Token], sign: str) -> list[list[Token]]:
    fields: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == sign:
            fields.append([])
        else:
            fields[-1].append(token)
    return fields


def _between(parts: list[list[Token]], joint: list[Token]) -> list[Token]:
    return [token for part in parts for token in (*joint, *part)][len(joint) :]


def spell_out(unit: list[Token], *, sticky_per: bool = False) -> list[Token]:
    """`\\kilo\\ohm\\per\\metre` as `kiloohm metre^{-1}`; anything else passes through."""
    pending = unit[::-1]
    spelt: list[Token] = []
    prefix = power = ""
    divides = awaits_unit = False
    while pending:
        token = pending.pop()
        name = token.text[1:] if token.kind == "command" else ""
        if name == "per":
            divides = awaits_unit = True
        elif name in _BEFORE or name == "raiseto":
            power, awaits_unit = _BEFORE.get(name) or joined(take_argument(pending, token)), True
        elif name in PREFIXES and len(name) > 2 and not prefix:
            prefix, awaits_unit = name, True
        elif token.text in PREFIXES and not prefix and _is_prefixed(token, pending):
            prefix, awaits_unit = token.text, True
        elif name == "highlight" or token.text == "_":
            take_argument(pending, token)
        elif name in ("si", *_SYMBOLS) or (lookup(name) if name else awaits_unit and token.kind == "word"):
            spelt += _one_unit(token, prefix, pending)
            power = _power_after(pending) or power
            if divides or power:
                spelt += _raised(token, divides, power or "1")
            prefix, power, divides, awaits_unit = "", "", divides and sticky_per, False
        elif awaits_unit:
            return unit  # The parser names the macro that it cannot read.
        else:
            spelt.append(token._replace(text="*") if token.text == "." and pending else token)
    return unit if awaits_unit else spelt


def _is_prefixed(letter: Token, pending: list[Token]) -> bool:
    """The `k` of `k\\ohm`."""
    is_glued = bool(pending) and pending[-1].kind == "command" and pending[-1].gap == TIGHT
    return is_glued and lookup(letter.text + _SYMBOLS.get(name := pending[-1].text[1:], name)) is not None


def _one_unit(token: Token, prefix: str, pending: list[Token]) -> list[Token]:
    name = token.text.removeprefix("\\")
    if token.text == "\\si":  # What `\DeclareSIUnit` made.
        inside = [part for part in take_argument(pending, token) if part.text not in ("\\text", "\\mathrm")]
        declared = spell_out(inside)
        letters = [part for part in declared if part.text not in ("{", "}")]
        if len(letters) != 1 and not prefix:
            return [*tex_tokens(r"\,(", token), *declared, *tex_tokens(")", token)]
        name = " ".join(part.text for part in letters)
    word = {"deciB": "dB"}.get(prefix + _SYMBOLS.get(name, name), prefix + _SYMBOLS.get(name, name))
    if pending and pending[-1].text == "\\of":
        qualifier = joined(take_argument(pending, pending.pop()))
        if word in ("dB", "decibel") and lookup("dB" + qualifier):
            word = "dB" + qualifier
    if lookup(word) is None and (prefix or token.text != "\\si"):
        raise Unreadable(Reason("grammar.unknown_unit", unit=word), token.start)
    is_glued = name == "Omega" and token.gap == TIGHT and not prefix
    return [token._replace(kind="word" if word.isalpha() else "sign", text=word, gap=SPACE * (not is_glued))]


def _power_after(pending: list[Token]) -> str:
    following = pending[-1].text if pending else ""
    if following in _AFTER:
        return _AFTER[pending.pop().text]
    return joined(take_argument(pending, pending.pop())) if following in ("^", "\\tothe") else ""


def _raised(at: Token, divides: bool, power: str) -> list[Token]:
    is_negative = divides != power.startswith("-")
    return tex_tokens(f"^{{{'-' * is_negative}{power.removeprefix('-')}}}", at)
