"""A claim whose only unknowns may be constants of nature."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.rewritings import Setting, judge_rewriting
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.tree import Expr, Measure, Name, Number
from derive.proof.verdict import Observation, Verdict
from derive.quantities.dimensions import Dimension
from derive.quantities.nature import Standard, standards_named
from derive.quantities.units import parse_unit
from derive.working.forms import nodes_of
from derive.working.made import MadeSide
from derive.working.premises import Fact
from derive.working.printed import printed

_MOST_CONSTANTS = 4
_MOST_ROUNDINGS = 9
_ROUNDED = 0.012  # how far rounded constants, such as 1240 eV·nm, move a result
Values = dict[str, tuple[Standard, str]]  # with the digits taken for each


def judge_in_nature(setting: Setting, plain: Claim, doubted: frozenset[str] = frozenset()) -> Outcome:
    """A rewriting, with constants for the names that lack a value. The context has `doubted` some of them."""
    left, right = replace(plain, facts=setting.facts).names
    if not left or right:
        return judge_rewriting(setting, plain)
    names = sorted(left)
    if len(names) <= _MOST_CONSTANTS:
        for standards in product(*map(standards_named, names)):
            attempt = _Attempt(setting, plain, dict(zip(names, standards, strict=True)))
            if (outcome := attempt.outcome(doubted)) and not (outcome.stands and attempt.is_idle()):
                return outcome
    return left_open()


def judge_as_put_in(setting: Setting, plain: Claim, numbers: Expr) -> Outcome:
    """A formula beside the end of its chain, with the constants whose values stand among the `numbers` put in."""
    values = [node.value for node in numbers.walk() if isinstance(node, Number)]
    facts = dict(setting.facts)
    for name in replace(plain, facts=facts).names[0]:
        standard = next((each for each in standards_named(name) if any(map(each.is_near, values))), None)
        if standard is None:
            return left_open()
        facts[Name(name)] = _fact(standard, standard.digits, has_unit=True)
    outcome = judge_rewriting(replace(setting, facts=facts), plain)
    return replace(outcome, facts=tuple(fact for fact in outcome.facts if fact.at >= 0))


def _fact(standard: Standard, digits: str, *, has_unit: bool) -> Fact:
    number = Number(digits, Fraction(digits), Fraction(digits) / 10**9)
    return Fact(MadeSide(Measure(number, standard.unit, parse_unit(standard.unit)) if has_unit else number), -1)


def taken_for(name: str, standard: Standard, digits: str) -> Reason:
    return Reason("assumes.constant", name=name, value=digits, unit=standard.unit.replace("*", "·"))


class _Attempt:
    def __init__(self, setting: Setting, plain: Claim, standards: dict[str, Standard]) -> None:
        self._setting, self._plain, self._standards = setting, plain, standards
        self._numbers = [node for node in plain.right.walk() if isinstance(node, Number)]
        # Else 2.998 cut off at its first digit would confirm a 2.
        is_coarse = [number.figures for number in self._numbers] == [1]
        self._exact: Values = {
            name: (each, f"{float(each.value):.3g}" if is_coarse else each.digits) for name, each in standards.items()
        }
        self._has_units = True

    def outcome(self, doubted: frozenset[str]) -> Outcome | None:
        """Dimensions that work out identify the constants. Without them, only digits that agree do."""
        try:
            claim = replace(self._plain, facts=self._facts(self._exact))
            left, right = claim.values
        except EvaluationError:
            return None
        wanted: list[Dimension | None] = [right.dimension, *(unit.dimension for unit in self._plain.units)]
        is_bare = any(not _has_unit(fact.side.usual) for fact in claim.used if fact.is_datum)
        self._has_units = left.dimension in (wanted if right.dimension is None or right.loose else wanted[:1])
        is_sure = all(each.is_sure for each in self._standards.values())
        has_digits = any(number.figures > 2 for number in self._numbers)
        if not (self._has_units or ((is_bare or not claim.used) and (is_sure or has_digits or self._plain.units))):
            return None
        exact = self._judged(self._exact)
        if exact.is_open or exact.gap < 0.1 or exact.stands:
            found = (exact if each == self._exact else self._judged(each) for each in self._roundings())
            if agreeing := next((each for each in found if each.holds), None):
                return agreeing
        if exact.stands or exact.gap <= _ROUNDED:
            return self._but_for_rounding(exact)
        if not exact.is_mismatch:
            return None
        if rounded := next((each for each in map(self._judged, self._coarse()) if each.stands), None):
            return rounded
        if not (self._has_units or is_sure) or (not is_sure and (abs(exact.gap - 1) < 1e-4 or exact.gap > 1e14)):
            return None  # A speed of sound is no slip of c.
        doubts = [name for name in self._standards if name in doubted]
        if "q" in doubts:
            return None  # It is any charge.
        if not self._has_units:
            return exact.excused(Reason("excuses.units_of_symbols"))
        doubts += ["g"] * ("g" in self._standards and abs(exact.gap - 2) < 0.05)  # It may be counted upwards.
        return exact.excused(Reason("excuses.other_constant", name=doubts[0]) if doubts else None)

    def is_idle(self) -> bool:
        """Whether a constant is too small to matter, as Boltzmann's would be in cos kπ = 1."""
        tripled = ({name: (each, f"{float(3 * each.value):.6g}")} for name, each in self._standards.items())
        return any(self._judged(self._exact | each).holds for each in tripled)

    def _but_for_rounding(self, exact: Outcome) -> Outcome:
        """Numbers that are put in have no last digit to be wrong."""
        judgement = exact.judgement
        if not printed(self._plain.right):
            judgement = replace(judgement, verdict=Verdict.CONFIRMED, reason=Reason("data.put_in"), values=())
            judgement = judgement.assuming(Reason("data.rounded"))
        elif exact.is_mismatch:
            reason = Reason("claims.explained", mismatch=judgement.reason or "", reason=Reason("data.rounded"))
            judgement = replace(judgement, verdict=Verdict.ROUNDING, reason=reason)
        return replace(exact, judgement=replace(judgement, slip=None), excuse=None)

    def _roundings(self) -> Iterator[Values]:
        """The writer's own first, and then the usual ones."""
        choices = []
        for standard, exact in self._exact.values():
            own = [f"{float(number.value):.12g}" for number in self._numbers if standard.is_near(number.value)]
            choices.append(
                [(standard, digits) for digits in own[:1] or (exact, *standard.roundings[exact != standard.digits :])]
            )
        for values in islice(product(*choices), _MOST_ROUNDINGS):
            yield dict(zip(self._standards, values, strict=True))

    def _coarse(self) -> Iterator[Values]:
        if coarse := {name: (each, each.roundings[-1]) for name, each in self._standards.items() if name == "g"}:
            yield self._exact | coarse

    def _facts(self, values: Values) -> dict[Expr, Fact]:
        facts = dict(self._setting.facts)
        for name, (standard, digits) in values.items():
            facts[Name(name)] = _fact(standard, digits, has_unit=self._has_units)
        return facts

    def _judged(self, values: Values) -> Outcome:
        """A measured constant proves nothing."""
        outcome = judge_rewriting(replace(self._setting, facts=self._facts(values)), self._plain)
        if outcome.holds:
            confirmed = replace(outcome.judgement, verdict=Verdict.CONFIRMED, evidence=Observation.DIGITS)
            outcome = replace(outcome, judgement=confirmed)
        outcome = replace(outcome, facts=tuple(fact for fact in outcome.facts if fact.at >= 0))
        return outcome.assuming(*(taken_for(name, *value) for name, value in values.items()))


def _has_unit(tree: Expr | None) -> bool:
    return any(isinstance(node, Measure) for node in nodes_of(tree))
