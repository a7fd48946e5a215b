"""The lists of a sheet: its data, its symbols, and the source's answers beside the true ones."""

import re
from collections.abc import Iterator
from itertools import groupby

from sympy import LambertW, elliptic_e, elliptic_k, oo

from derive.language import Reason
from derive.model.formulas.vacuum import CONSTANTS
from derive.model.judging.verification import JudgedAnswer, Verification
from derive.model.ledger import Ledger
from derive.model.records import Declared
from derive.notation.typed import read_value
from derive.numeric.nodes import BesselPrimeZero, BesselZero
from derive.proof.verdict import Verdict
from derive.quantities.units import parse_unit
from derive.sheets.maths.amounts import decimal_of, number_latex
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.notation import Notation
from derive.sheets.numbers import Numbers, typed_latex
from derive.sheets.outline import Row, Table

_FINDINGS = {
    Verdict.PROVED: Reason("source_table.agrees"),
    Verdict.CONFIRMED: Reason("source_table.agrees"),
    Verdict.ROUNDING: Reason("source_table.rounding"),
    Verdict.REFUTED: Reason("source_table.erratum"),
    Verdict.UNDECIDED: Reason("source_table.undecided"),
    Verdict.GIVEN: Reason("source_table.given"),
    Verdict.UNREADABLE: Reason("source_table.unreadable"),
}
_HEADER = (
    Reason("source_table.quantity"),
    Reason("source_table.source"),
    Reason("source_table.true_value"),
    Reason("source_table.finding"),
)
_COMPARED_DIGITS = 12
_DASH = "\N{NO-BREAK SPACE}– "
_FUNCTIONS = {
    BesselZero: ("p_{mn}", Reason("special_functions.bessel_zero")),
    BesselPrimeZero: ("p'_{mn}", Reason("special_functions.bessel_prime_zero")),
    LambertW: ("W(x)", Reason("special_functions.lambert")),
    elliptic_k: ("K(m)", Reason("special_functions.elliptic_k")),
    elliptic_e: ("E(m)", Reason("special_functions.elliptic_e")),
}


def data_table(numbers: Numbers) -> Table:
    return Table(tuple(Row(((Math(latex),), numbers.notation.prose(meaning))) for latex, meaning in _data(numbers)))


def _data(numbers: Numbers) -> Iterator[tuple[str, str]]:
    notation = numbers.notation
    for name, each in numbers.d.inputs.items():
        yield f"{notation.symbol(name)} = {numbers.datum(each)}", each.meaning
    for constant, (_, meaning) in CONSTANTS.items():
        if constant in notation.shown:
            yield f"{notation.formula(constant)} = {numbers.constant(constant)}", str(meaning)


def symbol_list(notation: Notation, d: Ledger) -> Prose:
    """What the symbols without a value stand for, run into one paragraph."""
    described = (each for each in d.declared.values() if each.role != "input" and each.meaning)
    entries: list[Prose] = []
    for meaning, group in groupby(described, key=lambda each: each.meaning):
        alike = list(group)
        symbols = Math(r",\ ".join(notation.symbol(each.name) for each in alike))
        ranges = [part for each in alike if (text := _range(notation, each)) for part in (", ", Math(text))]
        entries.append((symbols, _DASH, *notation.prose(meaning), *ranges))
    for kind, (symbol, description) in _FUNCTIONS.items():
        if any(isinstance(part, kind) for part in notation.shown):
            entries.append((Math(symbol), _DASH, *notation.prose(str(description))))
    parts = [part for entry in entries for part in (*entry, "; ")]
    return (Reason("page.symbols"), " ", *parts[:-1], ".") if parts else ()


def _range(notation: Notation, declared: Declared) -> str:
    bounds, symbol = declared.bounds, notation.symbol(declared.name)
    if bounds.low == -oo or bounds.high == oo:
        return ""
    low, high = (
        number_latex(decimal) if (decimal := decimal_of(end)) is not None else notation.inline(end)
        for end in (bounds.low, bounds.high)
    )
    above, below = (r"\le" if closed else "<" for closed in (bounds.has_low, bounds.has_high))
    return f"{low} {above} {symbol} {below} {high}"


def comparison_table(numbers: Numbers, verification: Verification) -> Table:
    """The printed answers stand in no equation, for some of them are wrong."""
    causes = ["", *(answer.printed.cause for answer in verification.printed)]
    rows = tuple(_compared(numbers, *each) for each in zip(verification.printed, causes, strict=False))
    return Table(rows, _HEADER)


def _compared(numbers: Numbers, answer: JudgedAnswer, last_cause: str) -> Row:
    result, typed = numbers.d.results[answer.result], read_value(answer.printed.text)
    own = parse_unit(result.units[0])
    # Two numbers are easiest to compare in one unit.
    is_alike = typed.unit_text and (typed.unit.dimension, typed.unit.kind) == (own.dimension, own.kind)
    unit = typed.unit_text if is_alike else result.units[0]
    printed = typed_latex(answer.printed.text, keep_zeros=True)
    prefix = not is_alike or printed != typed_latex(answer.printed.text, keep_zeros=True, prefix=False)
    printed_digits = max(len(each.replace(".", "").lstrip("0")) for each in ["", *re.findall(r"[\d.]+", printed)])
    digits = min(max(numbers.digits, printed_digits + 1), _COMPARED_DIGITS)
    true = numbers.amount(result.quantity, unit, digits, prefix=prefix)
    finding = Reason("source_table.disagrees") if answer.fails else _FINDINGS[answer.verdict]
    cause = answer.printed.cause
    if cause and cause == last_cause:
        finding, cause = Reason("source_table.as_above", finding=finding), ""
    formulas = ((Math(cell),) if cell else () for cell in (numbers.notation.symbol(answer.result), printed, true))
    return Row((*formulas, (finding,)), numbers.notation.sentence(cause))
