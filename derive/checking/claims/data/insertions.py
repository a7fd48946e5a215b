"""Numbers put into a formula, some of whose names have no stated value."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, permutations

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.fitting import Fitter
from derive.checking.claims.data.misprints import is_misprint, misprinted_constant
from derive.checking.claims.data.shapes import Fit, Flaw, Match, Matcher, Placed, Slip, is_decades
from derive.checking.claims.outcome import Outcome, left_open
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.meaning.operations import CELSIUS_IS_DIFFERENCE
from derive.notation.tree import Expr, Measure, Name, Number, Product, name_of
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.quantities.letters import usual_letters
from derive.quantities.nature import standards_named
from derive.working.data.surroundings import Surroundings
from derive.working.forms import has_two_signs
from derive.working.made import rewritten
from derive.working.premises import free_names
from derive.working.printed import figures, printed

_MOST_TO_SWAP = 5
_EASY_FACTORS = (2, 0.5, 60, 1 / 60, 3600, 3.6, 1 / 3.6, 9.8, 9.81)
_WORKED_ON = Reason("excuses.worked_on")
_OTHER_DATUM = Reason("excuses.other_datum")


def judge_insertion(claim: Claim, around: Surroundings) -> Outcome:
    """Each name without a value takes the number in its place. Where the shapes differ, nothing is said."""
    if has_two_signs(claim.left, claim.right) or CELSIUS_IS_DIFFERENCE in claim.reading.departures:
        return left_open()
    if not claim.names[0] <= free_names(claim.left, claim.facts, Reading()):
        return left_open()  # A result does not become unknown by being traced back to its formula.
    with suppress(EvaluationError, ArithmeticError, ValueError):
        outcome = _Insertion(claim, around).outcome()
        bare = _without_last_unit(claim.right) if outcome.is_open and not outcome.judgement.reason else None
        return _Insertion(replace(claim, right=bare), around).outcome() if bare else outcome
    return left_open()


def _without_last_unit(tree: Expr) -> Expr | None:
    """The one unit at the end of `½·3·5² J` may be that of the whole."""
    if sum(isinstance(node, Measure) for node in tree.walk()) != 1:
        return None
    match tree:
        case Measure(value=value):
            return value
        case Product(factors=(*others, last)) if bare := _without_last_unit(last):
            return replace(tree, factors=(*others, bare))
    return None


def _refuted(reason: Reason, *values: str, excuse: Reason | None = None) -> Outcome:
    return Outcome(Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS), excuse=excuse)


def _goes_by(measure: Measure, name: str) -> bool:
    return measure.unit is not None and name.partition("_")[0] in usual_letters(measure.unit)


class _Insertion:
    def __init__(self, claim: Claim, around: Surroundings) -> None:
        self._claim, self._around, self._fitter = claim, around, Fitter(claim)
        self._is_physical = bool(claim.units)

    def outcome(self) -> Outcome:
        fitter = self._fitter
        matches = Matcher(fitter.fit, fitter.size).matches(self._claim.left, self._claim.right)
        matches = [match for match in matches if all(map(self._is_believable, match.places))]
        if not matches:
            return self._changed_places() or left_open()
        best = matches[0]
        facts = tuple(self._claim.facts[Name(name)] for name in sorted(fitter.known))
        if not best.flaws:
            free = [each for each in best.places if each.fit is Fit.FREE and each.power == 1 and printed(each.number)]
            shifted = next(filter(None, map(self._with_other_prefix, free)), None)
            if not shifted and any(each.fit is Fit.FREE and each.name in self._around.tied for each in best.places):
                return left_open()
            return replace(shifted or self._miscopied(best, free) or self._fitting(best), facts=facts)
        found = [self._mismatch(match, match.flaws[0]) for match in matches if match.rank == best.rank]
        if not all(found):
            return left_open()
        mismatch = max(filter(None, found), key=lambda each: bool(each.excuse))
        is_near_miss = not mismatch.excuse and self._is_near_miss(best)
        is_sure = is_near_miss or all(fact.firm for fact in facts)
        return replace(mismatch, facts=facts, is_near_miss=is_near_miss) if is_sure else left_open()

    def _changed_places(self) -> Outcome | None:
        """Each of two names has the other's number. Nothing shows better that these data are meant."""
        fitter, known = self._fitter, sorted(self._fitter.known)
        for one, other in combinations(known if len(known) <= _MOST_TO_SWAP else (), 2):
            names: dict[Expr, Expr] = {Name(one): Name(other), Name(other): Name(one)}
            found = Matcher(fitter.fit, fitter.size).matches(rewritten(self._claim.left, names.get), self._claim.right)
            if found and not found[0].flaws and all(each.fit is Fit.SAME for each in found[0].places):
                mismatch = _refuted(Reason("data.changed_places", names=(one, other)), *map(fitter.text, names))
                return replace(mismatch, facts=tuple(self._claim.facts[each] for each in names), is_near_miss=True)
        return None

    def _is_passed_over(self, place: Placed, match: Match) -> bool:
        """Whether the words give a measure for the name that no formula uses, and the number does not come of it."""
        datum, written = self._claim.facts[Name(place.name)].side.usual, self._size(place)
        shown = printed(datum)
        if not (shown and shown.real and written) or all(value != shown.real.value for value, _ in self._around.unused):
            return False
        true, stated = float(shown.real.value), [float(each) for each in self._around.numbers if each]
        if any(each.unit and each.unit.kind == "angle" for each in self._around.measures):
            return False  # It may be a component.
        sources = [true * each**power for each in (*_EASY_FACTORS, 4, math.pi, *stated) for power in (1, -1)]
        sources += [abs(true + sign * each) for each in (273, *stated) for sign in (1, -1)]
        sources += [*stated, *(float(each) for each in self._around.results if each)]
        sources += [float(each.value) for each in standards_named(place.name)]
        is_alone = all(each.fit is Fit.SAME for each in match.places if each.name != place.name)
        return is_alone and len(match.places) > 1 and not any(is_decades(each / written, 0.004) for each in sources)

    def _is_near_miss(self, match: Match) -> bool:
        """Whether the numbers show that these data are meant, though they come from afar or may be out of date."""
        flaw, known = match.flaws[0], self._fitter.known
        agreeing = {each.name for each in match.places if each.fit is Fit.SAME and each.name in known}
        if flaw.slip is not Slip.NUMBER:
            return len(agreeing) > 1
        [place] = flaw.places
        shown, fact = printed(place.number), self._claim.facts[Name(place.name)]
        written = self._size(place)
        if any(is_misprint(written, each, swaps_only=True) for each in self._fitter.sizes(place.name)):
            return True
        is_shifted = bool(shown and written) and is_decades(abs(self._fitter.size(Name(place.name))) / written)
        is_own = Name(place.name) not in self._around.recalled
        if (is_shifted and is_own and fact.working) or self._is_passed_over(place, match):
            return True
        return fact.firm and len(agreeing) + is_shifted + (is_own or place.name in self._around.nearby) > 1

    def _fitting(self, match: Match) -> Outcome:
        """A number that nothing gives for its name is not confirmed, since any other would fit as well."""
        unknown = [each.name for each in match.places if each.fit is not Fit.SAME and not self._is_given(each)]
        if unknown:
            return left_open(Reason("data.only_shape", names=tuple(dict.fromkeys(unknown))))
        fitting = Outcome(Judgement(Verdict.CONFIRMED, Reason("data.put_in"), evidence=Observation.DIGITS))
        return fitting.assuming(*self._assumed(match))

    def _is_given(self, place: Placed) -> bool:
        """Whether it is the one measure of the text that usually goes by the letter of its name."""
        own = {each for each in self._around.measures if _goes_by(each, place.name)}
        size = self._size(place) ** float(1 / place.power)
        return len(own) == 1 and math.isclose(abs(self._fitter.size(*own)), size)

    def _with_other_prefix(self, place: Placed) -> Outcome | None:
        """The 30·10⁻⁶ that stands for 30 mH."""
        fitter, written = self._fitter, self._size(place)
        alike = [
            each for each in self._around.measures if written and is_decades(abs(fitter.size(each)) / written, 1e-6)
        ]
        alike = [each for each in alike if _goes_by(each, place.name) or figures(written) > 1]
        sizes = [abs(fitter.size(each)) for each in self._around.measures]
        others = [*map(float, self._around.numbers | self._around.results), *sizes]
        others += [each * factor for each in others for factor in (2, 0.5)]
        # The time of ten swings is divided by their count.
        others += [
            size / count
            for size in sizes
            for count in (10, 100)
            if count in self._around.numbers | self._around.results
        ]
        kin = {abs(fitter.size(each)) for each in self._around.measures if _goes_by(each, place.name)}
        others += [abs(a + sign * b) for a, b in permutations(sorted(kin)[:30], 2) for sign in (1, -1)]
        if not alike or any(math.isclose(written, each) for each in others):
            return None
        if any(fitter.may_stand_for(place.number, each) for each in alike):
            return None
        true, text = fitter.text(alike[-1]), fitter.text(place.number)
        return replace(_refuted(Reason("data.other_prefix", true=true, written=text), true, text), is_near_miss=True)

    def _size(self, place: Placed) -> float:
        return abs(self._fitter.size(place.number))

    def _is_stated(self, size: float, decades: int = 1) -> bool:
        """Whether the words have that number, but for steps of so many `decades`."""
        ratios = (float(each) / size for each in self._around.numbers if each and size)
        return any(is_decades(ratio ** (1 / decades), 1e-6) for ratio in ratios)

    def _is_believable(self, place: Placed) -> bool:
        """A power that was worked out is that of a short number, and is not itself a datum."""
        if place.power == 1 or place.fit is not Fit.FREE:
            return True
        root = self._size(place) ** float(1 / place.power)
        return self._is_stated(root) or (float(f"{root:.3g}") == float(f"{root:.12g}") and not self._is_raw(place))

    def _is_raw(self, place: Placed) -> bool:
        """Whether the number is a datum as it was given."""
        if place.fit is not Fit.FREE or isinstance(place.number, Measure):
            return True
        return any(isinstance(node, Number) and node.value in self._around.numbers for node in place.number.walk())

    def _assumed(self, match: Match) -> Iterator[Reason]:
        for place in match.places:
            if place.name not in self._fitter.known:
                name = place.name if place.power == 1 else f"{place.name}^{place.power}"
                yield Reason("assumes.put_in", name=name, value=self._fitter.text(place.number))

    def _miscopied(self, match: Match, free: list[Placed]) -> Outcome | None:
        """A number that comes from nowhere, though it is much like a constant, or a datum that is never used."""
        strays = {each.name: each for each in free if not self._has_source(each)} if self._is_physical else {}
        for place in strays.values():
            written = self._fitter.text(place.number)
            if outcome := misprinted_constant(place.name, self._size(place), written, self._around.doubted):
                return outcome
            shown = printed(place.number)
            for value, unit in self._around.unused if shown and shown.real and len(strays) == 1 else ():
                assert shown and shown.real
                is_alike = isinstance(place.number, Measure) and place.number.text.startswith(unit)
                is_slip = is_misprint(float(shown.real.value), float(value))
                is_sole = len(self._around.unused) == 1
                if is_slip or (
                    is_sole and (is_alike or (len(match.places) > 1 and not isinstance(place.number, Measure)))
                ):
                    true = f"{float(value):.10g} {unit}"
                    reason = Reason("data.not_in_text", true=true, written=written)
                    return _refuted(reason, true, written, excuse=None if is_slip else _WORKED_ON)
        return None

    def _has_source(self, place: Placed) -> bool:
        """Whether the words or an earlier line have the number, or it takes one easy step from them."""
        numbers = [float(node.value) for node in place.number.walk() if isinstance(node, Number) and node.value]
        stated = [float(each) for each in self._around.numbers if each]
        sources = [*stated, *(float(each) for each in self._around.results if each)]
        sources += [each * factor for each in stated for factor in _EASY_FACTORS]
        sums = [abs(a + sign * b) for a, b in permutations([273, 90, *stated[:30]], 2) for sign in (1, -1)]
        return not numbers or any(
            any(is_decades(each / number, 0.001) for each in sources)
            or any(math.isclose(number, each) for each in sums)
            for number in numbers
        )

    def _mismatch(self, match: Match, flaw: Flaw) -> Outcome | None:
        """None where the numbers may as well have been worked on before they were put in."""
        if not flaw.places:
            return None
        first, text = flaw.places[0], self._fitter.text
        written, free = text(first.number), [each for each in flaw.places if each.fit is Fit.FREE]
        match flaw.slip:
            case Slip.NUMBER:
                true = text(Name(first.name))
                reason = Reason("data.other_number", name=first.name, true=true, written=written)
                return _refuted(reason, true, written, excuse=_OTHER_DATUM if self._is_another_datum(first) else None)
            case Slip.TWICE:
                other = text(flaw.places[1].number)
                reason = Reason("data.two_numbers", name=first.name, values=(written, other))
                return _refuted(reason, written, other) if self._is_physical else None
            case Slip.POWER if isinstance(first.number, Measure) and "^" in first.number.text:
                return None  # The power may have been worked out, as in 484 A².
            case Slip.POWER:
                is_fresh = self._is_physical and self._size(first) not in map(float, self._around.results)
                reason = Reason("data.other_power", name=first.name, written=written)
                return _refuted(reason, written) if self._is_raw(first) or is_fresh else None
            case Slip.FACTOR:
                # The 6 of `πd/6` may be the 2p of `πd/(2p)`.
                if any(self._is_stated(self._size(each) / flaw.size, 3) for each in free):
                    return None
                has_constant = any(each.fit is Fit.SAME and each.name not in self._fitter.known for each in flaw.places)
                is_raw = has_constant or all(self._is_stated(self._size(each), 3) for each in free)
                mismatch = _refuted(Reason("data.dropped_factor"), written, excuse=None if is_raw else _WORKED_ON)
                return mismatch if is_raw or (self._is_physical and len(free) > 1) else None
            case Slip.ROOT:
                return _refuted(Reason("data.dropped_root"), written)
            case Slip.SIGN:
                # A name without a value may be negative, unless it stands elsewhere too; g may be counted upwards.
                counts = Counter(each.name for each in match.places)
                is_fixed = all(each.name in self._fitter.known or counts[each.name] > 1 for each in flaw.places)
                return _refuted(Reason("data.other_sign", name=first.name), written) if is_fixed else None

    def _is_another_datum(self, place: Placed) -> bool:
        """A general law may be applied to m_2, or to a value that only the words give, while m has another."""
        size = self._size(place)
        for key, fact in self._claim.facts.items():
            with suppress(EvaluationError, ArithmeticError, ValueError):
                is_kin = fact.is_datum and name_of(key).startswith(f"{place.name}_")
                if is_kin and is_decades(abs(self._fitter.size(key)) / size):
                    return True
        return self._is_stated(size)
