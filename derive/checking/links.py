"""What one `=` claims, if anything, and the verdict on it under the reading that suits it best."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

import sympy as sp

from derive.budget import CLAIM_SECONDS, Deadline
from derive.checking.claim import Claim, free_names, listed, unknowns
from derive.checking.formulas import comparable, judge_approximate, judge_formulas, judge_identity, judge_rounded
from derive.checking.numbers import judge_numbers
from derive.checking.printed import printed
from derive.checking.sampling import gaps, points, relative_gap, values_at
from derive.checking.scope import Scope
from derive.errors import EvaluationError, OutOfTime
from derive.proof.judge import judge_equal
from derive.proof.verdict import Judgement, Verdict, weakest
from derive.quantities.spellings import Unit
from derive.reading.chains import Side
from derive.reading.choices import Reading, readings
from derive.reading.limits import Unreadable
from derive.reading.operations import CELSIUS_IS_DIFFERENCE, UnlikeDimensions
from derive.reading.tree import Node

_OPERATIONS = (sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)
_SAID_ANYWAY = ("a comma", "log is", "a/bc", "the angle is", "a whole number")


@dataclass(frozen=True)
class Outcome:
    """A judgement with the earlier lines that it rests on."""

    judgement: Judgement
    uses: tuple[int, ...] = ()

    @property
    def stands(self) -> bool:
        return self.judgement.holds or self.judgement.verdict is Verdict.ROUNDING


def undecided(message: str) -> Outcome:
    return Outcome(Judgement(Verdict.UNDECIDED, message))


def best_reading(judge: Callable[[Reading], Outcome]) -> Outcome:
    """The first reading under which the claim holds, or nearly; else the outcome of the usual one."""
    best: Outcome | None = None
    deadline = Deadline(CLAIM_SECONDS)
    for reading in readings():
        if best and not deadline.left:
            return best if best.judgement.verdict is not Verdict.REFUTED else undecided("no time to try each reading")
        try:
            outcome = judge(reading)
        except Unreadable as error:
            outcome = Outcome(Judgement(Verdict.UNREADABLE, str(error)))
        except UnlikeDimensions as error:
            outcome = Outcome(Judgement(Verdict.REFUTED, str(error)))
        except (EvaluationError, OutOfTime) as error:
            outcome = undecided(str(error))
        if outcome.stands or outcome.judgement.verdict is Verdict.REFUTED:
            said = [way for way in reading.forks if way in reading.departures or way.startswith(_SAID_ANYWAY)]
            outcome = replace(
                outcome, judgement=replace(outcome.judgement, assumes=(*outcome.judgement.assumes, *said))
            )
        if outcome.judgement.holds:
            return outcome
        if best is None or (outcome.stands and not best.stands):
            best = outcome
    assert best is not None
    return best


@dataclass(frozen=True)
class Pair:
    """Two neighbouring sides. In a `rewriting` they are forms of one quantity, not the halves of an equation."""

    left: Side
    right: Side
    scope: Scope
    approximate: bool = False
    rewriting: bool = False
    units: Mapping[Unit, str] = field(default_factory=dict)
    identities: bool = False
    is_difference: bool = False

    def claim(self, reading: Reading) -> Claim:
        trees = self.left.tree(reading), self.right.tree(reading)
        return Claim(*trees, reading, self.approximate, units=self.units, identities=self.identities)

    def judged(self) -> Outcome:
        return best_reading(lambda reading: for_each_sign(self.claim(reading), self._judge))

    def _judge(self, plain: Claim) -> Outcome:
        if self.identities:
            return Outcome(judge_identity(*comparable(plain.values)))
        informed = replace(plain, facts=self.scope.facts)
        if not informed.is_comparable:
            names = [free_names(side, informed.facts, plain.reading) for side in (plain.left, plain.right)]
            return Outcome(self._compare(plain) if plain.is_comparable else _missing(names[0] ^ names[1]))
        if informed.values and not informed.used:
            return Outcome(self._compare(informed))
        try:
            alone = self._compare(plain) if plain.is_comparable else _missing(frozenset())
        except EvaluationError as error:
            alone = Judgement(Verdict.UNDECIDED, str(error))
        if alone.holds:
            return Outcome(alone)
        outcome = Outcome(self._compare(informed), tuple(sorted({fact.line for fact in informed.used})))
        if outcome.stands:
            return outcome
        if alone.verdict in (Verdict.REFUTED, Verdict.ROUNDING):
            return Outcome(alone)
        if outcome.judgement.verdict is Verdict.REFUTED and (doubt := _doubt(informed)):
            return replace(outcome, judgement=Judgement(Verdict.UNDECIDED, f"{outcome.judgement.message}, but {doubt}"))
        return outcome

    def _compare(self, claim: Claim) -> Judgement:
        is_conversion = printed(claim.left) and printed(claim.right) and not self.is_difference
        if is_conversion and CELSIUS_IS_DIFFERENCE in claim.reading.departures:
            return Judgement(Verdict.UNDECIDED)
        if claim.is_numeric:
            return _numbers(claim)
        left, right = comparable(claim.values)
        on_left, on_right = unknowns(left), unknowns(right)
        missing = _missing(on_left ^ on_right)
        is_nested = on_left <= on_right or on_right <= on_left
        if not is_nested:
            return missing
        alike = on_left == on_right or _is_idle(left, right, on_left ^ on_right)
        is_operation = claim.values[0].expr.has(*_OPERATIONS)
        is_claim = alike and (self.rewriting or (is_operation and not any(name.endswith("()") for name in on_left)))
        if (
            not alike
            and (left.has(*_OPERATIONS[1:5]) or right.has(*_OPERATIONS[1:5]))
            and gaps(left, right, 1, costly=True) > [1e-9]
        ):
            return missing
        judgement = judge_formulas(left, right, in_earnest=is_claim and not claim.approximate)
        if judgement and judgement.holds:
            return judgement
        if claim.approximate and on_right <= on_left and on_right:
            judgement, is_claim = judge_approximate(left, right), alike
        elif alike and (rounded := judge_rounded(claim)):
            return rounded
        if judgement and judgement.verdict is not Verdict.REFUTED:
            return judgement
        if not (judgement and is_claim):
            return missing if not alike else Judgement(Verdict.UNDECIDED, "it is no identity")
        if self.scope.ties(on_left | on_right):
            return Judgement(Verdict.UNDECIDED, "it is no identity, but may follow from an earlier equation")
        if any(unit.scale != 1 and not unit.kind for unit in claim.meaning.units):
            return Judgement(Verdict.UNDECIDED, "it is no identity, but the units of its symbols are not stated")
        return judgement


def _missing(names: frozenset[str]) -> Judgement:
    return Judgement(Verdict.UNDECIDED, f"it needs a value or a relation for {listed(names)}")


def _doubt(claim: Claim) -> str:
    if any(not fact.firm for fact in claim.used):
        return "the values used may no longer apply"
    if any(value.expr.has(sp.zoo, sp.nan) for value in claim.values):
        return "it may be meant as a limit"
    return ""


def _is_idle(left: sp.Expr, right: sp.Expr, extra: frozenset[str]) -> bool:
    """Whether the symbols that only one side has cancel in it, as in (ab + a)/a."""
    side = left if extra <= unknowns(left) else right
    if side.is_Matrix or any(name.endswith("()") for name in unknowns(side)) or side.has(sp.Limit):
        return False
    first, second = points(side, 2)
    moved = first | {symbol: value for symbol, value in second.items() if symbol.name in extra}
    here, there = (values_at([side], point) for point in (first, moved))
    return bool(here and there and relative_gap(here[0], there[0]) < 1e-13)


def _numbers(claim: Claim) -> Judgement:
    left, right = (value.expr for value in claim.values)
    if not (left.is_Matrix or right.is_Matrix):
        return judge_numbers(claim)
    if not (left.is_Matrix and right.is_Matrix):
        matrix, number = (left, right) if left.is_Matrix else (right, left)
        is_plain = number == 0 or matrix.shape == (1, 1)
        return (
            judge_equal(left, right) if is_plain else Judgement(Verdict.UNDECIDED, "it equates a matrix and a number")
        )
    return weakest(_entries(claim, left.cols, len(left))) if left.shape == right.shape else judge_equal(left, right)


def _entries(claim: Claim, columns: int, count: int) -> Iterator[Judgement]:
    for index in range(count):
        row, column = divmod(index, columns)
        left, right = (
            side.args[row].args[column] if side.kind == "matrix" else Node("entry", (side,), str(index))
            for side in (claim.left, claim.right)
        )
        judgement = judge_numbers(replace(claim, left=left, right=right))
        place = f"in row {row + 1}, column {column + 1}, "
        yield replace(judgement, message=place + judgement.message) if judgement.message else judgement


def for_each_sign(claim: Claim, judge: Callable[[Claim], Outcome]) -> Outcome:
    """With ± on both sides each sign must find its match; with ± on one, either sign may."""
    has_signs = [any(node.kind in ("±", "∓") for node in side.walk()) for side in (claim.left, claim.right)]
    if not any(has_signs):
        return judge(claim)
    found = {
        signs: judge(replace(claim, upper_signs=signs))
        for signs in product((True, False), repeat=2)
        if all(has_signs) or signs[0] == signs[1]
    }
    if all(has_signs):
        pairings = ([found[True, True], found[False, False]], [found[True, False], found[False, True]])
        chosen = next((pair for pair in pairings if all(each.stands for each in pair)), pairings[0])
        return replace(chosen[0], judgement=weakest(each.judgement for each in chosen))
    standing = next((each for each in found.values() if each.stands), None)
    if standing:
        return replace(
            standing,
            judgement=replace(standing.judgement, assumes=(*standing.judgement.assumes, "one sign of ± is meant")),
        )
    return undecided("± may state a tolerance") if has_signs[1] and not printed(claim.right) else found[True, True]
