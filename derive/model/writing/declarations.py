"""The symbols of a derivation: inputs, unknowns and variables, each with its unit and its range."""

from typing import Any, Literal, TypedDict, Unpack

from sympy import And, Expr, Ge, Gt, Le, Lt, S, Symbol, oo

from derive.errors import DerivationError, InputError
from derive.model.formulas import vacuum
from derive.model.formulas.literals import Measured, expression
from derive.model.ledger import Ledger, checked_name, checked_text, listed, si_unit
from derive.model.records import SIGNS, Bounds, Declared, Line
from derive.notation.typed import read_value
from derive.quantities.units import coherent, parse_unit, to_si

_KINDS = ("positive", "nonnegative", "real", "complex", "integer")


class Range(TypedDict, total=False):
    """The values that a symbol may take. `between` leaves out both ends."""

    kind: Literal["positive", "nonnegative", "real", "complex", "integer"]
    above: Any
    below: Any
    at_least: Any
    at_most: Any
    between: tuple[Any, Any]


class Declarations(Ledger):
    def given(self, name: str, value: Any, meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """An input with its default value, such as "3.5 mm".

        With no `kind` or lower end it is positive if that value is, and otherwise real or complex.
        """
        value = value.label if isinstance(value, Measured) else value
        if isinstance(value, str):
            typed = read_value(value)
            default, unit, text = to_si(typed.number, typed.unit), coherent(typed.unit_text), value.strip()
        else:
            default, unit, text = expression(value), "", str(value)
            if not default.is_number or not default.is_finite:
                raise DerivationError(f"the input '{name}' needs a finite number; name a formula with d.let")
        if "unit" in valid or (not unit and _is_a_unit(meaning)):
            raise DerivationError(f'write the unit of an input inside its value, as in d.given("{name}", "3 cm")')
        ends = [end for limit in valid.values() for end in listed(limit) if isinstance(end, int | float)]
        if unit == "rad" and not text.endswith("rad") and any(abs(end) > 7 for end in ends):
            raise DerivationError(f"a plain end of the range of '{name}' is in radians: write degrees as \"90 deg\"")
        usual = "positive" if default.is_positive else "real" if default.is_real else "complex"
        return self._declare(name, "input", unit, meaning, usual, valid, default=default, typed=text)

    def unknown(self, name: str, unit: str = "", meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """A symbol to solve for or to optimise. It is real unless `kind` says otherwise."""
        return self._declare(name, "unknown", si_unit(unit), meaning, "real", valid)

    def variable(self, name: str, unit: str = "", meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """A symbol that runs over a range: a coordinate, a frequency, an index."""
        return self._declare(name, "variable", si_unit(unit), meaning, "real", valid)

    def require(self, condition: Any, message: str = "The data must lie in the range of the model.") -> None:
        """Limit the model's range. Data that miss `condition` are refused with `message`; proofs may rely on it."""
        condition = And(*self._conditions(condition))
        self._require([condition], message, stated=True)
        self._add(
            "require", message, lines=relation_lines(condition), stated=condition, check=lambda c: [self._alike(c)]
        )

    def _declare(self, name: str, role: str, unit: str, meaning: str, usual: str, valid: Range, **data: Any) -> Symbol:
        if checked_name(name) in vacuum.NAMES:
            raise DerivationError(f"'{name}' is a constant: use d.{name}, or another name")
        if any(each.name == name for each in self.declared.values()):
            raise DerivationError(f"'{name}' is declared twice")
        bounds, facts = _range(name, valid, usual)
        symbol = Symbol(name, **facts)
        self.dimensions[symbol] = dimension = parse_unit(unit).dimension
        for end in (bounds.low, bounds.high):
            if (found := self._dimension(self._formula(end))) not in (None, dimension):
                raise DerivationError(f"'{name}' and the end {end} of its range are unlike: {dimension} and {found}")
        conditions = tuple(conditions_within(symbol, bounds))
        self.declared[symbol] = Declared(
            symbol, role, unit, checked_text(meaning, "a meaning"), bounds, conditions, **data
        )
        return symbol


def _range(name: str, valid: Range, usual: str) -> tuple[Bounds, dict[str, bool]]:
    if strange := set(valid) - set(Range.__annotations__):
        raise DerivationError(f"'{min(strange)}' is not one of {', '.join(Range.__annotations__)}")
    for rivals in ({"above", "at_least", "between"}, {"below", "at_most", "between"}):
        if len(both := sorted(rivals & set(valid))) > 1:
            raise DerivationError(f"{both[0]}= and {both[1]}= set the same end of the range of '{name}'")
    ends = valid.get("above", valid.get("at_least")), valid.get("below", valid.get("at_most"))
    low, high = checked_ends(valid.get("between", ends))
    has_low, has_high = "at_least" in valid, "at_most" in valid
    kind = valid.get("kind", usual if low is None else "real")
    if kind not in _KINDS:
        raise DerivationError(f"the kind of '{name}' must be one of {', '.join(_KINDS)}")
    if kind == "complex" and (low is not None or high is not None):
        raise DerivationError(f"the complex '{name}' has no ends: use d.require on its real part or its modulus")
    if low is None and (kind in ("positive", "nonnegative") or (kind, usual) == ("integer", "positive")):
        low, has_low = S.Zero, kind == "nonnegative"
    bounds = Bounds(
        -oo if low is None else expression(low), oo if high is None else expression(high), has_low, has_high
    )
    facts = {kind: True}
    if bounds.low.is_positive or (bounds.low.is_nonnegative and not has_low):
        facts["positive"] = True
    elif bounds.low.is_nonnegative:
        facts["nonnegative"] = True
    return bounds, facts


def checked_ends(between: Any) -> tuple[Any, Any]:
    if not isinstance(between, list | tuple) or len(between) != 2:
        raise DerivationError(f"write between=(low, high), not {between!r:.40}")
    return between[0], between[1]


def _is_a_unit(text: Any) -> bool:
    try:
        return isinstance(text, str) and parse_unit(text) != parse_unit("")
    except InputError:
        return False


def conditions_within(value: Expr, bounds: Bounds) -> list[Any]:
    """That `value` lies in `bounds`, left unevaluated so that it can still be checked at a point."""
    ends = ((Ge if bounds.has_low else Gt, bounds.low), (Le if bounds.has_high else Lt, bounds.high))
    return [relation(value, end, evaluate=False) for relation, end in ends if end not in (oo, -oo)]


def relation_lines(condition: Any) -> tuple[Line, ...]:
    """A comparison, or several joined by `&`, as displayed lines."""
    if condition.is_Relational:
        return (Line(condition.args, (SIGNS[condition.rel_op],)),)
    if isinstance(condition, And):
        return tuple(line for part in condition.args for line in relation_lines(part))
    return (Line((condition,), ()),)
