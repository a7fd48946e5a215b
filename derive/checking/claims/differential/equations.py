"""The differential equation that is being solved, with its conditions and the names of its solutions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from derive.checking.claims.differential.case import variable_of
from derive.checking.claims.differential.history import COORDINATES, History, Written
from derive.checking.claims.differential.jets import Jets, at_point
from derive.language import Reason, cue_words
from derive.notation.meaning.operations import NoValue
from derive.working.rates import UNSAID, is_label_prime

ARBITRARY = re.compile(r"[CcK]\W?(_\w)?|k_\d|[Cc]onst\w*\.?|[Cc]s?te")  # surely a constant of integration
CONSTANT = re.compile(rf"{ARBITRARY.pattern}|[ABDabkφϕδ](_\d)?|\w_(0|f|∞|max)|.+\(0\)")
_TO_BE_FOUND = re.compile(rf"{ARBITRARY.pattern}|[AB](_\d)?")
_MOST_FORMS = 4


class Part(Enum):
    WHOLE = auto()
    HOMOGENEOUS = auto()
    PARTICULAR = auto()
    EITHER = auto()  # y_1 and y_2


@dataclass(frozen=True)
class Problem:
    """The `forms` of one equation for the unknown `name`, the latest first."""

    name: str
    forms: tuple[Written, ...]
    history: History

    @classmethod
    def of(cls, name: str, history: History) -> "Problem | None":
        """The latest equation in a name, and those before it up to the last answer."""
        found = [each for each in history.equations if name in each.names]
        if not found or not found[0].is_firm:
            return None
        answers = [each.at for each in history.formulas(name) if each.at < found[0].at and not _is_open(each)]
        forms = [each for each in found if each.at > max(answers, default=-1) and each.is_firm]
        return cls(name, tuple(forms[:_MOST_FORMS]), history) if forms else None

    @classmethod
    def latest(cls, history: History, *others: Written) -> "Problem | None":
        """That of the last equation, if it has one unknown. The `others` help to tell that from its variable."""
        if not history.equations:
            return None
        equation = history.equations[0]
        unknowns = equation.varying - {variable_of(equation, *others)}
        return cls.of(min(unknowns), history) if len(unknowns) == 1 else None

    @property
    def is_sure(self) -> bool:
        """One prime on a bare letter may mark another frame or another quantity."""
        mentions = (each for form in self.forms for each in form.mentions if each.by)
        return any(
            not is_label_prime(each)
            and (each.by != (UNSAID,) or each.arguments or each.is_differential or each.name == "y")
            for each in mentions
        )

    @property
    def start(self) -> int:
        return self.forms[-1].at

    @property
    def solutions(self) -> list[Written]:
        """The formulas for the unknown since it was posed, the latest first."""
        return [each for each in self.history.formulas(self.name) if each.at > self.start]

    def conditions(self) -> list[Written]:
        """Those that were given since the last exercise."""
        history, latest = self.history, self.forms[0]
        ends = [each.at for each in history.formulas(self.name) if each.at < self.start]
        ends += [each.at for each in history.equations if each not in self.forms and self.name in each.varying]
        found = conditions_of(history, self.name, max((at for at in ends if at < latest.at), default=-1))
        # Those between two equations are the earlier one's, if the later one has its own.
        own = [each for each in found if each.at > latest.at]
        return own if own and len(self.forms) > 1 else found


def conditions_of(history: History, name: str, start: int) -> list[Written]:
    """The last value that is given after an offset for each derivative at each point."""
    latest: dict[object, Written] = {}
    for each in history.written:
        is_given = not (each.is_derived and each.right_names) and not any(map(_TO_BE_FOUND.fullmatch, each.right_names))
        if each.head and each.is_condition and each.head.name == name and each.at > start and each.is_firm and is_given:
            latest.setdefault((each.head.order, each.head.arguments), each)
    return list(latest.values())


def _is_open(formula: Written) -> bool:
    """A trial solution or a substitution does not end an exercise."""
    return not formula.is_derived and bool(formula.right_names - COORDINATES)


def parts(name: str) -> Iterator[tuple[str, Part]]:
    """The unknowns that a name may give a solution for: y for y_h."""
    yield name, Part.WHOLE
    stem, _, index = name.rpartition("_")
    if "," in index:  # v_{C,h}
        first, _, index = index.rpartition(",")
        stem = f"{stem}_{first}"
    index = index.lower().rstrip(".")
    if index in cue_words("homogeneous_part"):
        yield stem, Part.HOMOGENEOUS
    elif index in cue_words("particular_part"):
        yield stem, Part.PARTICULAR
    elif index in cue_words("whole_solution"):
        yield stem, Part.WHOLE
    elif index in ("1", "2", "3", "0"):
        yield stem, Part.EITHER


def homogeneous(jets: Jets, residual: sp.Expr, name: str) -> sp.Expr | None:
    """The terms in the unknown, if the equation is linear in it."""
    rates = jets.rates_of(name, residual)
    coefficients = [residual.diff(each) for each in rates]
    if not rates or any(each.has(*rates) for each in coefficients):
        return None
    return sp.Add(*(coefficient * each for coefficient, each in zip(coefficients, rates, strict=True)))


def solved_for(symbol: sp.Symbol, residual: sp.Expr) -> sp.Expr | None:
    """The value that makes a residual zero, if that is linear in it."""
    coefficient = residual.diff(symbol)
    if coefficient == 0 or coefficient.has(symbol):
        return None
    return -residual.xreplace({symbol: sp.S.Zero}) / coefficient


def at_condition(jets: Jets, condition: Written, formula: sp.Expr, source: Written) -> list[sp.Expr]:
    """The terms that add up to the value that a condition is about. `source` is the line of the formula."""
    head, own = condition.head, source.head
    assert head is not None and own is not None
    unwritten = sorted(jets.variables, key=lambda name: (name == "t", name))  # A bare u is u(x, t).
    names = (source.parameters or unwritten) if len(head.arguments) > 1 else (jets.variable,)
    is_alike = len(head.arguments) == len(source.parameters or names)
    if head.order < own.order or not is_alike or head.at not in ("", jets.variable):
        raise NoValue(Reason("calculus.no_value"))
    point = {sp.Symbol(name): jets.value(each) for name, each in zip(names, head.arguments, strict=True)}
    # A function of one variable has one derivative, whether a dot or a prime marks it.
    slope = jets.slope(formula, *(each if names[1:] else UNSAID for each in head.by[own.order :]))
    return [at_point(term, point) for term in sp.Add.make_args(sp.expand_mul(slope))]
