"""Steps of algebra and calculus.

With `to`, the author's closed form is the value, and `verify` does the work to check it. Without, sympy does the
work at once, and `verify` checks sympy.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sympy import Derivative, Integral, Limit, Sum, Symbol, oo

from derive.errors import DerivationError
from derive.model.literals import expression
from derive.model.statements import Statements
from derive.model.symbolic import carry_out, expansion, in_primary_terms, label_of, needed, worked_out
from derive.numeric.named import substitute


class Calculus(Statements):
    def simplify(self, formula: Any, reason: str = "", *, to: Any = None, name: str = "") -> Any:
        """A simpler form of a named quantity, under the same name, or of any formula under `name`."""
        formula = expression(formula)
        if not (name := name or label_of(formula)):
            raise DerivationError("give name= for the simplified formula, or claim its new form with d.equal")
        if to is None:
            to = carry_out(worked_out, in_primary_terms(formula))
        unit = self.units.get(type(formula))
        facts = {"positive": True} if formula.is_positive else {}
        return self._chain("simplify", name, [formula], reason, to, unit, facts)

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
        """`formula` with `values` put for some of its symbols, also inside the quantities that it names."""
        formula = expression(formula)
        for symbol in values:
            if _symbol(symbol) not in formula.free_symbols:
                raise DerivationError(f"{formula} does not depend on {symbol}")
        changed = substitute(formula, {symbol: expression(value) for symbol, value in values.items()})
        return self._chain("substitute", name, [changed], reason, to, unit, {})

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
        operation = Derivative(formula, (_symbol(variable), order), evaluate=False)
        if to is None:
            to = carry_out(worked_out, operation, variables=[variable]) or formula.diff(variable, order)
        return self._chain("differentiate", name, [operation], reason, to, unit, {})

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
        operation = Limit(expression(formula), _symbol(variable), expression(point), side)
        if to is None:
            to = carry_out(worked_out, operation, variables=[variable])
            needed(None if to is None or to.has(Limit) else to, "sympy cannot find this limit: state it with to=")
        return self._chain("limit", name, [operation], reason, to, unit, {})

    def series(
        self, name: str, formula: Any, variable: Symbol, reason: str = "", *, order: int = 2, at: Any = 0
    ) -> Any:
        """The expansion about `at`, up to but without the power `order`: an approximation that sympy finds."""
        formula, at = expression(formula), expression(at)
        terms = carry_out(expansion, formula, _symbol(variable), at, expression(order), variables=[variable])
        needed(terms, "sympy cannot expand this: state the approximation with d.approximate")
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
        ranges = limits if isinstance(limits, list | tuple) and isinstance(limits[0], list | tuple) else [limits]
        if not all(isinstance(each, list | tuple) and len(each) == 3 for each in ranges):
            raise DerivationError("write each range as (variable, from, to)")
        ranges = [(_symbol(x), expression(low), expression(high)) for x, low, high in ranges]
        operation = operator(expression(formula), *ranges)
        if to is None:
            done = carry_out(worked_out, operation, variables=[each[0] for each in ranges])
            to = None if done is None or done.has(operator) else done
        return self._chain(kind, name, [operation], reason, to, unit, {})


def _symbol(variable: Any) -> Symbol:
    if not isinstance(variable, Symbol):
        raise DerivationError(f"{variable} is not an input, an unknown or a variable, so it cannot vary on its own")
    return variable
