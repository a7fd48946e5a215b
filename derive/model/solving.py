"""Steps that fix an unknown: by a formula, as a numbered root, or as the place of an extremum."""

from collections.abc import Mapping, Sequence
from functools import cmp_to_key
from typing import Any

from sympy import And, Derivative, Eq, Expr, Integer, Lambda, Piecewise, S, Symbol, Tuple, false, floor, true

from derive.errors import DerivationError
from derive.model.calculus import Calculus
from derive.model.formulas.literals import expression
from derive.model.formulas.symbolic import carry_out, solutions
from derive.model.judging.claims import Claim, Equality, Extremum, Relation
from derive.model.judging.rivals import Unrivalled
from derive.model.ledger import at_values, conditions_for, listed
from derive.model.records import Bounds, Family, Line
from derive.model.values.data import defaults, domain_of
from derive.model.values.points import decide
from derive.model.values.roots import first_roots
from derive.model.writing.declarations import checked_ends, conditions_within, relation_lines
from derive.numeric.named import substitute
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.proof.verdict import Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_MOST_STATIONARY = 16
_BY_HAND = "state it with to=, or search for it with d.root"


class Solving(Calculus):
    def solve(
        self, equations: Any, unknowns: Any, reason: str = "", *, where: Any = None, to: Any = None, name: Any = None
    ) -> Any:
        """The solution of an equation, or of a list of them for a list of unknowns.

        The unknowns' ranges and the condition `where` choose the branch. `to` states it in closed form.
        """
        symbols, names, chosen = self._unknowns(unknowns), listed(name or unknowns), self._conditions(where)
        system = self._system(equations, symbols)
        residuals = Tuple(*(left - right for left, right in system))
        message = f"there is no solution for {' and '.join(map(str, names))} in the required range"

        def conditions(values: Sequence[Expr]) -> list[Any]:
            return self._branch_conditions(symbols, values, chosen)

        def check(stated: Tuple) -> list[Claim]:
            here = dict(zip(symbols, stated, strict=True))
            return [
                *(self._alike(*sides) for sides in (*system, *here.items())),
                *self._met(conditions(stated), message),
                *(Equality(substitute(left, here), substitute(right, here)) for left, right in system),
                Unrivalled(residuals, symbols, stated, self.declared[symbols[0]].bounds, conditions),
            ]

        if to is None:
            values = self._branch(_solutions(residuals, symbols), conditions)
        else:
            values = Tuple(*map(expression, listed(to)))
        solved = self._solved(symbols, names, values)
        self._require(conditions(values), message)
        lines = (
            *(Line(sides, ("=",)) for sides in system),
            *(line for condition in chosen for line in relation_lines(condition)),
            *(Line.equal(quantity, value) for quantity, value in zip(solved, values, strict=True)),
        )
        self._add("solve", reason, lines=lines, defines=solved, stated=values, check=check)
        return solved if isinstance(unknowns, list | tuple) else solved[0]

    def root(
        self, equations: Any, unknowns: Any, reason: str = "", *, n: Any = 1, between: Any = None, name: Any = None
    ) -> Any:
        """The n-th real root in the unknown's range, or `between` two values; -1 is the largest.

        For lists of equations and unknowns, the only root with each unknown in its range, or `between` its pair.
        """
        symbols, names = self._unknowns(unknowns), listed(name or unknowns)
        system = self._system(equations, symbols)
        residuals = [left - right for left, right in system]
        box = [Tuple(self.declared[x].bounds.low, self.declared[x].bounds.high) for x in symbols]
        if between is not None:
            pairs = [between] if len(symbols) == 1 else listed(between)
            box = [Tuple(*map(expression, checked_ends(pair))) for pair in pairs]
        if not len(system) == len(box) == len(symbols):
            raise DerivationError("a root needs one equation and one range for each unknown")
        if len(symbols) == 1:
            values = [Root(Lambda(symbols[0], residuals[0]), *box[0], expression(n))]
        elif n != 1:
            raise DerivationError("the roots of a system have no order: choose one by the ranges, not with n=")
        else:
            function = Lambda(tuple(symbols), Tuple(*residuals))
            values = [SystemRoot(function, Tuple(*box), Integer(index)) for index in range(len(symbols))]
        solved = self._solved(symbols, names, values)
        lines = (
            *(Line(sides, ("=",)) for sides in system),
            *(Line.equal(quantity, value) for quantity, value in zip(solved, values, strict=True)),
        )
        guards = [self._alike(*sides) for sides in (*system, *zip(symbols, values, strict=True))]
        self._add("root", reason, lines=lines, defines=solved, check=lambda _: guards)
        return solved if isinstance(unknowns, list | tuple) else solved[0]

    def maximize(self, formula: Any, unknown: Symbol, name: str, reason: str = "", *, to: Any = None) -> Any:
        """The value of `unknown` at which `formula` is greatest on the unknown's whole range."""
        return self._extremum("maximum", formula, unknown, name, reason, to)

    def minimize(self, formula: Any, unknown: Symbol, name: str, reason: str = "", *, to: Any = None) -> Any:
        """The value of `unknown` at which `formula` is least on the unknown's whole range."""
        return self._extremum("minimum", formula, unknown, name, reason, to)

    def lowest(self, name: str, rank: Any, families: Sequence[Family], reason: str = "") -> Any:
        """The `rank`-th lowest distinct value among all members of `families`, such as the modes of a cavity."""
        if not all(isinstance(each, Family) for each in listed(families)):
            raise DerivationError("the lowest value is sought in a list of Family(label, value, first)")
        families = listed(families)
        members = [
            Tuple(Lambda(tuple(each.first), expression(each.value)), Tuple(*map(expression, each.first.values())))
            if each.first
            else expression(each.value)
            for each in families
        ]
        value = NthLowest(expression(rank), *members)
        quantity = self._name(self._fresh(name), value)
        self.families[value] = tuple(families)
        guards = [self._alike(value)]
        line = Line.equal(quantity, value)
        self._add(
            "lowest", reason, lines=(line,), defines=(quantity,), families=tuple(families), check=lambda _: guards
        )
        return quantity

    def _extremum(self, kind: str, formula: Any, unknown: Symbol, name: str, reason: str, to: Any) -> Any:
        if isinstance(unknown, list | tuple):
            raise DerivationError(f"a {kind} is sought in one unknown at a time")
        (x,), formula = self._unknowns(unknown), self._formula(formula)
        bounds, message = self.declared[x].bounds, f"{formula} has no {kind} in the range of {x}"
        if x not in formula.free_symbols:
            raise DerivationError(f"{formula} does not depend on {x}")
        value = self._best(kind, formula, x, bounds) if to is None else expression(to)
        (best,) = self._solved([x], [name], [value])
        self._require(self._branch_conditions([x], [value], []), message)

        def check(stated: Expr) -> list[Claim]:
            guards = self._met(self._branch_conditions([x], [stated], []), message)
            return [self._alike(x, stated), *guards, Extremum(formula, x, stated, bounds.low, bounds.high, kind)]

        stationary = () if value in (bounds.low, bounds.high) else (Line.equal(Derivative(formula, x), S.Zero),)
        lines = (*stationary, Line.equal(best, value))
        self._add(f"{kind[:5]}ize", reason, lines=lines, defines=(best,), stated=value, check=check)
        return best

    def _best(self, kind: str, formula: Expr, x: Symbol, bounds: Bounds) -> Expr:
        """The best, at the data, of the stationary points and the ends. `verify` shows that it always is."""
        slope, point = formula.diff(x), domain_of(self).typical
        found = carry_out(solutions, Tuple(slope), Tuple(x), variables=[x])
        if found is None:
            roots = first_roots(slope, x, bounds, point, _MOST_STATIONARY, Deadline(CLAIM_SECONDS))
            found = [[value] for value in (*roots, S.Zero)]
        ends = bounds.closed_ends
        inside = [value for (value,) in found if _possible(self._branch_conditions([x], [value], []), point)]
        if not inside + ends:
            raise DerivationError(f"{formula} has no {kind} in the range of {x}")

        def compare(first: Expr, second: Expr) -> int:
            below = substitute(formula, {x: first}) < substitute(formula, {x: second})
            return -1 if decide(below, point) else 1

        return (max if kind == "maximum" else min)(inside + ends, key=cmp_to_key(compare))

    def _unknowns(self, unknowns: Any) -> list[Symbol]:
        for symbol in listed(unknowns):
            if isinstance(symbol, str):
                raise DerivationError(f"pass the symbol {symbol} itself, without quotes")
            if symbol not in self.variables:
                raise DerivationError(f"{symbol} is not an unknown: declare one with d.unknown")
        return listed(unknowns)

    def _system(self, equations: Any, symbols: Sequence[Symbol]) -> list[tuple[Expr, Expr]]:
        system = [sides for equation in listed(equations) for sides in _sides(self._formula(equation))]
        if absent := [x for x in symbols if x not in Tuple(*system).free_symbols]:
            raise DerivationError(f"no equation holds the unknown {absent[0]}")
        if len(system) < len(symbols):
            raise DerivationError(f"{len(symbols)} unknowns need as many equations")
        return system

    def _solved(self, symbols: Sequence[Symbol], names: Sequence[Any], values: Sequence[Expr]) -> tuple[Any, ...]:
        if not len(symbols) == len(names) == len(values):
            raise DerivationError(f"{len(symbols)} unknowns need as many names and closed forms")
        if left_over := [x for x in symbols for value in values if x in value.free_symbols]:
            raise DerivationError(f"the solution still holds the unknown {left_over[0]}")
        solved = tuple(
            self._name(self._fresh(str(name)), value, self.declared[x].unit, **_facts(x))
            for x, name, value in zip(symbols, names, values, strict=True)
        )
        self._solutions.update(zip(symbols, solved, strict=True))
        return solved

    def _branch_conditions(self, symbols: Sequence[Symbol], values: Sequence[Expr], chosen: list[Any]) -> list[Any]:
        here = dict(zip(symbols, values, strict=True))
        conditions = []
        for x, value in here.items():
            within = conditions_within(x, self.declared[x].bounds)
            conditions += within or conditions_for(value, _facts(x))
            if x.is_integer and not value.is_integer:
                conditions.append(Eq(floor(value, evaluate=False), value, evaluate=False))
        return list(dict.fromkeys(at_values(condition, here) for condition in (*conditions, *chosen)))

    def _branch(self, candidates: Tuple, conditions: Any) -> Tuple:
        """The one candidate that fits the data; where other data need another, all of them by cases."""
        fitting = [values for values in candidates if _possible(conditions(values), defaults(self))]
        if not fitting:
            raise DerivationError(f"sympy finds no solution in the required range: if there is one, {_BY_HAND}")
        # Which one fits may depend on variables too, so try a value inside the range of each.
        fitting = [values for values in fitting if _possible(conditions(values), domain_of(self).typical)] or fitting
        if len(fitting) > 1:
            shown = "; ".join(", ".join(map(str, values)) for values in fitting)
            raise DerivationError(f"several solutions fit ({shown}): choose one with where= or the unknown's range")
        others = [values for values in candidates if values != fitting[0] and self._may_hold(conditions(values))]
        cases = [(values, And(*conditions(values))) for values in others]
        return Tuple(
            *(
                Piecewise(*((values[index], case) for values, case in cases), (usual, true)) if cases else usual
                for index, usual in enumerate(fitting[0])
            )
        )

    def _may_hold(self, conditions: list[Any]) -> bool:
        if false in conditions:
            return False
        never = Relation(conditions[-1].negated, tuple(conditions[:-1]))
        return never.judge(domain_of(self), CLAIM_SECONDS).verdict is Verdict.REFUTED


def _sides(equation: Any) -> list[tuple[Expr, Expr]]:
    """The two sides of an equation, or of each entry if they are matrices. A bare formula is to be zero."""
    if equation in (true, false):
        raise DerivationError(f"this equation holds for {'every' if equation else 'no'} value of its symbols")
    if not isinstance(equation, Eq | Expr):
        raise DerivationError(f"expected an equation Eq(left, right), not {equation}")
    sides = equation.args if isinstance(equation, Eq) else (equation, 0 * equation)
    return list(zip(*sides, strict=True)) if sides[0].is_Matrix else [sides]


def _solutions(residuals: Tuple, symbols: list[Symbol]) -> Tuple:
    found = carry_out(solutions, residuals, Tuple(*symbols), variables=symbols)
    if found is None:
        raise DerivationError(f"sympy cannot solve this: {_BY_HAND}")
    return found


def _facts(unknown: Symbol) -> dict[str, bool]:
    return {fact: True for fact in ("positive", "nonnegative", "real") if getattr(unknown, f"is_{fact}")}


def _possible(conditions: list[Any], point: Mapping[Symbol, Expr]) -> bool:
    return all(decide(condition, point) is not False for condition in conditions)
