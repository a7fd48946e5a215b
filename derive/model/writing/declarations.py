"""The symbols of a derivation: inputs, unknowns and variables, each with its unit and its range."""

from typing import Literal, TypedDict

from sympy import Expr, S, Symbol, oo

from derive.errors import DerivationError, InputError
from derive.language import Reason
from derive.model.formulas import vacuum
from derive.model.formulas.conditions import Facts, conditions_within
from derive.model.formulas.literals import Measured, Written, expression, likely_degrees, read_input, value_for
from derive.model.judging.claims import unit_or_number
from derive.model.ledger import Ledger
from derive.model.records import Bounds, Declared, SymbolRole
from derive.model.writing.arguments import checked_ends, checked_meaning, checked_name, listed, si_unit
from derive.quantities.units import coherent, parse_unit, to_si

_KINDS = ("positive", "nonnegative", "real", "complex", "integer")


class Range(TypedDict, total=False):
    """The values that a symbol may take. `between` leaves out both ends."""

    kind: Literal["positive", "nonnegative", "real", "complex", "integer"]
    above: Written
    below: Written
    at_least: Written
    at_most: Written
    between: tuple[Written, Written]


def declare_input(d: Ledger, name: str, value: Written, meaning: str, valid: Range) -> Symbol:
    value = value.label if isinstance(value, Measured) else value
    if isinstance(value, str):
        typed = read_input(name, value)
        default, unit, text = to_si(typed.number, typed.unit), coherent(typed.unit_text), value.strip()
    else:
        default, unit, text = expression(value), "", str(value)
        if not default.is_number or not default.is_finite:
            raise DerivationError(Reason("authoring.not_finite", name=str(name)))
    if "unit" in valid or (not unit and _is_a_unit(meaning)):
        raise DerivationError(Reason("authoring.unit_apart", name=str(name)))
    ends = [end for limit in valid.values() for end in listed(limit) if isinstance(end, int | float)]
    if _is_in_degrees(unit, text) and any(abs(end) > 7 for end in ends):
        raise DerivationError(Reason("authoring.end_in_radians", name=str(name)))
    usual = "positive" if default.is_positive else "real" if default.is_real else "complex"
    return _declare(d, name, "input", unit, meaning, usual, valid, _is_in_degrees(unit, text), default, text)


def declare_free(d: Ledger, name: str, role: SymbolRole, unit: str, meaning: str, valid: Range) -> Symbol:
    """A symbol that the data do not fix."""
    return _declare(d, name, role, si_unit(unit), meaning, "real", valid, _is_in_degrees(si_unit(unit), unit))


def _is_in_degrees(si: str, written: str) -> bool:
    return si == "rad" and not written.endswith("rad")


def _declare(
    d: Ledger,
    name: str,
    role: SymbolRole,
    unit: str,
    meaning: str,
    usual: str,
    valid: Range,
    in_degrees: bool,
    default: Expr | None = None,
    typed: str = "",
) -> Symbol:
    if checked_name(name) in vacuum.NAMES:
        raise DerivationError(Reason("authoring.constant", name=name))
    if any(each.name == name for each in d.declared.values()):
        raise DerivationError(Reason("authoring.declared_twice", name=name))
    bounds, facts = _range(name, unit, valid, usual)
    symbol = Symbol(name, **facts)
    d.dimensions[symbol] = dimension = parse_unit(unit).dimension
    for end in (bounds.low, bounds.high):
        if (found := d.dimension_of(d.formula(end))) and found != dimension:
            own, other = unit_or_number(dimension), unit_or_number(found)
            raise DerivationError(Reason("authoring.unlike_end", name=name, end=str(end), own=own, found=other))
    conditions = tuple(conditions_within(symbol, bounds))
    d.declared[symbol] = Declared(
        symbol, role, unit, checked_meaning(meaning), bounds, conditions, default, typed, in_degrees
    )
    if in_degrees and (doubts := likely_degrees(name, *(end for limit in valid.values() for end in listed(limit)))):
        d.doubts[symbol] = doubts[0]
    return symbol


def _range(name: str, unit: str, valid: Range, usual: str) -> tuple[Bounds, Facts]:
    if strange := set(valid) - set(Range.__annotations__):
        raise DerivationError(Reason("authoring.not_a_keyword", word=min(strange), known=tuple(Range.__annotations__)))
    for rivals in ({"above", "at_least", "between"}, {"below", "at_most", "between"}):
        if len(both := sorted(rivals & set(valid))) > 1:
            raise DerivationError(Reason("authoring.same_end", first=both[0], second=both[1], name=name))
    ends = valid.get("above", valid.get("at_least")), valid.get("below", valid.get("at_most"))
    low, high = checked_ends(valid.get("between", ends))
    has_low, has_high = "at_least" in valid, "at_most" in valid
    kind = valid.get("kind", usual if low is None else "real")
    if kind not in _KINDS:
        raise DerivationError(Reason("authoring.not_a_kind", name=name, kinds=_KINDS))
    if kind == "complex" and (low is not None or high is not None):
        raise DerivationError(Reason("authoring.complex_ends", name=name))
    if low is None and (kind in ("positive", "nonnegative") or (kind, usual) == ("integer", "positive")):
        low, has_low = S.Zero, kind == "nonnegative"
    bounds = Bounds(
        -oo if low is None else value_for(name, unit, low),
        oo if high is None else value_for(name, unit, high),
        has_low,
        has_high,
    )
    facts = {kind: True}
    if bounds.low.is_positive or (bounds.low.is_nonnegative and not has_low):
        facts["positive"] = True
    elif bounds.low.is_nonnegative:
        facts["nonnegative"] = True
    return bounds, facts


def _is_a_unit(text: object) -> bool:
    try:
        return isinstance(text, str) and parse_unit(text) != parse_unit("")
    except InputError:
        return False
