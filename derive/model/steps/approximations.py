"""Steps that put a simpler formula in the place of an exact one, near some limit."""

from dataclasses import dataclass

from sympy import Basic, Dummy, Expr, S, Symbol, oo

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.literals import Written, expression
from derive.model.formulas.quantity import with_symbol_for
from derive.model.formulas.symbolic import carry_out, expansion, label_of
from derive.model.judging.claims import Approximation, Claim, Nearness
from derive.model.ledger import Ledger
from derive.model.steps.step import Line, Step
from derive.model.writing.arguments import checked_order, checked_symbol
from derive.numeric.named import Named


@dataclass(frozen=True)
class Approximate(Step):
    """`exact ≈ to` as `parameter`, a symbol or a named quantity, tends to `point`."""

    name: str
    quantity: Expr
    exact: Expr
    to: Expr
    parameter: Expr
    point: Expr

    json_kind = "approximate"
    usual_reason = Reason("steps.approximate")

    @property
    def stated(self) -> Expr:
        return self.to

    @property
    def defines(self) -> tuple[Basic, ...]:
        return (self.quantity,)

    @property
    def error(self) -> Expr:
        return (self.quantity - self.exact) / self.exact

    def claims(self, stated: Expr) -> tuple[Claim, ...]:
        exact, approximate, symbol = self.exact, stated, self.parameter
        if not isinstance(symbol, Symbol):  # A named parameter becomes a symbol that is free to move.
            symbol = Dummy(symbol.label, **{"positive" if symbol.is_positive else "real": True})
            exact, approximate = (with_symbol_for(side, self.parameter, symbol) for side in (exact, approximate))
        return self.scope.alike(self.exact, stated), Approximation(exact, approximate, symbol, self.point)

    @property
    def provisos(self) -> tuple[Claim, ...]:
        return (Nearness(self.name, self.exact, self.to),)

    def working(self) -> tuple[Line, ...]:
        if label_of(self.exact) == self.name:
            return (Line((self.exact, self.to), ("≈",)),)
        return (Line((self.exact, self.to, self.quantity), ("≈", "=")),)


def approximate(
    d: Ledger,
    name: str,
    written: Written,
    reason: str,
    to: Written,
    *,
    small: Expr | None = None,
    large: Expr | None = None,
    near: tuple[Expr, Written] | None = None,
) -> Expr:
    if near is not None and not (isinstance(near, list | tuple) and len(near) == 2):
        raise DerivationError(Reason("authoring.not_near"))
    limits = [limit for limit in ((small, S.Zero), (large, oo), near or (None, None)) if limit[0] is not None]
    if len(limits) != 1:
        raise DerivationError(Reason("authoring.not_one_limit"))
    parameter, point = limits[0][0], expression(limits[0][1])
    if not isinstance(parameter, Symbol | Named):
        raise DerivationError(Reason("authoring.not_a_parameter", parameter=str(parameter)))
    exact, to = expression(written), expression(to)
    quantity = d.named(name if label_of(exact) == name else d.fresh(name), to, d.units.get(type(exact)))
    d.add(Approximate(*d.context(reason), name, quantity, exact, to, parameter, point))
    return quantity


def series(d: Ledger, name: str, written: Written, variable: Symbol, reason: str, order: int, at: Written) -> Expr:
    formula, point = expression(written), expression(at)
    terms = carry_out(expansion, formula, checked_symbol(variable), point, checked_order(order), variables=[variable])
    if terms is None:
        raise DerivationError(Reason("authoring.no_expansion"))
    return approximate(d, name, formula, reason, terms, near=(variable, point))
