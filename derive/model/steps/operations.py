"""Steps that name a derivative, an integral, a sum or a limit.

With `to`, the author's closed form is the value, and `verify` does the work to check it. Without, sympy does the
work at once, and `verify` checks sympy.
"""

from collections.abc import Iterator, Sequence

from sympy import Derivative, Dummy, Eq, Expr, Integral, Limit, Rational, Sum, Symbol, oo

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.literals import Formula, Written, expression
from derive.model.formulas.matrices import by_entries
from derive.model.formulas.symbolic import carry_out, is_computable, kinks, opened, worked_out
from derive.model.judging.at_data import are_apart
from derive.model.judging.claims import Claim, Equality
from derive.model.ledger import Ledger
from derive.model.steps.definitions import Naming, add_naming
from derive.model.values.data import domain_of
from derive.model.writing.arguments import Several, checked_order, checked_symbol, listed
from derive.numeric.named import Named, substitute

_NEAR_THE_ENDS = (Rational(1, 97), Rational(96, 97))


class Differentiate(Naming):
    json_kind = "differentiate"
    usual_reason = Reason("steps.differentiate")

    @property
    def provisos(self) -> tuple[Claim, ...]:
        """At a kink or a jump the rules of calculus still give a value, so there the difference quotient decides."""
        pairs = (
            zip(self.formula, self.stated, strict=False) if self.formula.is_Matrix else [(self.formula, self.stated)]
        )
        return tuple(claim for pair in pairs if isinstance(pair[0], Derivative) for claim in _at_kinks(*pair))


class Integrate(Naming):
    json_kind = "integrate"
    usual_reason = Reason("steps.integrate")

    @property
    def operands(self) -> tuple[Formula, ...]:
        """The names in the integrand must hold all along the range, and are likeliest to fail near its ends."""
        places = (
            (name, {x: low + (high - low) * share})
            for integral in self.formula.atoms(Integral)
            for x, low, high in (each for each in integral.limits if len(each) == 3 and not each.has(oo, -oo))
            for name in integral.function.atoms(Named)
            for share in _NEAR_THE_ENDS
        )
        return *super().operands, *(substitute(*place) for place in places)


class AddUp(Naming):
    json_kind = "sum"
    usual_reason = Reason("steps.sum")


class TakeLimit(Naming):
    json_kind = "limit"
    usual_reason = Reason("steps.limit")


def _at_kinks(derivative: Derivative, stated: Expr) -> Iterator[Claim]:
    x, step = derivative.variables[0], Dummy("h", real=True)
    function = opened(derivative.expr, [x])
    for kink in kinks(function, x):
        for order in range(1, len(derivative.variables) + 1):
            lower = function.diff(x, order - 1)
            quotient = (substitute(lower, {x: x + step}) - lower) / step
            slope = stated if order == len(derivative.variables) else lower.diff(x)
            yield Equality(Limit(quotient, step, 0, "+-"), slope, (Eq(kink, 0, evaluate=False),))


def differentiate(
    d: Ledger,
    name: str,
    written: Written,
    variable: Symbol,
    reason: str,
    order: int,
    to: Written | None,
    unit: str | None,
) -> Formula:
    formula = expression(written)
    operation = by_entries(Derivative(formula, (checked_symbol(variable), checked_order(order)), evaluate=False))
    if to is None:
        to = carry_out(worked_out, operation, variables=[variable]) or formula.diff(variable, order)
    return add_naming(d, Differentiate, d.fresh(name), operation, reason, to, unit)


def integrate(
    d: Ledger, name: str, formula: Written, limits: Sequence[Several], reason: str, to: Written | None, unit: str | None
) -> Formula:
    operation, to = _over(d, Integral, formula, limits, to)
    return add_naming(d, Integrate, d.fresh(name), operation, reason, to, unit)


def add_up(
    d: Ledger, name: str, formula: Written, limits: Sequence[Several], reason: str, to: Written | None, unit: str | None
) -> Formula:
    operation, to = _over(d, Sum, formula, limits, to)
    return add_naming(d, AddUp, d.fresh(name), operation, reason, to, unit)


def take_limit(
    d: Ledger,
    name: str,
    formula: Written,
    variable: Symbol,
    point: Written,
    reason: str,
    side: str,
    to: Written | None,
    unit: str | None,
) -> Formula:
    if side not in ("+", "-"):
        raise DerivationError(Reason("authoring.not_a_side"))
    operation = by_entries(Limit(expression(formula), checked_symbol(variable), d.value_for(variable, point), side))
    if to is None and (to := _closed_form(operation, Limit, [variable])) is None:
        raise DerivationError(Reason("authoring.no_limit"))
    return add_naming(d, TakeLimit, d.fresh(name), operation, reason, to, unit)


def _over(
    d: Ledger, operator: type[Integral | Sum], formula: Written, limits: Sequence[Several], to: Written | None
) -> tuple[Expr, Written | None]:
    """The integral or the sum, and its closed form if it has one."""
    written = limits if any(isinstance(each, list | tuple) for each in listed(limits)) else [limits]
    triples = [each for each in written if isinstance(each, list | tuple) and len(each) == 3]
    if len(triples) < len(written):
        raise DerivationError(Reason("authoring.not_a_range"))
    ranges = [(checked_symbol(x), d.value_for(x, low), d.value_for(x, high)) for x, low, high in triples]
    operation = by_entries(operator(expression(formula), *ranges))
    if to is not None:
        return operation, to
    found = _closed_form(operation, operator, [each[0] for each in ranges])
    # sympy may step over a jump of its antiderivative. That is no slip of the author's, so balls do the work instead.
    is_wrong = found is not None and not found.is_Matrix and are_apart(d.formula(operation), found, domain_of(d))
    return operation, None if is_wrong else found


def _closed_form(operation: Expr, operator: type[Expr], variables: Sequence[Symbol]) -> Formula | None:
    done = carry_out(worked_out, operation, variables=variables)
    return None if done is None or done.has(operator) or not is_computable(done) else done
