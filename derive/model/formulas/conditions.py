"""Conditions on values. They are kept unevaluated, so that they can still be checked at a point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sympy import Eq, Expr, Ge, Gt, Le, Lt, Symbol, floor, im, oo
from sympy.logic.boolalg import Boolean

from derive.model.records import Bounds
from derive.numeric.named import substitute

# sympy's assumptions, such as {"positive": True}.
Facts = Mapping[str, bool]


def closed(condition: Boolean) -> Boolean:
    """A strict inequality with its edge let in; any other condition as it is."""
    weak = {Gt: Ge, Lt: Le}.get(condition.func)
    return weak(*condition.args, evaluate=False) if weak else condition


def at_values(condition: Boolean, values: dict[Symbol, Expr]) -> Boolean:
    """A condition at these values. sympy would refuse to compare a value that may be complex."""
    if condition.is_Relational:
        return condition.func(*(substitute(side, values) for side in condition.args), evaluate=False)
    return condition.func(*(at_values(part, values) for part in condition.args)) if condition.args else condition


def conditions_within(value: Expr, bounds: Bounds) -> list[Boolean]:
    ends = ((Ge if bounds.has_low else Gt, bounds.low), (Le if bounds.has_high else Lt, bounds.high))
    return [relation(value, end, evaluate=False) for relation, end in ends if end not in (oo, -oo)]


def conditions_for(body: Expr, facts: Facts) -> list[Boolean]:
    """What must be true of `body` for a name to carry these facts."""
    if facts.get("positive"):
        return [] if body.is_positive else [Gt(body, 0, evaluate=False)]
    if facts.get("nonnegative"):
        return [] if body.is_nonnegative else [Ge(body, 0, evaluate=False)]
    if facts.get("real") and not body.is_real:
        return [Eq(im(body, evaluate=False), 0, evaluate=False)]
    return []


def is_whole(value: Expr) -> Boolean:
    return Eq(floor(value, evaluate=False), value, evaluate=False)


def facts_of(unknown: Symbol) -> Facts:
    return {fact: True for fact in ("positive", "nonnegative", "real") if getattr(unknown, f"is_{fact}")}


@dataclass(frozen=True)
class Branch:
    """What picks one solution among several: the range of each unknown, and the author's conditions `where`."""

    unknowns: tuple[Symbol, ...]
    ranges: tuple[Bounds, ...]
    where: tuple[Boolean, ...] = ()

    def conditions(self, values: Sequence[Expr]) -> list[Boolean]:
        """That these values of the unknowns lie on the branch."""
        here = dict(zip(self.unknowns, values, strict=True))
        conditions = []
        for x, value, bounds in zip(self.unknowns, values, self.ranges, strict=True):
            conditions += conditions_within(x, bounds) or conditions_for(value, facts_of(x))
            if x.is_integer and not value.is_integer:
                conditions.append(is_whole(value))
        return list(dict.fromkeys(at_values(condition, here) for condition in (*conditions, *self.where)))
