"""The reader as a calculator, with units and certified digits."""

from dataclasses import dataclass, replace

import sympy as sp

from derive.documents.files import tidy
from derive.errors import EvaluationError, InputError
from derive.language import Reason
from derive.notation.chains import read_sides
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.limits import LONGEST_FORMULA, Unreadable
from derive.notation.meaning.operations import Quantity, in_si, listed, unknowns
from derive.notation.meaning.values import Meaning
from derive.notation.tokens.macros import Macros
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.packages import MACROS
from derive.notation.tokens.scanner import scan
from derive.numeric.balls.enclosures import DEFAULT_SECONDS
from derive.numeric.digits import certify
from derive.proof.analysis.limits import NoLimit, without_limits
from derive.proof.domain import Domain
from derive.proof.prover.algebra import is_zero
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.display import quantity_text
from derive.quantities.spellings import Unit
from derive.runtime.budget import CLAIM_SECONDS, Deadline, run_limited

# A calculator has no other side to tell it the reading, so it keeps to the conventions of programs.
_CONVENTIONS = frozenset(
    {Reason("ways.natural_log"), Reason("ways.radians"), Reason("ways.function", name="γ"), Reason("ways.eulers_gamma")}
)
_DIGITS_A_SECOND = 100  # Fewer than `certify` allows for, so that it can end with the digits it has.


@dataclass(frozen=True)
class Answer:
    """`notes` says how notation with two readings was read, and which digits are not certified."""

    re: str
    im: str
    unit: str
    notes: tuple[Reason, ...] = ()

    def as_json(self) -> dict[str, object]:
        return {
            "re": self.re,
            "im": self.im,
            "unit": self.unit,
            **({"notes": list(map(str, self.notes))} if self.notes else {}),
        }

    def __str__(self) -> str:
        return quantity_text(self.re, self.im, self.unit)


def calculate(text: str, digits: int = 15) -> Answer:
    """`work_out` under a time limit, since sympy can run on while it merely builds a formula."""
    # The digits are found in the worker too: a formula that is kept unevaluated would not survive its way back.
    seconds = 2 * CLAIM_SECONDS + DEFAULT_SECONDS + digits / _DIGITS_A_SECOND
    return run_limited(work_out, text, digits, seconds=seconds)


def work_out(text: str, digits: int = 15) -> Answer:
    reading = Reading(_CONVENTIONS)
    meaning = Meaning(reading)
    quantity = _read(tidy(text), meaning)
    if quantity.is_symbolic:
        raise InputError(Reason("calculator.no_value", names=listed(unknowns(quantity.expr))))
    if quantity.unknown_unit:
        raise InputError(Reason("calculator.unknown_unit", unit=quantity.unknown_unit))
    if quantity.expr.is_Matrix:
        raise InputError(Reason("calculator.matrix"))
    try:
        value = without_limits(quantity.expr, Domain(), Deadline(CLAIM_SECONDS))
    except NoLimit as error:
        raise EvaluationError(error.reason) from None
    if value.has(sp.zoo, sp.nan) or value in (sp.oo, -sp.oo):
        raise EvaluationError(Reason("calculator.not_finite"))
    value, unit = _shown(replace(quantity, expr=value), meaning.units)
    number = certify(value, digits, is_zero=is_zero)
    if number.pole:
        raise EvaluationError(Reason("calculator.not_finite"))
    return Answer(number.re, number.im, unit, (*reading.notes, *filter(None, [number.doubt])))


def _read(text: str, meaning: Meaning) -> Quantity:
    if not text.strip() or len(text) > LONGEST_FORMULA:
        raise InputError(Reason("calculator.length", most=LONGEST_FORMULA))
    try:
        tokens = scan(text, 0, len(text), tex="\\" in text or "$" in text)
        [side] = read_sides([normalise(Macros(MACROS).expand(tokens))], Context())
        return meaning.value(side.tree(meaning.reading))
    except Unreadable as error:
        placed = Reason("calculator.at_column", cause=error.reason, column=error.at + 1)
        raise InputError(placed if error.at >= 0 else error.reason) from None


def _shown(quantity: Quantity, units: dict[Unit, str]) -> tuple[sp.Expr, str]:
    """The number and its unit: SI, but for levels and decibels."""
    dimension = quantity.dimension or DIMENSIONLESS
    if quantity.kind == "level" and quantity.unit:
        return quantity.expr - in_si(sp.S.Zero, quantity.unit), units[quantity.unit]
    word = {"angle": "rad", "Np": "Np", "dB": "dB"}.get(quantity.kind)
    if word is None:
        return quantity.linear.expr, dimension.unit
    if dimension == DIMENSIONLESS:
        return quantity.expr, word
    rate = "1/s" if dimension.unit == "Hz" else dimension.unit
    if rate.startswith("1/"):
        return quantity.expr, word + rate[1:]
    return quantity.expr, rate if word == "rad" else f"{word}*{rate}"
