"""The Laplace transform of a derivative, and of a differential equation with its conditions."""

from dataclasses import dataclass

import sympy as sp

from derive.checking.claims.differential.case import (
    NEW_EQUATION,
    Case,
    lines_give,
    names_of,
    variable_of,
    worded,
)
from derive.checking.claims.differential.equations import Problem, conditions_of, homogeneous, solved_for
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.differential.starts import START, start_of, with_values
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.transforms import LAPLACE, transform_of
from derive.notation.tree import Exact, Expr, Name
from derive.notation.vocabulary import MARKS
from derive.proof.transforms.rules import laplace
from derive.proof.transforms.signals import NoRule
from derive.working.forms import nodes_of
from derive.working.rates import Mention, mention_of, rewritten

_S = sp.Symbol("s")
_ACCENTS = [MARKS[accent] for accent in ("\\hat", "\\tilde", "\\bar")]


@dataclass(frozen=True)
class _Image:
    """The transform of the unknown `name`. `starts` holds the stated values at 0, by the order of the derivative."""

    name: str
    jets: Jets
    starts: dict[int, sp.Expr]

    @property
    def symbol(self) -> sp.Symbol:
        return sp.Symbol(f"ℒ{{{self.name}}}")

    def start(self, order: int) -> sp.Expr:
        return self.starts.get(order, sp.Symbol(start_of(self.name, order)))

    def of_derivative(self, order: int) -> sp.Expr:
        return _S**order * self.symbol - sp.Add(*(_S ** (order - 1 - n) * self.start(n) for n in range(order)))

    def value(self, tree: Expr) -> sp.Expr:
        return self.jets.value(rewritten(with_values(tree), self._known))

    def _known(self, node: Expr) -> Expr | None:
        if inner := _transformed(node):
            return Exact(self.of_derivative(inner.order)) if inner.name == self.name else None
        named = mention_of(node)
        if named and named.name == self.name and named.arguments == START:
            return Exact(self.start(named.order))
        if named and not named.by and named.name in _image_names(self.name) and named.arguments in ((), (Name("s"),)):
            return Exact(self.symbol)
        return None


def judge_transformed(case: Case) -> Outcome | None:
    link = case.link
    if case.index or "s" not in link.names or link.chain.units:
        return None
    if (inner := _transformed(link.trees[0])) and inner.by:
        return _rule(case, inner.name)
    equation = next((each for each in case.history.equations if "s" not in each.names), None)
    if equation is None or not equation.is_firm or len(unknowns := equation.varying - {"t"}) != 1:
        return None
    name = min(unknowns)
    is_applied = any(map(transform_of, nodes_of(*link.trees)))
    if not is_applied and link.names.isdisjoint(_image_names(name) - equation.names):
        return None
    return _equation(case, Problem(name, (equation,), case.history))


def _rule(case: Case, name: str) -> Outcome | None:
    """`ℒ{y'} = sY - y(0)`. The values at 0 may have been put in."""
    problem = Problem.of(name, case.history)
    image = _image(case, name, "t", problem.start if problem else -1)
    true, written = map(image.value, case.link.trees)
    if not written.has(image.symbol):
        return None
    outcome = worded(case.compare(image.jets, true, written), Reason("calculus.transformed_derivative"))
    is_explained = names_of(written) <= names_of(true) and (names_of(written) == names_of(true) or bool(image.starts))
    return outcome if outcome.stands or (is_explained and not case.is_posed) else None


def _equation(case: Case, problem: Problem) -> Outcome | None:
    link, history, equation = case.link, case.history, problem.forms[0]
    before = (each.at for each in history.written if each.at < equation.at and "s" in each.names)
    image = _image(case, problem.name, variable_of(equation) or "t", max(before, default=-1))
    jets, time = image.jets, sp.Symbol(image.jets.variable)
    residual = jets.residual(equation)
    linear = homogeneous(jets, residual, problem.name)
    if linear is None or linear.has(time):
        return None
    terms = (linear.diff(each) * image.of_derivative(jets.order(each)) for each in jets.rates_of(problem.name, linear))
    forcing = _transform(sp.expand(residual - linear), time)
    left, right = map(image.value, link.trees)
    written = solved_for(image.symbol, left - right)
    if forcing is None or written is None or (true := solved_for(image.symbol, sp.Add(*terms, forcing))) is None:
        return None
    outcome = case.compare(jets, true, written)
    outcome = worded(outcome, Reason("calculus.transformed"), lines_give(image.symbol.name, sp.factor(true)))
    if not outcome.is_mismatch:
        return outcome
    # Without the equation's own symbols it may stand for an input, or for conditions, that were given in words.
    if names_of(true) != names_of(written) or (case.is_posed and not case.follows(equation) and link.head):
        return None
    is_answered = any(each.at > equation.at and each.is_derived for each in history.formulas(problem.name))
    may_be_other = is_answered or (link.head is not None and not case.goes_on)
    return case.after_slips(outcome.excused(NEW_EQUATION if may_be_other else None), equation.at)


def _image(case: Case, name: str, variable: str, since: int) -> _Image:
    """With the conditions that were given after an offset. Those beside an equation may stand before it."""
    jets = case.jets(variable, [name], held=["s", *_image_names(name)])
    conditions = (each for each in conditions_of(case.history, name, since) if each.head)
    at_zero = {each.head.order: each for each in conditions if each.head and each.head.arguments == START}
    return _Image(name, jets, {order: jets.side(each, 1) for order, each in at_zero.items()})


def _transformed(node: Expr) -> Mention | None:
    """The y'' of ℒ{y''}."""
    return mention_of(node.children[0]) if transform_of(node) == (LAPLACE, False) else None


def _image_names(name: str) -> frozenset[str]:
    first, rest = name[0], name[1:]
    return frozenset({first.upper() + rest, *(first + accent + rest for accent in _ACCENTS)}) - {name}


def _transform(signal: sp.Expr, time: sp.Symbol) -> sp.Expr | None:
    """A bare letter such as f or u may be a function of time."""
    if names_of(signal) - {time.name} and not signal.has(time):
        return None
    posed = {each: sp.Symbol(each.name, real=True) for each in (time, _S)}
    posed |= {each: sp.Symbol(each.name, positive=True) for each in signal.free_symbols - {time}}
    try:
        found = laplace(signal.xreplace(posed), posed[time], posed[_S], is_two_sided=False) if signal != 0 else signal
    except NoRule:
        return None
    return found.xreplace({new: old for old, new in posed.items()})
