"""A linear system at rest, written in time and in its transforms: both give one ratio of its output to its input."""

from typing import NamedTuple

import sympy as sp

from derive.checking.claims.differential.case import Case, names_of, shown, worded
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.differential.starts import with_values
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.tree import Apply, Exact, Expr, Name
from derive.working.forms import nodes_of
from derive.working.rates import mention_of, mentions_in, rewritten
from derive.working.terms import term_of

_S, _Z = sp.symbols("s z")
_MOST_LINES_BACK = 12


class _Signal(NamedTuple):
    """A name in lower case, and what its derivative or its shift does to its transform."""

    name: str
    factor: sp.Expr


def judge_transfer(case: Case) -> Outcome | None:
    link, variable = case.link, _variable_of(case.link)
    is_in_time = variable is None
    if not is_in_time or link.varying or any(map(term_of, nodes_of(*link.trees))):
        for earlier in case.history.written[:_MOST_LINES_BACK]:
            image, signal = (earlier, link) if is_in_time else (link, earlier)
            if (at := _variable_of(image)) and not _variable_of(signal) and (names := _shared(image, signal, at)):
                return _compare(case, earlier, names, at)
    return None


def _compare(case: Case, earlier: Written, names: list[str], variable: sp.Symbol) -> Outcome | None:
    if any(each.is_condition and each.names & set(names) and not each.is_zero for each in case.history.written):
        return None  # It does not start from rest.
    jets = case.jets("t", held=[variable.name])
    true, written = (_ratio(jets, each, names, variable) for each in (earlier, case.link))
    if true is None or written is None or names_of(true) != names_of(written) or not true.has(variable):
        return None
    ratio = "/".join(name.capitalize() for name in names)
    failure = Reason("claims.lines_give", name=ratio, roots=(shown(sp.factor(true)),))
    outcome = worded(case.compare(jets, true, written), Reason("calculus.transfer"), failure)
    is_repeated = any(each.at > earlier.at and each.rests_on([earlier]) for each in case.history.written[1:])
    is_meant = outcome.is_near_miss or (case.goes_on and case.follows(earlier))
    return case.after_slips(outcome, earlier.at) if outcome.stands or (is_meant and not is_repeated) else None


def _variable_of(line: Written) -> sp.Symbol | None:
    found = [each for each in (_S, _Z) if each.name in line.names]
    return found[0] if len(found) == 1 and not line.varying else None


def _shared(image: Written, signal: Written, variable: sp.Symbol) -> list[str]:
    """The two signals whose capitals the image has, the one of the higher order first."""
    terms = [term for node in nodes_of(*signal.trees) if (term := term_of(node)) and term.counter]
    names = [each.stem for each in terms] if variable == _Z else [each.name for each in signal.mentions]
    found = [name for name in dict.fromkeys(names) if name.capitalize() in image.names - signal.names]
    has_start = any(each.name in found for each in image.mentions)
    return found if len(found) == 2 and not has_start and (variable == _Z or signal.varying) else []


def _ratio(jets: Jets, line: Written, names: list[str], variable: sp.Symbol) -> sp.Expr | None:
    sizes = {name: sp.Dummy() for name in names}

    def transformed(node: Expr) -> Expr | None:
        signal = _signal(node, variable)
        return Exact(sizes[signal.name] * signal.factor) if signal and signal.name in sizes else None

    if any(
        each.name.lower() in sizes and not mentions_in(*each.arguments) and each.arguments for each in line.mentions
    ):
        return None  # A value at one point does not start from rest.
    jets.used.append(line)
    left, right = (jets.value(rewritten(with_values(tree), transformed)) for tree in line.trees)
    top = sp.expand(sp.numer(sp.together(left - right)))
    output, source = (top.diff(sizes[name]) for name in names)
    is_linear = (
        not sp.Tuple(output, source).has(*sizes.values())
        and top.xreplace(dict.fromkeys(sizes.values(), sp.S.Zero)) == 0
    )
    return -source / output if is_linear and output and not names_of(top) & {"t", "n", "k"} - _gains(line) else None


def _gains(line: Written) -> set[str]:
    """A k or an n is a constant where it counts no term."""
    return {"n", "k"} - {term.counter for node in nodes_of(*line.trees) if (term := term_of(node))}


def _signal(node: Expr, variable: sp.Symbol) -> _Signal | None:
    if variable == _Z and (term := term_of(node)) and term.counter:
        return _Signal(term.stem, variable**term.shift)
    if (named := mention_of(node)) and isinstance(node, Name | Apply) and named.name[0].isupper() and not named.by:
        is_whole = named.arguments in ((), (Name(variable.name),))
        return _Signal(named.name[0].lower() + named.name[1:], sp.S.One) if is_whole else None
    is_in_time = named and variable == _S and named.arguments in ((), (Name("t"),)) and set(named.by) <= {"", "t"}
    return _Signal(named.name, variable**named.order) if named and is_in_time else None
