"""A number that comes from nowhere, but is an earlier one with two digits swapped or with another power of ten."""

import re
from collections.abc import Iterator
from itertools import pairwise

from derive.notation.tree import Measure, Number
from derive.quantities.dimensions import NAMED
from derive.working.data.page import Page
from derive.working.excuses import excuses_in_words
from derive.working.forms import is_number, nodes_of
from derive.working.printed import figures, printed
from derive.working.roles import Miscopy
from derive.working.statements import Statement

_BEHIND = 6000  # characters
_NEAR = 600


def miscopy_role(statement: Statement, page: Page) -> Miscopy | None:
    """Only among the first numbers of a chain, since later ones were worked out. Any formula may stand before them."""
    chain, right = statement.chain, statement.right.usual
    if printed(right) or any(map(is_number, chain.trees[1 : statement.index + 1])):
        return None
    for number in (node for node in nodes_of(right) if isinstance(node, Number) and len(node.text) > 2):
        if found := next(_originals(number, statement, page), None):
            return Miscopy(number.text, found[0], found.start(), tuple(excuses_in_words(chain)))
    for measure in (node for node in nodes_of(right) if isinstance(node, Measure)):
        if original := _shifted(measure, statement, page):
            written, true = (
                f"{float(each.value):.10g} {measure.text}"
                for each in (measure.value, original[0])
                if isinstance(each, Number)
            )
            return Miscopy(written, true, original[1], tuple(excuses_in_words(chain)))
    return None


def _shifted(measure: Measure, statement: Statement, page: Page) -> tuple[Number, int] | None:
    """The earlier value with its digits and its unit, unless one has its size too. Ten swings take ten periods."""
    digits, place = _digits(measure), page.place(statement)
    if len(digits) < 3 or not measure.unit or measure.unit.dimension == NAMED["Hz"] ** -1:
        return None
    sides = [side for chain in page.chains[max(0, place - 20) : place] for side in chain.sides if side.tokens]
    sides += [each.side for each in page.measures(statement.chain.at)]
    alike = [
        (x, side) for side in sides for x in nodes_of(side.usual) if isinstance(x, Measure) and _digits(x) == digits
    ]
    if len({(each.value, each.unit) for each, _ in alike}) != 1 or alike[0][0].unit != measure.unit:
        return None
    (original, side), written = alike[0], measure.value
    if not (isinstance(original.value, Number) and isinstance(written, Number)):
        return None
    return (original.value, side.span.start) if original.value.value != written.value else None


def _digits(measure: Measure) -> str:
    value = measure.value.value if isinstance(measure.value, Number) else 0
    return f"{float(value):.9e}".partition("e")[0].replace(".", "").rstrip("0") if 1e-99 < value < 1e99 else ""


def _originals(number: Number, statement: Statement, page: Page) -> Iterator[re.Match[str]]:
    """Three figures may agree by chance. Then the original must be near, be a value, and have found no use."""
    written, text, at = re.match(r"[\d.,]*", number.text), page.document.visible, statement.chain.at
    count = figures(float(number.value)) if 1e-99 < number.value < 1e99 else 0
    if not written or not 2 < count < 12:
        return
    start = max(0, at - _BEHIND) if count > 3 else max(page.section.start, at - _NEAR)
    end = min(page.section.end, statement.right.span.end + _NEAR)
    for digits in _swapped(written[0]):
        if text.find(max(re.split("[.,]", digits), key=len), start, at) < 0:
            continue
        found = list(_spelling(digits).finditer(text, start, end))
        earlier = [each for each in found if each.start() < at]
        is_beside = any(at <= each.start() < statement.right.span.end for each in found)
        if not earlier or is_beside or _spelling(written[0]).search(text, max(0, at - _BEHIND), at):
            continue
        if count > 3 or (len(found) == 1 and _is_value(earlier[0].start(), statement, page)):
            yield earlier[-1]


def _swapped(text: str) -> Iterator[str]:
    places = [index for index, letter in enumerate(text) if letter.isdigit()]
    for one, other in pairwise(places):
        letters = list(text)
        letters[one], letters[other] = text[other], text[one]
        is_first = not text[:one].strip("0.,")
        if text[one] != text[other] and not (is_first and "0" in (text[one], text[other])):
            yield "".join(letters)


def _spelling(digits: str) -> re.Pattern[str]:
    spelt = re.sub("[.,]", lambda _: r"(?:\.|\{?,\}?)", digits)
    return re.compile(rf"(?<![\d.,]){spelt}(?![.,]?\d)")


def _is_value(at: int, statement: Statement, page: Page) -> bool:
    """Whether a measure of the words stands at an offset, or the datum or the result of an earlier line."""
    place = page.place(statement)
    values = [chain.sides[-1] for chain in page.chains[max(0, place - 12) : place] if chain.is_datum]
    values += [each.side for each in page.measures(statement.chain.at)]
    return any(side.span.start <= at < side.span.end for side in values)
