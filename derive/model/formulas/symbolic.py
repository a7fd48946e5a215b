"""sympy's open-ended algorithms, run on formulas with names in them and under a time limit."""

from collections.abc import Callable, Sequence
from itertools import combinations

import sympy as sp
from sympy import Basic, Expr, Symbol, Tuple
from sympy.core.relational import Relational

from derive.errors import EvaluationError, OutOfTime
from derive.model.formulas.literals import Measured
from derive.model.formulas.vacuum import CONSTANTS
from derive.numeric.graphs.lowering import lower
from derive.numeric.named import Named, disguise, unfold
from derive.runtime.budget import CLAIM_SECONDS, run_limited
from derive.runtime.faults import is_from_algebra

# A step that has no closed form to fall back on is worth more time than a claim.
STEP_SECONDS = 4 * CLAIM_SECONDS
_REFUSALS = (NotImplementedError, ValueError, TypeError, ArithmeticError, RecursionError, sp.PoleError)


def opened(formula: Basic, variables: Sequence[Symbol]) -> Basic:
    """`formula` with the names that depend on `variables` replaced by their definitions."""
    return unfold(formula, lambda quantity: quantity.has(*variables))


def in_primary_terms(formula: Basic) -> Basic:
    """`formula` in its inputs, variables and constants alone."""
    return unfold(formula, lambda quantity: quantity not in CONSTANTS and not isinstance(quantity, Measured))


def carry_out(
    task: Callable[..., Basic],
    formula: Basic,
    *arguments: Basic,
    variables: Sequence[Symbol] = (),
    seconds: float = STEP_SECONDS,
) -> Basic | None:
    """`task(formula, *arguments)`, or None if sympy cannot do it in time. Other names stay as they are."""
    parts, names = disguise(Tuple(opened(formula, variables), *arguments))
    try:
        answer = run_limited(_attempt, task, *parts, seconds=seconds)
    except (OutOfTime, RecursionError):
        return None
    return None if answer is None else answer.xreplace(names)


def _attempt(task: Callable[..., Basic], *arguments: Basic) -> Basic | None:
    """In the worker, where an error still has the traceback that shows whose it is."""
    try:
        return task(*arguments)
    except _REFUSALS as error:
        if not is_from_algebra(error):
            raise
        return None


def worked_out(formula: Basic) -> Basic:
    """Integrals, sums, limits and derivatives done, and the outcome tidied."""
    done = formula.doit()
    return sp.ImmutableMatrix(done).applyfunc(_tidy) if done.is_Matrix else _tidy(done)


def _tidy(formula: Expr) -> Expr:
    simple = sp.simplify(formula, doit=False)
    return _with_factors_outside(min(sp.factor_terms(simple), simple, formula, key=sp.count_ops))


def _with_factors_outside(formula: Basic) -> Basic:
    """sympy takes a factor into a logarithm, but one with a unit makes no sense there as an exponent."""

    def logarithm(argument: Expr) -> Expr:
        factors = (each for each in sp.Mul.make_args(argument) if each.is_Pow and each.exp.free_symbols)
        powers = [each for each in factors if each.base.is_positive and each.exp.is_real]
        rest = sp.Mul(*(each for each in sp.Mul.make_args(argument) if each not in powers))
        return sp.Add(sp.log(rest), *(each.exp * logarithm(each.base) for each in powers))

    return formula.replace(sp.log, logarithm)


def solutions(equations: Tuple, unknowns: Tuple) -> Tuple:
    """The solutions that fix every unknown."""
    found = sp.solve(list(equations), list(unknowns), dict=True)
    complete = [Tuple(*(each[x] for x in unknowns)) for each in found if set(each) == set(unknowns)]
    return Tuple(*(_with_factors_outside(each) for each in complete if not each.has(*unknowns)))


def expansion(formula: Expr, variable: Symbol, point: Expr, order: Expr) -> Expr:
    return sp.series(formula, variable, point, int(order)).removeO()


def is_computable(formula: Basic) -> bool:
    """Whether the numeric back ends know every function in it."""
    try:
        for entry in formula if formula.is_Matrix else [formula]:
            lower(entry)
    except EvaluationError:
        return False
    return True


def kinks(formula: Basic, x: Symbol) -> list[Expr]:
    """What is zero where the formula may have a corner or a jump in `x`."""
    found = {each.args[0] for each in formula.atoms(sp.Abs, sp.sign, sp.Heaviside)}
    found |= {each.args[0] - each for each in formula.atoms(sp.floor, sp.ceiling)}
    found |= {a - b for each in formula.atoms(sp.Max, sp.Min, Relational) for a, b in combinations(each.args, 2)}
    inner = (each for call in formula.atoms(sp.atan, sp.acot, sp.tanh, sp.exp) for each in call.atoms(sp.Pow))
    found |= {each.base for each in inner if each.exp.is_negative and not each.base.is_positive}
    return list(sp.ordered(each for each in found if each.has(x)))


def label_of(term: Basic) -> str:
    return term.label if isinstance(term, Named) else ""
