"""The two tables of a sheet: the data, and the source's answers beside the true ones."""

import re
from collections.abc import Iterator
from itertools import groupby

from sympy import oo

from derive.model.records import Declared
from derive.model.vacuum import CONSTANTS
from derive.model.verification import JudgedAnswer, Verification
from derive.numeric.nodes import BesselPrimeZero, BesselZero
from derive.proof.verdict import Verdict
from derive.quantities.typed import read_value
from derive.quantities.units import parse_unit
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.maths.widths import solid
from derive.sheets.numbers import Numbers, typed_latex
from derive.sheets.outline import Table

_FINDINGS = {
    Verdict.PROVED: "agrees",
    Verdict.CONFIRMED: "agrees",
    Verdict.ROUNDING: "rounding",
    Verdict.REFUTED: "erratum",
}
_COMPARED_DIGITS = 12
_ZEROS = {
    BesselZero: ("p_{mn}", "the n-th positive zero of J_m"),
    BesselPrimeZero: ("p'_{mn}", "the n-th positive zero of J_m'"),
}


def data_table(numbers: Numbers, *, with_unknowns: bool = True) -> Table:
    rows = [((Math(latex),), numbers.notation.prose(meaning)) for latex, meaning in _data(numbers, with_unknowns)]
    return Table(tuple(rows))


def _data(numbers: Numbers, with_unknowns: bool) -> Iterator[tuple[str, str]]:
    d, notation = numbers.d, numbers.notation
    for name, each in d.inputs.items():
        yield f"{notation.symbol(name)} = {numbers.datum(each)}", each.meaning
    for constant, (_, meaning) in CONSTANTS.items():
        if constant in notation.shown:
            yield f"{notation.formula(constant)} = {numbers.constant(constant)}", meaning
    for kind, row in _ZEROS.items():
        if with_unknowns and any(isinstance(part, kind) for part in notation.shown):
            yield row
    described = (each for each in d.declared.values() if with_unknowns and each.role != "input" and each.meaning)
    for meaning, alike in groupby(described, key=lambda each: each.meaning):
        yield r",\ ".join(_range(numbers, each) for each in alike), meaning


def _range(numbers: Numbers, declared: Declared) -> str:
    bounds, formula = declared.bounds, numbers.notation.inline
    if bounds.low == -oo or bounds.high == oo:
        return formula(declared.symbol)
    low, high = (r"\le" if closed else "<" for closed in (bounds.has_low, bounds.has_high))
    return solid(f"{formula(bounds.low)} {low} {formula(declared.symbol)} {high} {formula(bounds.high)}")


def comparison_table(numbers: Numbers, verification: Verification) -> Table:
    """The printed answers stand in no equation, for some of them are wrong."""
    causes = ["", *(answer.printed.cause for answer in verification.printed)]
    rows = tuple(_compared(numbers, *each) for each in zip(verification.printed, causes, strict=False))
    return Table(rows, ("Quantity", "Source", "True value", "Finding"))


def _compared(numbers: Numbers, answer: JudgedAnswer, last_cause: str) -> tuple[Prose, ...]:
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
    finding = _FINDINGS.get(answer.verdict, str(answer.verdict))
    if answer.fails:
        finding = "disagrees"
    cause = answer.printed.cause
    if cause and cause == last_cause:
        cause = "as above"
    finding = finding.capitalize() + (f"{'.' if cause[0].isupper() else ':'} {cause}" if cause else "")
    cells = (numbers.notation.symbol(answer.result), printed, true)
    return (*((Math(cell),) if cell else () for cell in cells), numbers.notation.prose(finding))
