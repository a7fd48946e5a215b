"""Signs that running text spells in markup, such as `&times;`, `<sup>2</sup>` and `\\textohm`."""

import html
import re

FILLER = "\u2060"  # It keeps the offsets true, and parts nothing.

_TEXT_COMMANDS = {
    "AA": "Å",
    "textohm": "Ω",
    "textmu": "μ",
    "textdegree": "°",
    "textcelsius": "℃",
    "texttimes": "×",
    "textminus": "−",
    "textpm": "±",
    "textperiodcentered": "·",
}
_COMMAND = re.compile(rf"\\({'|'.join(_TEXT_COMMANDS)})(?![A-Za-z])(?:\{{\}}|(?<=textmu) | (?=[CF]\b))?")
_SCRIPT = re.compile(r"<su([pb])>([^<>\n$]{1,40})</su\1>|\\textsu(?:(p)er|(b))script\{([^{}\n$]{1,40})\}")
_ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,15}|#\d{1,6}|#x[0-9A-Fa-f]{1,5});")
_ITALIC = re.compile(r"(?<![\w)*\]}^\\])\*([^\W\d_]{1,3})\*(?![A-Za-z0-9(*\\])")
_ESCAPE = re.compile(r"(?<!\\)\\([*_])")


def as_signs(text: str, syntax: str) -> str:
    """The text, at the same length, with the signs themselves."""
    text = _COMMAND.sub(lambda found: _filled(found, _TEXT_COMMANDS[found[1]]), text)
    text = re.sub(r"(?<=\d)º", "°", text)
    if syntax != "latex":
        text = _ITALIC.sub(lambda found: FILLER + found[1] + FILLER, text)
        text = _ESCAPE.sub(lambda found: _filled(found, found[1]), _ENTITY.sub(_entity, text))
    return _SCRIPT.sub(_script, text)


def _filled(found: re.Match[str], spelling: str) -> str:
    return spelling.ljust(len(found[0]), FILLER)


def _script(found: re.Match[str]) -> str:
    place, inside = filter(None, found.groups())
    return _filled(found, f"{'^' if place == 'p' else '_'}{{{inside}}}")


def _entity(found: re.Match[str]) -> str:
    sign = html.unescape(found[0])
    if sign.isspace():
        return " ".rjust(len(found[0]), FILLER)
    return _filled(found, sign) if len(sign) == 1 else found[0]
