"""A system of equations solved by substitution, for the relation that it puts between some of its symbols."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import sympy as sp

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import enclose
from derive.proof.conditions import symbols_of
from derive.proof.equations import LARGEST_EQUATION, roots_in, size_of
from derive.proof.polynomials import cleared, irreducible_factors, with_factors_out
from derive.proof.refuting.survey import generic_points, is_idle, values_at
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_MOST_BRANCHES = 8
_LARGEST_FACTORED = 60  # operations


@dataclass(frozen=True)
class Branch:
    """One family of solutions. `sources` has, for each symbol in `values`, the equations that gave it, by index.

    It holds where the `divisors` are not zero.
    """

    values: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    sources: Mapping[sp.Symbol, frozenset[int]] = field(default_factory=dict)
    divisors: tuple[sp.Expr, ...] = ()

    def sources_of(self, expression: sp.Basic) -> frozenset[int]:
        return frozenset().union(*(self.sources.get(symbol, ()) for symbol in expression.free_symbols))

    def solved(self, symbol: sp.Symbol, root: sp.Expr, sources: frozenset[int]) -> "Branch":
        values = {other: value.xreplace({symbol: root}) for other, value in self.values.items()}
        earlier = {
            other: own | sources if self.values[other].has(symbol) else own for other, own in self.sources.items()
        }
        return replace(self, values=values | {symbol: root}, sources=earlier | {symbol: sources})


@dataclass(frozen=True)
class Elimination:
    """The `branches` solve every equation but the `unsolved`, and the `conflicting`, which contradict earlier ones."""

    branches: tuple[Branch, ...] = (Branch(),)
    unsolved: frozenset[int] = frozenset()
    conflicting: frozenset[int] = frozenset()


def eliminate(residuals: Sequence[sp.Expr], kept: Sequence[sp.Symbol], deadline: Deadline) -> Elimination:
    """Each equation `residual = 0` gives one symbol: any but the `kept` if it has one, else the first of those.

    So a kept symbol is solved for only where the equations tie the kept symbols together.
    """
    found = Elimination()
    for index in range(len(residuals)):
        extended = [_extended(branch, residuals, index, kept, deadline) for branch in found.branches]
        branches = tuple(branch for each in extended for branch in each or ())
        if None in extended or len(branches) > _MOST_BRANCHES:
            found = replace(found, unsolved=found.unsolved | {index})
        elif branches:
            found = replace(found, branches=branches)
        else:
            found = replace(found, conflicting=found.conflicting | {index})
    return found


def _extended(
    branch: Branch, residuals: Sequence[sp.Expr], index: int, kept: Sequence[sp.Symbol], deadline: Deadline
) -> list[Branch] | None:
    """The branches on which one more equation holds too; None if it cannot be solved."""
    deadline.check()
    residual = residuals[index]
    rest = residual.xreplace(branch.values)
    if rest.has(sp.zoo, sp.nan):
        return []
    if size_of(rest) > LARGEST_EQUATION:
        return None
    if _seems_zero(rest):  # To pass over an equation proves nothing that is false.
        return [branch]
    if index + 1 == len(residuals) and _is_met_by_others(rest, kept) and not _depends_on_others(branch, kept):
        return [branch]
    factors, divisors = _factors(rest, kept)
    if rest != residual and _is_degenerate(factors, divisors, residual):
        return []
    sources, branch = branch.sources_of(residual) | {index}, replace(branch, divisors=(*branch.divisors, *divisors))
    branches = []
    for factor in factors:
        if (solved := next(_solutions(factor, kept, deadline), None)) is None:
            return None
        symbol, roots = solved
        found = [branch.solved(symbol, root, sources) for root in roots]
        branches += [each for each in found if _solves(each, residual, deadline)]
    return branches


@lru_cache(maxsize=1024)
def _seems_zero(part: sp.Expr) -> bool:
    rows = (values_at([part, *sp.Add.make_args(part)], point) for point in generic_points(part, 3))
    return bool(part == 0) or all(row and abs(row[0]) <= 1e-30 * max(map(abs, row)) for row in rows)


def _is_met_by_others(residual: sp.Expr, kept: Sequence[sp.Symbol]) -> bool:
    """Whether the ratio of its terms varies with a symbol that is not kept, which it then fixes in their place."""
    others = frozenset(each.name for each in residual.free_symbols - set(kept))
    first, *rest = sp.Add.make_args(residual)
    if not (others and rest):
        return False
    ratio = sp.Mul(first, sp.Pow(sp.Add(*rest), -1, evaluate=False), evaluate=False)  # sympy is slow to divide.
    return not is_idle(ratio, others, positive=True)


def _depends_on_others(branch: Branch, kept: Sequence[sp.Symbol]) -> bool:
    return any(not branch.values[x].free_symbols <= set(kept) for x in kept if x in branch.values)


def _factors(residual: sp.Expr, kept: Sequence[sp.Symbol]) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """Those that may be zero, and those that are divided out, as the mass is from mv²/2 = mgh."""
    factors = list(_all_factors(residual))
    tied = [factor for factor in factors if factor.free_symbols & set(kept)]
    live = [factor for factor in factors if factor in tied or not (tied or factor.is_Symbol)] or factors
    if len(sums := [factor for factor in factors if not factor.is_Symbol]) == 1 and all(
        each.is_Symbol for each in tied
    ):
        live = sums if sums[0] not in tied else live
    return live, [factor for factor in factors if factor not in live]


@lru_cache(maxsize=1024)  # An equation is a premise of many lines, under many readings.
def _all_factors(residual: sp.Expr) -> tuple[sp.Expr, ...]:
    numerator = cleared(residual)[0]
    is_small = size_of(numerator) <= _LARGEST_FACTORED and not is_linear(numerator)
    parts = (is_small and irreducible_factors(numerator)) or sp.Mul.make_args(with_factors_out(numerator))
    bases = [part.base if part.is_Pow and part.exp.is_positive else part for part in parts]
    return tuple(base for base in bases if base.free_symbols and not isinstance(base, sp.exp))


def is_linear(expression: sp.Expr) -> bool:
    """In all its symbols, with numbers for coefficients."""
    if expression.is_Symbol or not symbols_of(expression):
        return True
    varying = [each for each in expression.args if symbols_of(each)]
    return (expression.is_Add or (expression.is_Mul and len(varying) == 1)) and all(map(is_linear, varying))


def _is_degenerate(factors: list[sp.Expr], divisors: list[sp.Expr], residual: sp.Expr) -> bool:
    """A law and its special case agree only where a quantity is zero. That is a conflict, and no solution."""
    return all(factor.is_Symbol for factor in factors) and len(factors) + len(divisors) > 1 and not is_linear(residual)


def _solves(branch: Branch, residual: sp.Expr, deadline: Deadline) -> bool:
    """Clearing fractions and undoing roots can bring in values that do not solve the equation."""
    rest = residual.xreplace(branch.values)
    return not rest.has(sp.zoo, sp.nan) and (bool(rest.free_symbols) or not _certainly_differs(rest, deadline))


def _certainly_differs(number: sp.Expr, deadline: Deadline) -> bool:
    try:
        return not enclose(number, {}, 128, deadline).contains(0)
    except EvaluationError:
        return False


def _solutions(
    factor: sp.Expr, kept: Sequence[sp.Symbol], deadline: Deadline
) -> Iterator[tuple[sp.Symbol, list[sp.Expr]]]:
    if others := sorted(factor.free_symbols - set(kept), key=lambda x: (factor.count(x), x.name)):
        several = []
        for symbol in others:
            deadline.check()
            if len(roots := _roots(factor, symbol)) == 1:
                yield symbol, roots
            several += [(symbol, roots)] if roots else []
        yield from several
    else:
        yield from ((x, roots) for x in kept if factor.has(x) and (roots := _roots(factor, x)))


@lru_cache(maxsize=1024)
def _roots(residual: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """All of them; or all the real ones, where x stands inside one function that can be undone. Else none."""
    deadline = Deadline(CLAIM_SECONDS)
    if roots := roots_in(residual, x, deadline):
        return roots
    kernels = set(_kernels(residual, x))
    if len(kernels) != 1 or (kernel := kernels.pop()) == x:
        return []
    value = sp.Dummy()
    values = roots_in(residual.xreplace({kernel: value}), value, deadline)
    equations = [_undone(kernel, each, x) for each in values if not _is_complex(each)]
    if not values or None in equations:
        return []
    inner = [_roots(equation, x) for each in equations for equation in each or ()]
    return [root for roots in inner for root in roots] if all(inner) else []


def _is_complex(value: sp.Expr) -> bool:
    """sympy takes long to find that it cannot tell this of a formula."""
    return not symbols_of(value) and value.is_real is False


def _kernels(part: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """The largest parts with x in them that are no sums, products or powers up to the square."""
    if part.is_Add or part.is_Mul or (part.is_Pow and part.exp in (2, -1, -2)):
        yield from (kernel for each in part.args if each.has(x) for kernel in _kernels(each, x))
    else:
        yield part


def _undone(kernel: sp.Expr, value: sp.Expr, x: sp.Symbol) -> list[sp.Expr] | None:
    """The residuals into which kernel = value parts."""
    if isinstance(kernel, sp.log):
        return [kernel.args[0] - sp.exp(value)]
    if isinstance(kernel, sp.Abs):
        return [kernel.args[0] - value, kernel.args[0] + value]
    base, exponent = kernel.as_base_exp()
    if exponent.has(x) and not base.has(x):
        return [] if value.is_nonpositive else [exponent * sp.log(base) - sp.log(value)]
    if exponent.is_Rational and exponent != 1 and not (value.is_negative and exponent.p % 2 == 0):
        root = -((-value) ** (1 / exponent)) if value.is_negative else value ** (1 / exponent)
        return [base - root, base + root][: 2 if exponent.is_even else 1]
    return None
