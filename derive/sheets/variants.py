"""Different data for each student: round, valid, and the same again from the same seed."""

from collections.abc import Mapping
from decimal import Decimal
from random import Random
from typing import Any

from derive.errors import DeriveError, InputError
from derive.model.data import Data, resolve
from derive.model.evaluation import evaluate
from derive.model.ledger import Ledger
from derive.model.records import Declared
from derive.quantities.typed import read_value

# After each so many failed draws the data keep closer to the author's, and then get one more digit.
_DRAWS = 25
_STAGES = ((1.6, 2), (1.25, 2), (1.6, 3), (1.05, 3), (1.01, 4))


def draw_variants(d: Ledger, count: int, seed: int, settings: Mapping[str, str], constants: str | None) -> list[Data]:
    """Inputs in `settings` stay as they are set. Asking for more variants does not change the earlier ones."""
    usual = _kinds(d, resolve(d, settings, constants))
    free = [each for each in d.inputs.values() if each.name not in settings and _may_vary(each)]
    random = Random(f"{seed} {d.id}")
    found: dict[frozenset[Any], Data] = {}
    while len(found) < count:
        for spread, digits in (stage for stage in _STAGES for _ in range(_DRAWS)):
            # Some inputs may be tied to one another, so later draws leave a few of them alone.
            chosen = [each for each in free if (spread, digits) == _STAGES[0] or random.random() < 0.6]
            drawn = {each.name: _near(each, spread, digits, random) for each in chosen}
            try:
                data = resolve(d, {**settings, **drawn}, constants)
                if (key := frozenset(data.point.items())) not in found and _is_like(_kinds(d, data), usual):
                    found[key] = data
                    break
            except DeriveError:
                continue
        else:
            raise InputError(f"{d.id} gave only {len(found)} different valid sets of data, not {count}")
    return list(found.values())


def _may_vary(declared: Declared) -> bool:
    """A zero, or a pure 1 such as the permittivity of air, is a part of the problem rather than of its data."""
    return bool(declared.default != 0 and (declared.unit or declared.default != 1))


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


def _kinds(d: Ledger, data: Data) -> list[str]:
    """What sort of number each result is."""
    values = [
        each for value in evaluate(d, data, 6).values() for each in (value if hasattr(value, "rows") else [value])
    ]
    return [
        "doubtful"
        if value.pole or not value.certified
        else "complex"
        if Decimal(value.im)
        else "negative"
        if Decimal(value.re) < 0
        else "real"
        for value in values
    ]


def _is_like(kinds: list[str], usual: list[str]) -> bool:
    """A variant is no good if a length turns negative or a real answer complex: the formulas have left their range."""
    return all(
        kind == other or (kind != "doubtful" and other != "real" and (kind, other) != ("complex", "negative"))
        for kind, other in zip(kinds, usual, strict=True)
    )
