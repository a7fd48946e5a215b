"""Different data for each student: round, valid, and the same again from the same seed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import Enum, auto
from itertools import permutations
from random import Random

from sympy import Expr, Symbol

from derive.errors import DeriveError, InputError
from derive.language import Reason
from derive.model.judging.spot_check import SpotCheck
from derive.model.ledger import Ledger
from derive.model.records import Declared
from derive.model.values.data import Data, read_data, resolve
from derive.model.values.value import MatrixValue, Value
from derive.notation.typed import read_value

# After each so many failed draws the data keep closer to the author's, and then get one more digit.
_DRAWS = 40
_STAGES = ((1.6, 2), (1.25, 2), (1.6, 3), (1.05, 3), (1.01, 4))


class _Kind(Enum):
    """What sort of number a result is."""

    REAL = auto()
    NEGATIVE = auto()
    COMPLEX = auto()
    DOUBTFUL = auto()


def draw_variants(
    d: Ledger, count: int, seed: int, settings: Mapping[str, object], constants: str | None
) -> list[Data]:
    """Inputs in `settings` stay as they are set. Asking for more variants does not change the earlier ones."""
    own = resolve(d, settings, constants)
    usual, order = _kinds(d, own), _order(d, own)
    unset = [each for each in d.inputs.values() if each.name not in settings and each.default != 0]
    # A pure 1, such as the permittivity of air, is a part of the problem rather than of its data.
    free = [each for each in unset if each.unit or each.default != 1] or unset
    if not free and count > 1:
        raise InputError(Reason("variants.nothing_varies", id=d.id))
    random = Random(f"{seed} {d.id}")
    found: dict[frozenset[tuple[Symbol, Expr]], Data] = {}
    while len(found) < count:
        for drawn in _draws(free, random):
            with suppress(DeriveError):
                data = read_data(d, {**settings, **drawn}, constants)
                if (key := frozenset(data.point.items())) in found or not order <= _order(d, data):
                    continue
                if _is_like(_kinds(d, resolve(d, {**settings, **drawn}, constants)), usual):
                    found[key] = data
                    break
        else:
            raise InputError(Reason("variants.too_few", id=d.id, found=len(found), wanted=count))
    return list(found.values())


def _draws(free: list[Declared], random: Random) -> Iterator[dict[str, str]]:
    for stage, (spread, digits) in enumerate(_STAGES):
        for _ in range(_DRAWS):
            # Some inputs may be tied to one another, so later draws leave a few of them alone.
            chosen = [each for each in free if not stage or random.random() < 0.6]
            yield {each.name: _near(each, spread, digits, random) for each in chosen}


def _order(d: Ledger, data: Data) -> set[tuple[str, str]]:
    """Which inputs are less than which of the same unit. A problem may rely on a > b without saying so."""
    real = [each for each in d.inputs.values() if each.unit and data.point[each.symbol].is_real]
    pairs = (pair for pair in permutations(real, 2) if pair[0].unit == pair[1].unit)
    return {(low.name, high.name) for low, high in pairs if data.point[low.symbol] < data.point[high.symbol]}


def _near(declared: Declared, spread: float, digits: int, random: Random) -> str:
    typed = read_value(declared.typed)
    if declared.symbol.is_integer:
        reach = max(1, int(abs(typed.number) * (spread - 1)))
        return f"{typed.number + round((2 * random.random() - 1) * reach)} {typed.unit_text}"
    real, imaginary = (
        f"{Decimal(f'{float(part) * spread ** (2 * random.random() - 1):.{digits}g}'):{'g' if part else 'f'}}"
        for part in typed.number.as_real_imag()
    )
    return f"{real} {typed.unit_text}" if typed.number.is_real else f"({real} + ({imaginary})j) {typed.unit_text}"


def _kinds(d: Ledger, data: Data) -> list[_Kind]:
    values = SpotCheck(d, data, 6).results().values()
    return [_kind(each) for value in values for each in (value if isinstance(value, MatrixValue) else [value])]


def _kind(value: Value) -> _Kind:
    if value.pole or not value.certified:
        return _Kind.DOUBTFUL
    if Decimal(value.im):
        return _Kind.COMPLEX
    return _Kind.NEGATIVE if Decimal(value.re) < 0 else _Kind.REAL


def _is_like(kinds: list[_Kind], usual: list[_Kind]) -> bool:
    """A variant is no good if a length turns negative or a real answer complex: the formulas have left their range."""
    return all(
        kind is other
        or (kind is not _Kind.DOUBTFUL and other is not _Kind.REAL and (kind, other) != (_Kind.COMPLEX, _Kind.NEGATIVE))
        for kind, other in zip(kinds, usual, strict=True)
    )
