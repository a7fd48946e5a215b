"""Steps that name a formula, a simpler form of it, or its value somewhere."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from sympy import Basic, Dummy, Expr, Product, Sum, Symbol, oo, ordered

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.conditions import Facts, conditions_for, is_whole
from derive.model.formulas.literals import Formula, Written, expression
from derive.model.formulas.quantity import with_symbol_for
from derive.model.formulas.symbolic import carry_out, in_primary_terms, label_of, worked_out
from derive.model.judging.claims import Claim, Equality
from derive.model.ledger import Ledger
from derive.model.steps.step import Line, Step
from derive.model.writing.arguments import checked_symbol, si_unit
from derive.numeric import named


@dataclass(frozen=True)
class Naming(Step):
    """A step of the form `name = formula = to`. Only the link to `to` is a claim."""

    name: str
    quantity: Formula
    formula: Formula
    to: Formula | None
    unit: str | None
    facts: Facts

    @property
    def stated(self) -> Formula:
        return self.formula if self.to is None else self.to

    @property
    def defines(self) -> tuple[Basic, ...]:
        return (self.quantity,)

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        guards = self.scope.met(conditions_for(stated, self.facts), _unmet(self.name, self.facts))
        if self.to is None:
            return self.scope.alike(stated, unit=self.unit), *guards
        return self.scope.alike(self.formula, stated, unit=self.unit), *guards, Equality(self.formula, stated)

    @property
    def operands(self) -> tuple[Formula, ...]:
        return self.formula, self.stated

    def working(self) -> tuple[Line, ...]:
        head = Symbol(self.name) if self.stated.is_Matrix else self.quantity
        is_namesake = label_of(self.formula) == self.name and self.formula.args == self.quantity.args
        return (Line.equal(head, *([] if is_namesake else [self.formula]), self.stated),)


class Let(Naming):
    json_kind = "let"


class Simplify(Naming):
    json_kind = "simplify"
    usual_reason = Reason("steps.simplify")
    renames = True


@dataclass(frozen=True)
class Substitute(Naming):
    replaced: tuple[tuple[Expr, Expr], ...]

    json_kind = "substitute"
    usual_reason = Reason("steps.substitute")

    @property
    def puts(self) -> Mapping[Symbol, Expr]:
        return {old: new for old, new in self.replaced if old.is_Symbol}

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        own_dimensions, *others = super().claims(stated)
        return own_dimensions, *(self.scope.alike(old, new) for old, new in self.replaced), *others


def add_naming(
    d: Ledger,
    kind: Callable[..., Naming],
    name: str,
    formula: Formula,
    reason: str,
    to: Written | None,
    unit: str | None,
    **facts: bool,
) -> Formula:
    """Add a step of this `kind`, and give the quantity that it names."""
    unit = None if unit is None else si_unit(unit)
    to = None if to is None else expression(to)
    body = formula if to is None else to
    # A new form of a named quantity keeps its unit, which may say more than its dimension: rad/s, not Hz.
    quantity = d.named(name, body, d.units.get(type(formula)) if unit is None else unit, [formula], **facts)
    d.require(conditions_for(body, facts), _unmet(name, facts))
    # A closed form would also give a number for two and a half terms.
    for length in ordered({high - low for each in formula.atoms(Sum, Product) for _, low, high in each.limits}):
        if not (length.is_integer or length.has(oo, -oo, *d.variables)):
            d.expect(is_whole(length), Reason("inputs.part_of_a_term", name=name))
    d.add(kind(*d.context(reason), name, quantity, formula, to, unit, facts))
    return quantity


def _unmet(name: str, facts: Facts) -> Reason:
    return Reason("inputs.not_positive", name=name) if "positive" in facts else Reason("inputs.not_real", name=name)


def let(
    d: Ledger, name: str, formula: Written, reason: str, to: Written | None, unit: str | None, **facts: bool
) -> Formula:
    return add_naming(d, Let, d.fresh(name), expression(formula), reason, to, unit, **facts)


def simplify(d: Ledger, written: Written, reason: str, to: Written | None, name: str) -> Formula:
    formula = expression(written)
    if not (name := d.fresh(name) if name and name != label_of(formula) else label_of(formula)):
        raise DerivationError(Reason("authoring.nameless"))
    if to is None:
        to = carry_out(worked_out, in_primary_terms(formula))
    facts = {"positive": True} if formula.is_positive else {}
    return add_naming(d, Simplify, name, formula, reason, to, d.units.get(type(formula)), **facts)


def substitute(
    d: Ledger,
    name: str,
    written: Written,
    values: Mapping[Expr, Written],
    reason: str,
    to: Written | None,
    unit: str | None,
) -> Formula:
    name, formula, changes = d.fresh(name), expression(written), {}
    if not isinstance(values, Mapping):
        raise DerivationError(Reason("authoring.not_values"))
    for old, new in values.items():
        symbol = Dummy() if isinstance(old, named.Named) else checked_symbol(old)
        opened = with_symbol_for(formula, old, symbol) if isinstance(old, named.Named) else formula
        if symbol not in opened.free_symbols:
            raise DerivationError(Reason("authoring.independent", formula=str(formula), symbol=str(old)))
        formula, changes[symbol] = opened, d.value_for(old, new)
    d.keep_in_range(changes)
    kind = partial(Substitute, replaced=tuple((old, d.value_for(old, new)) for old, new in values.items()))
    return add_naming(d, kind, name, named.substitute(formula, changes), reason, to, unit)
