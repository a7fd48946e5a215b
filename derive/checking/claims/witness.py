"""A second witness of each claim that holds: its trees as Arb balls, with no sympy between them and the value."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial
from itertools import chain
from typing import TypeAlias

import sympy as sp
from flint import acb

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, Solution
from derive.checking.claims.region import in_bounds
from derive.errors import DeriveError
from derive.language import Reason
from derive.notation.balls.arithmetic import AtJump, Ball, NoOpinion, entries, shape
from derive.notation.balls.values import Balls, exactly, fixed_value
from derive.notation.letters import COUNTERS
from derive.notation.ranges.conditions import Numbers
from derive.notation.tree import ONE, Apply, Brackets, Derivative, Expr, Integral, Name, Product, Quotient, Signed, Sum
from derive.numeric.balls.arb import precision, short
from derive.numeric.balls.enclosures import NOWHERE, Point, enclose
from derive.proof.refuting.survey import generic_points
from derive.proof.verdict import Judgement, Verdict
from derive.runtime.budget import Deadline
from derive.working.premises import Facts

_BITS = (128, 4096, 2**19)  # The larger ones tell on which side of a jump a value lies, as in ⌊tanh 10⁵⌋.
_SECONDS = 0.05
# What the fixed point meets, since its values are positive, and whole where they count.
_MET = (
    Reason("assumes.positive", names=()),
    Reason("assumes.real", names=()),
    Reason("assumes.whole", names=()),
    Reason("assumes.not_zero", names=()),
)


class Assent(Enum):
    AGREES = auto()
    HAS_NO_OPINION = auto()


@dataclass(frozen=True)
class Objection:
    reason: Reason
    values: tuple[str, str]


Testimony: TypeAlias = Assent | Objection
Pair: TypeAlias = tuple[acb, acb]


def witnessed(outcome: Outcome, facts: Facts) -> Outcome:
    """The outcome, unless it holds and the witness certainly disagrees. That leaves it undecided, never refuted."""
    found = testimony(outcome, facts) if outcome.holds else None
    if not isinstance(found, Objection):
        return outcome
    return replace(outcome, judgement=Judgement(Verdict.UNDECIDED, found.reason, values=found.values))


def testimony(outcome: Outcome, facts: Facts) -> Testimony:
    """At the document's own values, even where the judge needed none; failing that, at a fixed point."""
    if not (claim := outcome.claim):
        return Assent.HAS_NO_OPINION
    if outcome.solutions:
        found = [_sharpened(partial(_heard_at, each, claim, outcome)) for each in outcome.solutions]
        return next((each for each in Assent if each in found), found[0])
    if not (claim.facts or claim.ranges or claim.is_numeric) and (own := _certain(facts)):
        at_own_values = _sharpened(partial(_heard, claim, outcome, own))
        if at_own_values is not Assent.HAS_NO_OPINION:
            return at_own_values
    return _sharpened(partial(_heard, claim, outcome, claim.facts))


def _sharpened(hear: Callable[[], Testimony]) -> Testimony:
    for bits in _BITS:
        try:
            with precision(bits):
                return hear()
        except AtJump:
            continue
        except (NoOpinion, DeriveError):
            break
    return Assent.HAS_NO_OPINION


def _certain(facts: Facts) -> Facts:
    """A value of cos φ would not fit the fixed value of φ, so only those of names and functions count."""
    return {key: fact for key, fact in facts.items() if fact.firm and not fact.solved and isinstance(key, Name | Apply)}


def _within_ranges(claim: Claim) -> dict[str, acb]:
    """Values for the names that the document gives a range."""
    if not claim.ranges or claim.is_numeric:
        return {}
    sides = [value.expr for value in claim.values]
    if not (region := claim.region.around(*sides)):
        return {}
    if region.unread or Numbers.COMPLEX in chain(*region.kinds.values()):
        raise NoOpinion
    names = sp.Add(*sp.Tuple(*sides).free_symbols)
    counters = in_bounds(sp.Tuple(*sides)) | (COUNTERS - region.kinds.keys())
    posed = region.pose(names, sp.S.Zero, whole=counters, positive=True)
    for point in generic_points(posed.left, 1, posed.domain):
        return _as_balls(point)
    raise NoOpinion


def _as_balls(point: Point) -> dict[str, acb]:
    return {symbol.name: exactly(value) for symbol, value in point.items()}


def _heard(claim: Claim, outcome: Outcome, definitions: Facts) -> Testimony:
    balls = Balls(claim.reading, definitions, claim.identities, _within_ranges(claim))
    trees = _comparable(claim.left, claim.right)
    sides = _sides(replace(claim, left=trees[0], right=trees[1]), balls)
    if not (differing := _first_difference(*sides)):
        return Assent.AGREES
    is_as_judged = False
    if trees == (claim.left, claim.right) and claim.is_numeric:
        with suppress(NoOpinion, DeriveError):
            if objection := _to_building(claim, sides):
                return objection
            is_as_judged = True
    if _says_equal(claim, outcome, balls):
        return _to_equality(differing, balls.point)
    return Assent.AGREES if is_as_judged else Assent.HAS_NO_OPINION


def _heard_at(solution: Solution, conclusion: Claim, outcome: Outcome) -> Testimony:
    """A step is tried where the algebra says that its premises hold, and that is not taken on trust either."""
    claims = (*solution.premises, conclusion)
    symbols = sp.Tuple(*(value.expr for claim in claims for value in claim.values)).free_symbols
    if not {symbol.name for symbol in symbols} <= {name for claim in claims for name in chain(*claim.names)}:
        raise NoOpinion  # A derivative was taken for one more unknown.
    solved = {symbol: value for symbol, value in solution.values.items() if symbol in symbols}
    free = {symbol: fixed_value(symbol.name) for symbol in (symbols - solved.keys()) | _symbols_in(solved)}
    point = free | {symbol: value.xreplace(free) for symbol, value in solved.items()}
    names, differences = _as_balls(point), []
    for claim in claims:
        sides = _sides(claim, Balls(claim.reading, claim.facts, point=names))
        if objection := _to_building(claim, sides, point):
            return objection
        differences.append(_first_difference(*sides))
    *of_premises, of_conclusion = differences
    is_generic = len(names) > len(solved)
    if differing := next(filter(None, of_premises), None):
        # A formula may solve them for some values of its symbols only, as x = a² solves √x = a.
        if is_generic:
            raise NoOpinion
        return _objection(Reason("second_witness.premise_fails", sides=_texts(*differing)), differing, names)
    is_exact = outcome.judgement.verdict is Verdict.PROVED and _are_met(conclusion, outcome)
    if of_conclusion and is_exact and not (is_generic and conclusion.ranges):
        return _to_equality(of_conclusion, names)
    return Assent.AGREES


def _symbols_in(point: Point) -> set[sp.Symbol]:
    return set(sp.Tuple(*point.values()).free_symbols)


def _sides(claim: Claim, balls: Balls) -> tuple[Ball, Ball]:
    left, right = claim.upper_signs
    return balls.value(claim.left, upper_signs=left), balls.value(claim.right, upper_signs=right)


def _to_building(claim: Claim, sides: tuple[Ball, Ball], point: Point = NOWHERE) -> Objection | None:
    """The objection that a side is not what sympy made of it."""
    for ball, quantity in zip(sides, claim.values, strict=True):
        if found := next(_misbuilt(ball, quantity.expr, point), None):
            direct, judged = _texts(*found)
            reason = Reason("second_witness.side_differs", direct=direct, judged=judged)
            return _objection(reason, found, _as_balls(point))
    return None


def _to_equality(sides: Pair, point: dict[str, acb]) -> Objection:
    return _objection(Reason("second_witness.sides_differ", sides=_texts(*sides)), sides, point)


def _objection(reason: Reason, values: Pair, point: dict[str, acb]) -> Objection:
    place = tuple(f"{name} = {short(value)}" for name, value in sorted(point.items()))
    return Objection(Reason("second_witness.at", reason=reason, point=place) if place else reason, _texts(*values))


def _says_equal(claim: Claim, outcome: Outcome, balls: Balls) -> bool:
    """Whether the verdict is that the sides are the same here, with no rounding and no conversion between them."""
    if claim.is_numeric:
        is_converted = _assumed(claim, outcome) or claim.values[0].kind != claim.values[1].kind
        return outcome.judgement.verdict is Verdict.PROVED and not is_converted
    return not claim.approximate and (_are_met(claim, outcome) or not balls.point)


def _assumed(claim: Claim, outcome: Outcome) -> list[Reason]:
    return [each for each in outcome.judgement.assumptions if each not in claim.reading.forks]


def _are_met(claim: Claim, outcome: Outcome) -> bool:
    return all(each.with_details(lambda _: ()) in _MET for each in _assumed(claim, outcome))


def _first_difference(left: Ball, right: Ball) -> Pair | None:
    if shape(left) != shape(right):
        raise NoOpinion
    return next(((a, b) for a, b in zip(entries(left), entries(right), strict=True) if not a.overlaps(b)), None)


def _misbuilt(ball: Ball, judged: sp.Expr, point: Point) -> Iterator[Pair]:
    if shape(ball) != getattr(judged, "shape", ()):
        raise NoOpinion
    for direct, number in zip(entries(ball), judged if judged.is_Matrix else [judged], strict=True):
        built = exactly(number) if number.is_Rational else enclose(number, point, 64, Deadline(_SECONDS))
        if not built.is_finite():
            raise NoOpinion
        if not direct.overlaps(built):
            yield direct, built


def _texts(one: acb, other: acb) -> tuple[str, str]:
    """With enough digits to tell them apart, if a float has so many."""
    digits = 6 if short(one) != short(other) else 16
    return short(one, digits), short(other, digits)


def _is_open(node: Expr) -> bool:
    return isinstance(node, Integral) and not node.bounds


def _comparable(left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """Sides with an indefinite integral need only have the same derivative."""
    variables = {node.children[1] for side in (left, right) for node in side.walk() if _is_open(node)}
    if len(variables) != 1:
        return left, right
    (variable,) = variables
    return _slope(left, variable), _slope(right, variable)


def _slope(tree: Expr, variable: Expr) -> Expr:
    if not any(map(_is_open, tree.walk())):
        return Derivative(tree, variable, ONE)
    match tree:
        case Integral(body, _, ()):
            return body
        case Brackets(inner):
            return _slope(inner, variable)
        case Signed(sign, operand):
            return Signed(sign, _slope(operand, variable))
        case Sum(terms):
            return Sum(tuple(_slope(term, variable) for term in terms))
        case Quotient(above, below) if variable not in below.walk():
            return Quotient(_slope(above, variable), below)
        case Product((*factors, last)) if not any(variable in factor.walk() for factor in factors):
            return Product((*factors, _slope(last, variable)))
    raise NoOpinion
