"""What the steps that fix unknowns share."""

from collections.abc import Mapping, Sequence

from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.conditions import Branch, facts_of
from derive.model.ledger import Ledger
from derive.model.values.points import decide
from derive.model.writing.arguments import listed


def checked_unknowns(d: Ledger, unknowns: Symbol | Sequence[Symbol]) -> tuple[Symbol, ...]:
    for symbol in listed(unknowns):
        if isinstance(symbol, str):
            raise DerivationError(Reason("authoring.quoted_symbol", symbol=symbol))
        if symbol not in d.variables:
            raise DerivationError(Reason("authoring.not_an_unknown", value=str(symbol)))
    return tuple(listed(unknowns))


def branch_of(d: Ledger, unknowns: tuple[Symbol, ...], where: tuple[Boolean, ...] = ()) -> Branch:
    return Branch(unknowns, tuple(d.declared[x].bounds for x in unknowns), where)


def is_possible(branch: Branch, values: Sequence[Expr], point: Mapping[Symbol, Expr]) -> bool:
    return all(decide(condition, point) is not False for condition in branch.conditions(values))


def named_solutions(
    d: Ledger, unknowns: Sequence[Symbol], names: Sequence[object], values: Sequence[Expr]
) -> tuple[Expr, ...]:
    if not len(unknowns) == len(names) == len(values):
        raise DerivationError(Reason("authoring.too_few_names", unknowns=len(unknowns)))
    if left_over := [x for x in unknowns for value in values if x in value.free_symbols]:
        raise DerivationError(Reason("authoring.unsolved", unknown=str(left_over[0])))
    solved = tuple(
        d.named(d.fresh(str(name)), value, d.declared[x].unit, (), **facts_of(x))
        for x, name, value in zip(unknowns, names, values, strict=True)
    )
    d.solutions.update(zip(unknowns, solved, strict=True))
    return solved
