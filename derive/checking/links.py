"""What one `=` claims, if anything, and the verdict on it under the reading that suits it best."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

import sympy as sp

from derive.checking.claim import Claim, doubted, free_names, listed, unknowns
from derive.checking.doubts import doubt_of_data, doubt_of_formulas
from derive.checking.formulas import comparable, judge_approximate, judge_formulas, judge_identity, judge_rounded
from derive.checking.numbers import judge_numbers
from derive.checking.printed import printed
from derive.checking.report import is_suspect
from derive.checking.roles import has_two_signs
from derive.checking.sampling import gaps, is_idle
from derive.checking.scope import Scope
from derive.errors import EvaluationError, OutOfTime
from derive.notation.chains import Side
from derive.notation.choices import Reading, readings
from derive.notation.limits import Unreadable
from derive.notation.meaning.operations import CELSIUS_IS_DIFFERENCE, OF_AMPLITUDES, OF_POWERS, UnlikeDimensions
from derive.notation.tree import Entry, Node
from derive.proof.judge import judge_equal
from derive.proof.verdict import Judgement, Verdict, weakest
from derive.quantities.spellings import Unit
from derive.quantities.units import parse_unit
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_OPERATIONS = (sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)
_AMPLITUDES = [parse_unit(unit).dimension for unit in ("V", "A", "V/m", "A/m", "Pa")]


@dataclass(frozen=True)
class Outcome:
    """A judgement with the earlier lines that it rests on."""

    judgement: Judgement
    uses: tuple[int, ...] = ()

    @property
    def stands(self) -> bool:
        return self.judgement.holds or self.judgement.verdict is Verdict.ROUNDING

    @property
    def is_refuted(self) -> bool:
        return self.judgement.verdict is Verdict.REFUTED

    @property
    def is_suspect(self) -> bool:
        return is_suspect(self.judgement)

    def doubted(self, reason: str) -> "Outcome":
        return replace(self, judgement=doubted(self.judgement, reason))


GIVEN = Outcome(Judgement(Verdict.GIVEN))


def undecided(message: str) -> Outcome:
    return Outcome(Judgement(Verdict.UNDECIDED, message))


def best_reading(judge: Callable[[Reading], Outcome]) -> Outcome:
    """The first reading under which the claim holds, or nearly; else the outcome of the usual one."""
    best: Outcome | None = None
    deadline = Deadline(CLAIM_SECONDS)
    for reading in readings():
        if best and not deadline.left:
            return best.doubted("there was no time to try each reading") if best.is_refuted else best
        try:
            outcome = judge(reading)
        except Unreadable as error:
            outcome = Outcome(Judgement(Verdict.UNREADABLE, str(error)))
        except UnlikeDimensions as error:
            outcome = Outcome(Judgement(Verdict.REFUTED, str(error)))
        except (EvaluationError, OutOfTime) as error:
            outcome = undecided(str(error))
        if outcome.stands or outcome.is_refuted:
            said = map(str, reading.assumptions)
            outcome = replace(
                outcome, judgement=replace(outcome.judgement, assumptions=(*outcome.judgement.assumes, *said))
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
        is_stale = any(not fact.firm for fact in informed.used)
        if outcome.stands and is_stale and alone.verdict is Verdict.REFUTED:
            return Outcome(doubted(alone, "it holds for an earlier value that may still apply"))
        if outcome.stands:
            return outcome
        if alone.verdict is Verdict.REFUTED and not outcome.is_refuted and not plain.is_numeric:
            return replace(outcome, judgement=doubted(alone, "it may hold for the values given"))
        if alone.verdict in (Verdict.REFUTED, Verdict.ROUNDING):
            return Outcome(alone)
        if outcome.is_refuted and (doubt := doubt_of_data(informed, plain)):
            return outcome.doubted(doubt)
        return outcome

    def _compare(self, claim: Claim) -> Judgement:
        is_conversion = printed(claim.left) and printed(claim.right) and not self.is_difference
        if is_conversion and CELSIUS_IS_DIFFERENCE in claim.reading.departures:
            return Judgement(Verdict.UNDECIDED)
        if _has_wrong_ratio(claim):
            return Judgement(Verdict.UNDECIDED)
        if claim.is_numeric:
            return _numbers(claim)
        left, right = comparable(claim.values)
        on_left, on_right = unknowns(left), unknowns(right)
        missing = _missing(on_left ^ on_right)
        is_nested = on_left <= on_right or on_right <= on_left
        if not is_nested:
            return missing
        alike = on_left == on_right or is_idle(left if on_right < on_left else right, on_left ^ on_right)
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
        doubt = doubt_of_formulas(claim, left, right, self.scope)
        return doubted(judgement, doubt) if doubt else judgement


def _has_wrong_ratio(claim: Claim) -> bool:
    """Decibels scale a voltage or a current by 20·log, and all else by 10·log. The other way is a slip, no reading."""
    is_amplitude = any(value.dimension in _AMPLITUDES for value in claim.values)
    return (OF_POWERS if is_amplitude else OF_AMPLITUDES) in claim.reading.forks


def _missing(names: frozenset[str]) -> Judgement:
    return Judgement(Verdict.UNDECIDED, f"it needs a value or a relation for {listed(names)}")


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
            side.rows[row][column] if side.kind == "matrix" else Entry(side, index)
            for side in (claim.left, claim.right)
        )
        judgement = judge_numbers(replace(claim, left=left, right=right))
        place = f"in row {row + 1}, column {column + 1}, "
        yield replace(judgement, reason=place + judgement.message) if judgement.message else judgement


def without_tolerance(tree: Node) -> Node | None:
    """The 2.4 kg of `(2.4 ± 0.1) kg`."""
    if tree.kind in ("measure", "()"):
        inner = without_tolerance(tree.args[0])
        return inner and replace(tree, **{"value" if tree.kind == "measure" else "inner": inner})
    is_pair = tree.kind == "+" and len(tree.args) == 2 and tree.args[1].kind == "±" and all(map(printed, tree.args))
    return tree.args[0] if is_pair else None


def for_each_sign(claim: Claim, judge: Callable[[Claim], Outcome]) -> Outcome:
    """With ± on both sides each sign must find its match; with ± on one, either sign may."""
    has_signs = [has_two_signs(side) for side in (claim.left, claim.right)]
    if not any(has_signs):
        return judge(claim)
    if not has_signs[0] and (middle := without_tolerance(claim.right)):
        outcome = judge(replace(claim, right=middle))
        if outcome.judgement.holds:
            return replace(outcome, judgement=replace(outcome.judgement, verdict=Verdict.CONFIRMED))
    found = {
        (left, right): judge(replace(claim, upper_signs=(left, right)))
        for left, right in product((True, False), repeat=2)
        if all(has_signs) or left == right
    }
    if all(has_signs):
        pairings = ([found[True, True], found[False, False]], [found[True, False], found[False, True]])
        chosen = next((pair for pair in pairings if all(each.stands for each in pair)), pairings[0])
        return replace(chosen[0], judgement=weakest(each.judgement for each in chosen))
    standing = next((each for each in found.values() if each.stands), None)
    if standing:
        return replace(
            standing,
            judgement=replace(standing.judgement, assumptions=(*standing.judgement.assumes, "one sign of ± is meant")),
        )
    return undecided("± may state a tolerance") if has_signs[1] and not printed(claim.right) else found[True, True]
