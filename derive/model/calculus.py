"""Steps of algebra and calculus.

With `to`, the author's closed form is the value, and `verify` does the work to check it. Without, sympy does the
work at once, and `verify` checks sympy.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sympy import Derivative, Dummy, Integral, Limit, Sum, Symbol, oo

from derive.errors import DerivationError
from derive.model.formulas.literals import expression
from derive.model.formulas.quantity import with_symbol_for
from derive.model.formulas.symbolic import carry_out, expansion, in_primary_terms, is_computable, label_of, worked_out
from derive.model.ledger import listed
from derive.model.statements import Statements
from derive.numeric.named import Named, substitute


class Calculus(Statements):
    def simplify(self, formula: Any, reason: str = "", *, to: Any = None, name: str = "") -> Any:
        """A simpler form of a named quantity, under the same name, or of any formula under `name`."""
        formula = expression(formula)
        if not (name := self._fresh(name) if name and name != label_of(formula) else label_of(formula)):
            raise DerivationError("give name= for the simplified formula, or claim its new form with d.equal")
        if to is None:
            to = carry_out(worked_out, in_primary_terms(formula))
        unit = self.units.get(type(formula))
        facts = {"positive": True} if formula.is_positive else {}
        return self._chain("simplify", name, formula, reason, to, unit, facts)

    def substitute(
        self,
        name: str,
        formula: Any,
        values: Mapping[Any, Any],
        reason: str = "",
        *,
        to: Any = None,
        unit: str | None = None,
    ) -> Any:
        """`formula` with `values` put for some of its symbols or names, also inside the quantities that it names."""
        name, formula, changes = self._fresh(name), expression(formula), {}
        if not isinstance(values, Mapping):
            raise DerivationError("write the values as {x: value}")
        for old, new in values.items():
            symbol = Dummy() if isinstance(old, Named) else _symbol(old)
            opened = with_symbol_for(formula, old, symbol) if isinstance(old, Named) else formula
            if symbol not in opened.free_symbols:
                raise DerivationError(f"{formula} does not depend on {old}")
            formula, changes[symbol] = opened, expression(new)
        self._keep_in_range(changes)
        alike = [self._alike(old, expression(new)) for old, new in values.items()]
        return self._chain("substitute", name, substitute(formula, changes), reason, to, unit, {}, alike)

    def differentiate(
        self,
        name: str,
        formula: Any,
        variable: Symbol,
        reason: str = "",
        *,
        order: int = 1,
        to: Any = None,
        unit: str | None = None,
    ) -> Any:
        """The derivative of `formula`, through every name in it."""
        formula = expression(formula)
        operation = Derivative(formula, (_symbol(variable), _order(order)), evaluate=False)
        if to is None:
            to = carry_out(worked_out, operation, variables=[variable]) or formula.diff(variable, order)
        return self._chain("differentiate", self._fresh(name), operation, reason, to, unit, {})

    def integrate(
        self,
        name: str,
        formula: Any,
        limits: Sequence[Any],
        reason: str = "",
        *,
        to: Any = None,
        unit: str | None = None,
    ) -> Any:
        """The integral over `(x, from, to)`, or over a list of such, innermost first.

        One with no closed form stays an integral, and is evaluated as one.
        """
        return self._over("integrate", Integral, name, formula, limits, reason, to, unit)

    def sum(
        self,
        name: str,
        formula: Any,
        limits: Sequence[Any],
        reason: str = "",
        *,
        to: Any = None,
        unit: str | None = None,
    ) -> Any:
        """The sum over `(k, first, last)`, or over a list of such."""
        return self._over("sum", Sum, name, formula, limits, reason, to, unit)

    def limit(
        self,
        name: str,
        formula: Any,
        variable: Symbol,
        point: Any,
        reason: str = "",
        *,
        side: str = "+",
        to: Any = None,
        unit: str | None = None,
    ) -> Any:
        """The limit as `variable` tends to `point` from above, or from below with `side="-"`."""
        if side not in ("+", "-"):
            raise DerivationError('the side of a limit is "+" or "-"')
        operation = Limit(expression(formula), _symbol(variable), expression(point), side)
        if to is None:
            to = carry_out(worked_out, operation, variables=[variable])
            if to is None or to.has(Limit) or not is_computable(to):
                raise DerivationError("sympy finds no such limit: if there is one, state it with to=")
        return self._chain("limit", self._fresh(name), operation, reason, to, unit, {})

    def series(
        self, name: str, formula: Any, variable: Symbol, reason: str = "", *, order: int = 2, at: Any = 0
    ) -> Any:
        """The expansion about `at`, up to but without the power `order`: an approximation that sympy finds."""
        formula, at = expression(formula), expression(at)
        terms = carry_out(expansion, formula, _symbol(variable), at, _order(order), variables=[variable])
        if terms is None:
            raise DerivationError("sympy cannot expand this: state the approximation with d.approximate")
        limit = {"large": variable} if at == oo else {"near": (variable, at)}
        return self.approximate(name, formula, reason, to=terms, **limit)

    def _over(
        self,
        kind: str,
        operator: Any,
        name: str,
        formula: Any,
        limits: Sequence[Any],
        reason: str,
        to: Any,
        unit: str | None,
    ) -> Any:
        ranges = limits if any(isinstance(each, list | tuple) for each in listed(limits)) else [limits]
        if not all(isinstance(each, list | tuple) and len(each) == 3 for each in ranges):
            raise DerivationError("write each range as (variable, from, to)")
        ranges = [(_symbol(x), expression(low), expression(high)) for x, low, high in ranges]
        operation = operator(expression(formula), *ranges)
        if to is None:
            done = carry_out(worked_out, operation, variables=[each[0] for each in ranges])
            to = None if done is None or done.has(operator) or not is_computable(done) else done
        return self._chain(kind, self._fresh(name), operation, reason, to, unit, {})


def _order(order: Any) -> Any:
    if not (whole := expression(order)).is_Integer or whole < 1:
        raise DerivationError(f"the order must be a whole number from 1 up, not {order}")
    return whole


def _symbol(variable: Any) -> Symbol:
    if isinstance(variable, str):
        raise DerivationError(f"pass the symbol {variable} itself, without quotes")
    if not isinstance(variable, Symbol):
        raise DerivationError(f"{variable} is not an input, an unknown or a variable, so it cannot vary on its own")
    return variable
