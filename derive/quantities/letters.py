"""The letters that usually stand for a quantity of each dimension."""

from functools import cache

from derive.quantities.spellings import Unit
from derive.quantities.units import parse_unit

_LETTERS = {
    "V": "U V E u", "A": "I i", "ohm": "R Z X", "W": "P", "s": "t T τ Δt", "Hz": "f ν ω", "kg": "m M", "N": "F W",
    "m": "d l L x s h r λ y Δx", "m/s": "v u", "m/s^2": "a g", "J": "E W Q K", "K": "T ΔT", "Pa": "p P σ", "m^3": "V",
    "m^2": "A S", "kg/m^3": "ρ", "C": "Q q", "F": "C", "H": "L", "T": "B", "N/m": "k", "kg*m/s": "p", "mol": "n",
}  # fmt: skip


@cache
def usual_letters(unit: Unit) -> tuple[str, ...]:
    found = (letters for text, letters in _LETTERS.items() if parse_unit(text).dimension == unit.dimension)
    return tuple(next(found, "").split())
