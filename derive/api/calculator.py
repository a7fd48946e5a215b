"""The reader as a calculator, with units and certified digits."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import sympy as sp

from derive.documents.files import tidy
from derive.errors import EvaluationError, InputError
from derive.language import Reason
from derive.notation.chains import Side, read_sides
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.limits import LONGEST_FORMULA, Unreadable
from derive.notation.meaning.functions import has_pi
from derive.notation.meaning.operations import REAL_ROOT, Quantity, listed, unknowns
from derive.notation.meaning.sums import one_temperature
from derive.notation.meaning.values import Meaning
from derive.notation.tokens.macros import Macros
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.packages import MACROS
from derive.notation.tokens.scanner import scan
from derive.notation.tree import Brackets, Calculus, Call, Expr, Measure, Number, Power, Product, Quotient, Signed, Sum
from derive.numeric.balls.enclosures import DEFAULT_SECONDS
from derive.numeric.digits import certify
from derive.proof.analysis.limits import NoLimit, without_limits
from derive.proof.domain import Domain
from derive.proof.prover.algebra import is_zero
from derive.quantities.dimensions import DIMENSIONLESS, MECHANICAL, NAMED
from derive.quantities.display import quantity_text
from derive.quantities.spellings import AMPLITUDES, PLAIN, Unit
from derive.quantities.units import parse_unit, with_word
from derive.runtime.budget import CLAIM_SECONDS, Deadline, run_limited

_NATURAL_LOG = Reason("ways.natural_log")
# A calculator has no other side to tell it the reading, so it keeps to the conventions of programs.
_CONVENTIONS = frozenset(
    {_NATURAL_LOG, Reason("ways.radians"), Reason("ways.function", name="γ"), Reason("ways.eulers_gamma")}
)
# The way taken at any other fork is said in a note.
_UNSURPRISING = _CONVENTIONS - {_NATURAL_LOG, Reason("ways.radians")} | {
    Reason("ways.principal_root"),
    Reason("ways.eulers_number"),
    Reason("ways.imaginary_unit", name="i"),
    Reason("ways.imaginary_unit", name="j"),
    Reason("ways.function", name="Γ"),
    Reason("ways.factorial"),
    Reason("ways.zero_is_power"),
    Reason("ways.letters_are_units"),
    Reason("ways.ends_with_bracket"),
    Reason("ways.ends_at_sign"),
    Reason("ways.word_is_name"),
    Reason("ways.no_pair"),
    Reason("ways.digits_do_not_recur"),
}
# Spellings that the grammar reads in one way, and some people mean in another.
_SPELLINGS = {
    re.compile(r"[\d)]\s*(\+-|-\+)"): Reason("remarks.plus_then_minus"),
    re.compile(r"[.,]\d+(\.\.\.|…|\\l?dots)"): Reason("remarks.dots_dropped"),
    re.compile(r"\d\s*\.(\s+|\.)\d"): Reason("remarks.point_multiplies"),
    re.compile(r"\d:[0-5]\d\b"): Reason("remarks.colon_divides"),
}
_DATA = re.compile(r"byte|\b[kKMGT]i?B\b")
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
    side = _read(text := tidy(text))
    nodes = list(side.tree(Reading(_CONVENTIONS)).walk())
    if any(isinstance(node, Measure) and "*in*" in node.text for node in nodes):
        raise InputError(Reason("calculator.no_conversion"))
    answer = _answer(side, digits, upper_signs=True)
    notes = [*_groupings(nodes, text), *answer.notes]
    if any(isinstance(node, Signed) and node.sign != "-" for node in nodes):
        other = _answer(side, digits, upper_signs=False)
        notes = [Reason("calculator.other_sign", value=str(other)), *notes, *other.notes]
    return replace(answer, notes=tuple(dict.fromkeys(notes)))


def _groupings(nodes: list[Expr], text: str) -> Iterator[Reason]:
    """Where the grammar has one rule, and other calculators have another."""
    yield from (note for spelling, note in _SPELLINGS.items() if spelling.search(text))
    for node in nodes:
        match node:
            case _ if isinstance(node, Calculus) and any(map(_has_dimension, node.walk())):
                yield Reason("remarks.calculus_in_si")
            case Power(exponent=Product(span=span)) if text[: span.start].rstrip().endswith(("^", "*")):
                yield Reason("remarks.exponent_is_product")
            case Product(factors=(Number(decimals=1), Brackets(Number()), *_)):
                yield Reason("ways.digits_multiply")
            case Brackets(Sum(terms)) if node is not nodes[0] and sum(map(_is_temperature, terms)) > 1:
                yield Reason("remarks.kelvins_add")
            case Call("mod", (Power(exponent=Signed()), _)):
                yield Reason("remarks.no_modular_inverse")
            case Call("factorial", (Power(),)):
                yield Reason("remarks.factorial_of_power")
            case Call(arguments=(_, _, *_) as parts) if any(isinstance(n, Number) and "," in n.text for n in parts):
                yield Reason("ways.decimal_comma")


def _has_dimension(node: Expr) -> bool:
    return isinstance(node, Measure) and node.unit is not None and node.unit.dimension != DIMENSIONLESS


def _is_temperature(node: Expr) -> bool:
    return isinstance(node, Measure) and node.unit is not None and bool(node.unit.offset)


def _read(text: str) -> Side:
    if not text.strip() or len(text) > LONGEST_FORMULA:
        raise InputError(Reason("calculator.length", most=LONGEST_FORMULA))
    with _placed():
        tokens = scan(text, 0, len(text), tex="\\" in text or "$" in text)
        [side] = read_sides([normalise(Macros(MACROS).expand(tokens))], Context())
        side.tree(Reading(_CONVENTIONS))
    return side


@contextmanager
def _placed() -> Iterator[None]:
    """What cannot be read is bad input, at its column."""
    try:
        yield
    except Unreadable as error:
        placed = Reason("calculator.at_column", cause=error.reason, column=error.at + 1)
        raise InputError(placed if error.at >= 0 else error.reason) from None


def _answer(side: Side, digits: int, *, upper_signs: bool) -> Answer:
    units = [node.unit for node in side.tree(Reading(_CONVENTIONS)).walk() if isinstance(node, Measure) and node.unit]
    has_decibels = any(unit.kind in ("dB", "level") for unit in units)
    conventions = _CONVENTIONS - {_NATURAL_LOG} if has_decibels else _CONVENTIONS
    for reading in (Reading(conventions), Reading(conventions | {REAL_ROOT})):
        meaning, tree = Meaning(reading, upper_signs=upper_signs), side.tree(reading)
        with _placed():
            quantity = one_temperature(meaning.value(tree), tree, reading)
        if not _may_root_negative(quantity.expr):
            break
    if quantity.is_symbolic:
        raise InputError(Reason("calculator.no_value", names=listed(unknowns(quantity.expr))))
    if unknown := next((node for node in tree.walk() if isinstance(node, Measure) and not node.unit), None):
        raise InputError(Reason("calculator.unknown_unit", unit=unknown.text))
    if quantity.expr.is_Matrix:
        raise InputError(Reason("calculator.matrix"))
    try:
        value = without_limits(quantity.expr, Domain(), Deadline(CLAIM_SECONDS))
    except NoLimit as error:
        raise EvaluationError(error.reason) from None
    if value.has(sp.zoo, sp.nan) or value in (sp.oo, -sp.oo):
        raise EvaluationError(Reason("calculator.not_finite"))
    quantity = _counted(replace(quantity, expr=value), tree, reading)
    value, unit = _shown(quantity, meaning.units)
    number = certify(value, digits, is_zero=is_zero)
    if number.pole:
        raise EvaluationError(Reason("calculator.not_finite"))
    ways = [way for way in reading.forks if way not in _UNSURPRISING]
    notes = (*ways, *reading.remarks, *_cautions(quantity, meaning.units), *filter(None, [number.doubt]))
    return Answer(number.re, number.im, unit, tuple(dict.fromkeys(notes)))


def _may_root_negative(value: sp.Expr) -> bool:
    """Whether an odd root in a sum or an integral may differ from the principal one, which is easier to work out."""
    ranges = [limit for each in value.atoms(sp.Sum, sp.Integral, sp.Product) for limit in each.limits]
    signed = {limit[0] for limit in ranges if not all(end.is_extended_nonnegative for end in limit[1:])}
    positive = {limit[0]: sp.Dummy(nonnegative=True) for limit in ranges if limit[0] not in signed}
    roots = (each for each in value.atoms(sp.Pow) if each.exp.is_Rational and each.exp.q > 1 and each.exp.q % 2)
    return any(root.base.free_symbols and not root.base.xreplace(positive).is_nonnegative for root in roots)


def _counted(quantity: Quantity, tree: Expr, reading: Reading) -> Quantity:
    """A turn is 2π in a law of mechanics that has no π of its own. Elsewhere turns are counted."""
    if (
        quantity.turns
        and quantity.kind == "angle"
        and quantity.dimension == DIMENSIONLESS
        and isinstance(tree.bare, Quotient)
    ):
        return replace(quantity.in_radians, kind="")
    if quantity.turns and quantity.dimension in MECHANICAL and not has_pi(tree):
        reading.remark(Reason("assumes.turn"))
        return quantity.in_radians
    if quantity.turns:
        reading.remark(Reason("remarks.counts_turns"))
    return quantity


def _cautions(quantity: Quantity, units: dict[Unit, str]) -> Iterator[Reason]:
    """What the unit of the answer does not show."""
    if any(_DATA.search(text) for text in units.values()):
        yield Reason("remarks.counts_bits")
    if quantity.dipoles and quantity.kind == "level":
        yield Reason("remarks.over_dipole")
    if quantity.kind == "dB" and quantity.order > 0 and quantity.dimension in (*AMPLITUDES, NAMED["W"]):
        yield Reason("remarks.times_decibels")
    rates = {unit.kind for unit in units if unit.dimension == NAMED["Hz"] and not unit.turns}
    if rates >= {"", "angle"}:
        yield Reason("remarks.radians_and_hertz")


def _shown(quantity: Quantity, units: dict[Unit, str]) -> tuple[sp.Expr, str]:
    """The number and its unit: SI, but for levels and decibels."""
    dimension = quantity.dimension or DIMENSIONLESS
    if quantity.kind == "level":
        if quantity.subtracted:
            raise InputError(Reason("calculator.minus_level"))
        spellings = {unit / parse_unit("m"): f"{text}/m" for unit, text in units.items()}
        spellings |= {unit: text for text, unit in reversed(PLAIN.items())} | units
        if quantity.unit in spellings:
            return quantity.number, spellings[quantity.unit]
        return quantity.expr, f"dB({dimension.unit})"
    word = {"angle": "rad", "Np": "Np", "dB": "dBd" if quantity.dipoles == 1 else "dB"}.get(quantity.kind)
    # A radian is 1, so it is named only in a power of an angle and in an angle per something.
    is_per = dimension.unit == "Hz" or dimension.unit.startswith("1/")
    is_angular = quantity.order > 0 if dimension == DIMENSIONLESS else quantity.order == 1 and is_per
    if word is None or (word == "rad" and not is_angular):
        return quantity.expr, dimension.unit
    return quantity.expr, with_word(word, quantity.order, dimension)
