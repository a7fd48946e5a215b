"""The symbols of a derivation: inputs, unknowns and variables, each with its unit and its range."""

from typing import Any, Literal, TypedDict, Unpack

from sympy import And, Expr, Ge, Gt, Le, Lt, S, Symbol, oo

from derive.errors import DerivationError
from derive.model.ledger import Ledger, checked_condition, checked_name
from derive.model.literals import expression
from derive.model.records import Bounds, Declared, Line
from derive.quantities.typed import read_value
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
        if isinstance(value, str):
            typed = read_value(value)
            default, unit, text = to_si(typed.number, typed.unit), coherent(typed.unit_text), value.strip()
        else:
            default, unit, text = expression(value), "", str(value)
            if not default.is_number:
                raise DerivationError(f"the input '{name}' needs a number; name a formula with d.let")
        usual = "positive" if default.is_positive else "real" if default.is_real else "complex"
        return self._declare(name, "input", unit, meaning, usual, valid, default=default, typed=text)

    def unknown(self, name: str, unit: str = "", meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """A symbol to solve for or to optimise. It is real unless `kind` says otherwise."""
        return self._declare(name, "unknown", coherent(unit), meaning, "real", valid)

    def variable(self, name: str, unit: str = "", meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """A symbol that runs over a range: a coordinate, a frequency, an index."""
        return self._declare(name, "variable", coherent(unit), meaning, "real", valid)

    def require(self, condition: Any, message: str) -> None:
        """Limit the model's range. Data that miss `condition` are refused with `message`; proofs may rely on it."""
        condition = checked_condition(expression(condition))
        self._require([condition], message, stated=True)
        self._add(
            "require", message, lines=relation_lines(condition), stated=condition, check=lambda c: [self._alike(c)]
        )

    def _declare(self, name: str, role: str, unit: str, meaning: str, usual: str, valid: Range, **data: Any) -> Symbol:
        if checked_name(name) in ("c0", "mu0", "eps0", "eta0"):
            raise DerivationError(f"'{name}' is a constant: use d.{name}, or another name")
        if any(each.name == name for each in self.declared.values()):
            raise DerivationError(f"'{name}' is declared twice")
        bounds, facts = _range(name, valid, usual)
        symbol = Symbol(name, **facts)
        self.dimensions[symbol] = dimension = parse_unit(unit).dimension
        for end in (bounds.low, bounds.high):
            if (found := self._dimension(end)) not in (None, dimension):
                raise DerivationError(f"'{name}' is in {dimension}, but the end {end} of its range is in {found}")
        conditions = tuple(conditions_within(symbol, bounds))
        self.declared[symbol] = Declared(symbol, role, unit, meaning, bounds, conditions, **data)
        return symbol


def _range(name: str, valid: Range, usual: str) -> tuple[Bounds, dict[str, bool]]:
    if strange := set(valid) - set(Range.__annotations__):
        raise DerivationError(f"'{min(strange)}' is not one of {', '.join(Range.__annotations__)}")
    low, high = valid.get(
        "between", (valid.get("above", valid.get("at_least")), valid.get("below", valid.get("at_most")))
    )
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


def conditions_within(value: Expr, bounds: Bounds) -> list[Any]:
    """That `value` lies in `bounds`, left unevaluated so that it can still be checked at a point."""
    ends = ((Ge if bounds.has_low else Gt, bounds.low), (Le if bounds.has_high else Lt, bounds.high))
    return [relation(value, end, evaluate=False) for relation, end in ends if end not in (oo, -oo)]


_SIGNS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def relation_lines(condition: Any) -> tuple[Line, ...]:
    """A comparison, or several joined by `&`, as displayed lines."""
    if condition.is_Relational:
        return (Line(condition.args, (_SIGNS[condition.rel_op],)),)
    if isinstance(condition, And):
        return tuple(line for part in condition.args for line in relation_lines(part))
    return (Line((condition,), ()),)
