"""Steps that solve equations: by a formula, or as a numbered root."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from sympy import Add, And, Basic, Eq, Expr, Integer, Lambda, Piecewise, Pow, Symbol, Tuple, false, log, ordered, true
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.conditions import Branch
from derive.model.formulas.literals import Formula, Written, expression
from derive.model.formulas.symbolic import carry_out, opened, solutions
from derive.model.judging.claims import Claim, Divisor, Equality, Relation
from derive.model.judging.rivals import Unrivalled
from derive.model.ledger import Ledger
from derive.model.steps.step import Line, Step, relation_lines
from derive.model.steps.unknowns import branch_of, checked_unknowns, is_possible, named_solutions
from derive.model.values.data import defaults, domain_of
from derive.model.writing.arguments import Several, checked_ends, listed
from derive.numeric.named import Named, substitute
from derive.numeric.nodes import Root, SystemRoot
from derive.proof.verdict import Verdict
from derive.runtime.budget import CLAIM_SECONDS

# The two sides of each equation.
System = tuple[tuple[Expr, Expr], ...]


@dataclass(frozen=True)
class Solve(Step):
    """`values` solve the `system`, and no others on the `branch` do. `solved` are their names."""

    system: System
    branch: Branch
    values: Tuple
    solved: tuple[Expr, ...]
    unsolvable: Reason
    is_authors: bool  # The author stated the values, and sympy did not choose them.

    json_kind = "solve"
    usual_reason = Reason("steps.solve")
    concludes = solves = True

    @property
    def stated(self) -> Tuple:
        return self.values

    @property
    def defines(self) -> tuple[Basic, ...]:
        return self.solved

    def claims(self, stated: Tuple) -> tuple[Claim, ...]:
        here = dict(zip(self.branch.unknowns, stated, strict=True))
        return (
            *(self.scope.alike(*sides) for sides in (*self.system, *here.items())),
            *self.scope.met(self.branch.conditions(stated), self.unsolvable),
            *(Equality(substitute(left, here), substitute(right, here)) for left, right in self.system),
            Unrivalled(_residuals(self.system), self.branch, stated, self.is_authors),
        )

    @property
    def provisos(self) -> tuple[Claim, ...]:
        unknowns = self.branch.unknowns
        equations = opened(Tuple(*self.system), unknowns)
        divisors = [each.base for each in ordered(equations.atoms(Pow)) if each.exp.is_negative]
        divisors += [each.args[0] for each in ordered(equations.atoms(log))]
        here = dict(zip(unknowns, self.values, strict=True))
        return tuple(Divisor(substitute(e, here)) for e in divisors if e.has(*unknowns) and not e.is_positive)

    @property
    def operands(self) -> tuple[Formula, ...]:
        return _at_solution(self.system, self.branch.unknowns, self.values)

    def working(self) -> tuple[Line, ...]:
        where = relation_lines(*self.branch.where)
        return (
            *(Line(sides, ("=",)) for sides in self.system),
            *(line if set(line.signs) <= {"="} else line.after(Reason("steps.with")) for line in where),
            *map(Line.equal, self.solved, self.values),
        )


@dataclass(frozen=True)
class FindRoot(Step):
    """The root is defined as one of the `system`, so only its dimensions can be wrong."""

    system: System
    unknowns: tuple[Symbol, ...]
    values: tuple[Expr, ...]
    solved: tuple[Expr, ...]

    json_kind = "root"
    usual_reason = Reason("steps.root")
    concludes = solves = True

    @property
    def defines(self) -> tuple[Basic, ...]:
        return self.solved

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        pairs = (*self.system, *zip(self.unknowns, self.values, strict=True))
        return tuple(self.scope.alike(*sides) for sides in pairs)

    @property
    def operands(self) -> tuple[Formula, ...]:
        return _at_solution(self.system, self.unknowns, self.values)

    def working(self) -> tuple[Line, ...]:
        return (*(Line(sides, ("=",)) for sides in self.system), *map(Line.equal, self.solved, self.values))


def _at_solution(system: System, unknowns: Sequence[Symbol], values: Sequence[Expr]) -> tuple[Expr, ...]:
    here = dict(zip(unknowns, values, strict=True))
    return (*(substitute(name, here) for name in Tuple(*system).atoms(Named)), *values)


def solve(
    d: Ledger,
    equations: Several,
    unknowns: Symbol | Sequence[Symbol],
    reason: str,
    where: Several | None,
    to: Several | None,
    name: str | Sequence[str] | None,
) -> tuple[Expr, ...]:
    symbols, names = checked_unknowns(d, unknowns), listed(name or unknowns)
    branch = branch_of(d, symbols, d.conditions(where))
    system = _system(d, equations, symbols)
    values = _solution(d, system, branch) if to is None else Tuple(*map(expression, listed(to)))
    solved = named_solutions(d, symbols, names, values)
    unsolvable = Reason("inputs.no_solution", names=tuple(map(str, names)))
    d.require(branch.conditions(values), unsolvable)
    d.add(Solve(*d.context(reason), system, branch, values, solved, unsolvable, to is not None))
    return solved


def find_root(
    d: Ledger,
    equations: Several,
    unknowns: Symbol | Sequence[Symbol],
    reason: str,
    n: Written,
    between: Sequence[Several] | None,
    name: str | Sequence[str] | None,
) -> tuple[Expr, ...]:
    symbols, names = checked_unknowns(d, unknowns), listed(name or unknowns)
    system = _system(d, equations, symbols)
    residuals = _residuals(system)
    box = [Tuple(d.declared[x].bounds.low, d.declared[x].bounds.high) for x in symbols]
    if between is not None:
        pairs = [between] if len(symbols) == 1 else listed(between)
        box = [Tuple(*(d.value_for(x, end) for end in checked_ends(pair))) for x, pair in zip(cycle(symbols), pairs)]
    if not len(system) == len(box) == len(symbols):
        raise DerivationError(Reason("authoring.unmatched_root"))
    if len(symbols) == 1:
        values: tuple[Expr, ...] = (Root(Lambda(symbols[0], residuals[0]), *box[0], expression(n)),)
    elif n != 1:
        raise DerivationError(Reason("authoring.unordered_roots"))
    else:
        function = Lambda(symbols, residuals)
        values = tuple(SystemRoot(function, Tuple(*box), Integer(index)) for index in range(len(symbols)))
    solved = named_solutions(d, symbols, names, values)
    d.add(FindRoot(*d.context(reason), system, symbols, values, solved))
    return solved


def _system(d: Ledger, equations: Several, unknowns: Sequence[Symbol]) -> System:
    system = tuple(sides for equation in listed(equations) for sides in _sides(d.formula(equation)))
    if absent := [x for x in unknowns if x not in Tuple(*system).free_symbols]:
        raise DerivationError(Reason("authoring.absent_unknown", unknown=str(absent[0])))
    for left, right in system:
        d.step_doubts += d.doubts_behind(left, right)
        d.step_doubts += d.scales.check_whole(str(unknowns[0]), Add(left, -right, evaluate=False), None)
    if len(system) < len(unknowns):
        raise DerivationError(Reason("authoring.too_few_equations", unknowns=len(unknowns)))
    return system


def _sides(equation: Formula) -> list[tuple[Expr, Expr]]:
    """The two sides of an equation, or of each entry if they are matrices. A bare formula is to be zero."""
    if equation in (true, false):
        raise DerivationError(Reason("authoring.always_solved") if equation else Reason("authoring.never_solved"))
    if not isinstance(equation, Eq | Expr):
        raise DerivationError(Reason("authoring.not_an_equation", value=str(equation)))
    sides = equation.args if isinstance(equation, Eq) else (equation, 0 * equation)
    return list(zip(*sides, strict=True)) if sides[0].is_Matrix else [sides]


def _residuals(system: System) -> Tuple:
    return Tuple(*(left - right for left, right in system))


def _solution(d: Ledger, system: System, branch: Branch) -> Tuple:
    """sympy's one solution that fits the data; where other data need another, all of them by cases."""
    candidates = carry_out(solutions, _residuals(system), Tuple(*branch.unknowns), variables=branch.unknowns)
    if candidates is None:
        raise DerivationError(Reason("authoring.cannot_solve"))
    fitting = [values for values in candidates if is_possible(branch, values, defaults(d))]
    if not fitting:
        raise DerivationError(Reason("authoring.no_solution"))
    # Which one fits may depend on variables too, so try a value inside the range of each.
    fitting = [values for values in fitting if is_possible(branch, values, domain_of(d).typical)] or fitting
    if len(fitting) > 1:
        shown = tuple(tuple(map(str, values)) for values in fitting)
        raise DerivationError(Reason("authoring.several_solutions", solutions=shown))
    others = [values for values in candidates if values != fitting[0] and _may_hold(d, branch.conditions(values))]
    cases = [(values, And(*branch.conditions(values))) for values in others]
    return Tuple(
        *(
            Piecewise(*((values[index], case) for values, case in cases), (usual, true)) if cases else usual
            for index, usual in enumerate(fitting[0])
        )
    )


def _may_hold(d: Ledger, conditions: list[Boolean]) -> bool:
    if false in conditions:
        return False
    never = Relation(conditions[-1].negated, tuple(conditions[:-1]))
    return never.judge(domain_of(d), CLAIM_SECONDS).verdict is Verdict.REFUTED
