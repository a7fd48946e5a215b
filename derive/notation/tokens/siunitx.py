"""siunitx's unit macros, spelt out as the words and powers that anybody could have typed."""

from derive.notation.tokens.scanner import SPACE, TIGHT, Token, take_argument
from derive.quantities.spellings import PREFIXES
from derive.quantities.units import lookup

_BEFORE = {"square": "2", "cubic": "3"}
_AFTER = {"squared": "2", "cubed": "3"}
_SYMBOLS = {"degreeCelsius": "celsius", "degree": "°", "percent": "%", "Omega": "Ω"}


def is_unit_macro(command: str) -> bool:
    """Whether it is a macro such as `\\kilo` or `\\ohm`, which some writers use outside `\\si` too."""
    name = command[1:]
    return len(name) > 2 and (name in PREFIXES or name in _SYMBOLS or lookup(name) is not None)


def spell_out(unit: list[Token]) -> list[Token]:
    """`\\kilo\\ohm\\per\\metre` as `kiloohm metre^{-1}`; anything else passes through."""
    pending = unit[::-1]
    spelt: list[Token] = []
    prefix = sign = power = ""
    while pending:
        token = pending.pop()
        name = token.text[1:] if token.kind == "command" else ""
        if name == "per":
            sign = "-"
        elif name in _BEFORE or name == "raiseto":
            power = _BEFORE.get(name) or _joined(take_argument(pending, token))
        elif name in PREFIXES and len(name) > 2:
            prefix = name
        elif name in _SYMBOLS or (name and lookup(name)):
            word = prefix + _SYMBOLS.get(name, name)
            is_glued = token.gap == TIGHT and not prefix and bool(spelt) and spelt[-1].text in PREFIXES
            if is_glued and lookup(spelt[-1].text + word):
                word = spelt.pop().text + word
            glued = name == "Omega" and token.gap == TIGHT
            spelt.append(token._replace(kind="word" if word.isalpha() else "sign", text=word, gap=SPACE * (not glued)))
            power = _power_after(pending) or power
            if sign or power:
                spelt += _raised(token, sign, power or "1")
            prefix = sign = power = ""
        elif prefix and token.kind == "word" and lookup(prefix + token.text):
            pending.append(token._replace(kind="command", text=f"\\{token.text}"))
        elif prefix or sign or power:
            return unit  # The parser names the macro that it cannot read.
        else:
            spelt.append(token._replace(text="*") if token.text == "." and pending[-1:] != [] else token)
    return unit if prefix or sign or power else spelt


def _power_after(pending: list[Token]) -> str:
    following = pending[-1].text if pending else ""
    if following[1:] in _AFTER:
        return _AFTER[pending.pop().text[1:]]
    return _joined(take_argument(pending, pending.pop())) if following in ("^", "\\tothe") else ""


def _joined(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)


def _raised(at: Token, sign: str, power: str) -> list[Token]:
    negative = bool(sign) != power.startswith("-")
    digits = power.removeprefix("-")
    kind = "number" if digits.isascii() and digits.replace(".", "", 1).isdigit() else "sign"
    pieces = [("sign", "^"), ("sign", "{"), *[("sign", "-")] * negative, (kind, digits), ("sign", "}")]
    return [at._replace(kind=kind, text=text, gap=TIGHT) for kind, text in pieces]
