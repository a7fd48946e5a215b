"""Numbers put into a formula, some of whose names have no stated value."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.shapes import Fit, Flaw, Match, Matcher, Placed, Slip
from derive.checking.claims.outcome import Outcome, left_open
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.meaning.operations import Quantity
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Expr, Measure, Name, Number, name_of
from derive.proof.decimals import value_of
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.quantities.nature import standards_named
from derive.working.forms import has_two_signs, names_in, nodes_of
from derive.working.premises import Fact, free_names
from derive.working.printed import printed
from derive.working.surroundings import Surroundings

# What turns one usual unit into another, and so may have been applied to a datum.
_CONVERSIONS = (12, 60, 3600, 86400, 3.6, 24, 365, 2 * math.pi, math.pi / 30, 2.54, 1.602, 1.013, 4.184, 9.81, 2**0.5)
_NEAR = 0.02


def judge_insertion(claim: Claim, around: Surroundings) -> Outcome:
    """Each name without a value takes the number in its place. Where the shapes differ, nothing is said."""
    numbers = [node for node in claim.right.walk() if isinstance(node, Number)]
    if len(numbers) < 2 or has_two_signs(claim.left, claim.right):
        return left_open()
    if not claim.names[0] <= free_names(claim.left, claim.facts, Reading()):
        return left_open()  # A result does not become unknown by being traced back to its formula.
    with suppress(EvaluationError, ArithmeticError, ValueError):
        return _Insertion(claim, around).outcome()
    return left_open()


class _Insertion:
    def __init__(self, claim: Claim, around: Surroundings) -> None:
        self._claim, self._around = claim, around
        self._values: dict[Expr, Quantity] = {}
        names = sorted(names_in(claim.left))
        self._known = {name for name in names if not free_names(Name(name), claim.facts, claim.reading)}

    def outcome(self) -> Outcome:
        matches = Matcher(self._fit, self._size).matches(self._claim.left, self._claim.right)
        # A number that the text states was put in as it stands, so no power of it was worked out.
        matches = [match for match in matches if all(map(self._is_believable, match.places))]
        if not matches:
            return left_open()
        best = matches[0]
        facts = tuple(self._claim.facts[Name(name)] for name in sorted(self._known))
        if not best.flaws:
            if any(place.fit is Fit.FREE and place.name in self._around.tied for place in best.places):
                return left_open()
            confirmed = Judgement(Verdict.CONFIRMED, Reason("data.put_in"), evidence=Observation.DIGITS)
            return Outcome(confirmed, facts).assuming(*self._assumed(best))
        found = [self._mismatch(match.flaws[0]) for match in matches if match.rank == best.rank]
        if not all(found):
            return left_open()
        outcome = max(filter(None, found), key=lambda each: bool(each.excuse))
        outcome = outcome if outcome.excuse else found[0] or outcome
        return replace(outcome, facts=facts) if all(fact.firm for fact in facts) else left_open()

    def _value(self, tree: Expr) -> Quantity:
        if tree not in self._values:
            self._values[tree] = Meaning(self._claim.reading, self._claim.facts).value(tree)
        return self._values[tree]

    def _size(self, tree: Expr) -> float:
        value = value_of(self._value(tree).expr)
        if value.im:
            raise ValueError(tree)
        return float(value.re)

    def _fit(self, name: str, number: Expr, power: Fraction) -> Fit:
        written = self._size(number)
        if name not in self._known:
            is_constant = power == 1 and any(each.is_near(abs(written)) for each in standards_named(name))
            return Fit.SAME if is_constant else Fit.FREE
        datum, true = self._value(Name(name)), self._size(Name(name))
        dimension, wanted = self._value(number).dimension, datum.dimension and datum.dimension**power
        has_unit = bool(dimension and wanted)
        if datum.kind in ("dB", "level") or (has_unit and dimension != wanted):
            return Fit.UNCLEAR
        sizes = [abs(each) ** float(power) for each in ([true] if has_unit else _in_units(datum, true))]
        if any(self._shows(number, size, self._claim.facts.get(Name(name))) for size in sizes):
            return Fit.SAME if written * true >= 0 or not power.numerator % 2 else Fit.OPPOSITE
        if not (written and true):
            return Fit.OTHER
        ratios = [abs(written) / size for size in sizes if size]
        is_whole = written.is_integer() and sizes[0].is_integer()
        if not is_whole and any(abs(ratio - 1) < _NEAR for ratio in ratios):
            return Fit.UNCLEAR
        factors = [] if has_unit else [1.0, *(_CONVERSIONS if datum.dimension else ())]
        is_converted = any(_is_decades(ratios[0] * each**sign) for each in factors for sign in (1, -1))
        return Fit.UNCLEAR if is_converted else Fit.OTHER

    def _shows(self, number: Expr, size: float, fact: Fact | None) -> bool:
        """Whether the number is that size rounded, or the size is the number rounded."""
        written, shown = abs(self._size(number)), printed(number)
        if math.isclose(written, size, rel_tol=1e-9):
            return True
        result = printed(fact.side.usual) if fact and fact.working else None
        places = [each.real for each in (shown, result) if each and each.real and each.real.value]
        return any(abs(written - size) < 0.999 * written * min(float(each.place / each.value), 0.05) for each in places)

    def _is_stated(self, size: float, *, exactly: bool = False) -> bool:
        """Whether the words have that number, perhaps with another prefix."""
        ratios = (float(each) / size for each in self._around.numbers if each and size)
        return any(_is_decades(ratio ** (1 / 3) if exactly else ratio, 1e-6) for ratio in ratios)

    def _is_believable(self, place: Placed) -> bool:
        if place.power == 1 or place.fit is not Fit.FREE:
            return True
        root = abs(self._size(place.number)) ** float(1 / place.power)
        return self._is_stated(root) or (float(f"{root:.3g}") == float(f"{root:.12g}") and not self._is_raw(place))

    def _is_raw(self, place: Placed) -> bool:
        """Whether the number is a datum as it was given."""
        if place.fit is not Fit.FREE or isinstance(place.number, Measure):
            return True
        return any(isinstance(node, Number) and node.value in self._around.numbers for node in place.number.walk())

    def _assumed(self, match: Match) -> Iterator[Reason]:
        for place in match.places:
            if place.name not in self._known:
                name = place.name if place.power == 1 else f"{place.name}^{place.power}"
                yield Reason("assumes.put_in", name=name, value=self._text(place.number))

    def _text(self, tree: Expr) -> str:
        value = self._value(tree)
        unit = next(
            (node.text for node in self._trees(tree) if isinstance(node, Measure) and node.unit == value.unit), ""
        )
        size = float(value_of(value.number).re) if unit else self._size(tree)
        return f"{size:.6g} {unit or (value.dimension.unit if value.dimension else '')}".strip()

    def _trees(self, tree: Expr) -> Iterator[Expr]:
        fact = self._claim.facts.get(tree)
        return nodes_of(fact.side.usual if fact else tree)

    def _mismatch(self, flaw: Flaw) -> Outcome | None:
        """None where the numbers may as well have been worked on before they were put in."""
        if not flaw.places:
            return None
        first, excuse = flaw.places[0], None
        is_raw, is_physical = all(map(self._is_raw, flaw.places)), bool(self._claim.units)
        values: tuple[str, ...] = (self._text(self._claim.right),)
        match flaw.slip:
            case Slip.NUMBER:
                values = self._text(Name(first.name)), self._text(first.number)
                reason = Reason("data.other_number", name=first.name, true=values[0], written=values[1])
                excuse = Reason("excuses.other_datum") if self._is_another_datum(first) else None
            case Slip.POWER:
                reason = Reason("data.other_power", name=first.name, written=self._text(first.number))
                is_raw |= is_physical and abs(self._size(first.number)) not in map(float, self._around.results)
            case Slip.FACTOR:
                # The 6 of `πd/6` may be the 2p of `πd/(2p)`.
                reason, free = Reason("data.dropped_factor"), [each for each in flaw.places if each.fit is Fit.FREE]
                is_raw = all(self._is_stated(abs(self._size(each.number)), exactly=True) for each in free)
                is_raw |= any(place.fit is Fit.SAME and place.name not in self._known for place in flaw.places)
                absorbed = (abs(self._size(each.number) / flaw.size) for each in free)
                is_physical &= len(free) > 1
                if any(self._is_stated(size, exactly=True) for size in absorbed):
                    return None
            case Slip.ROOT:
                reason, is_raw = Reason("data.dropped_root"), True
            case Slip.SIGN:
                reason = Reason("data.other_sign", name=first.name)
                excuse = None if first.name in self._known else Reason("excuses.other_constant", name=first.name)
        if flaw.slip is not Slip.NUMBER and not is_raw:
            if not is_physical:
                return None
            excuse = Reason("excuses.worked_on")
        return Outcome(Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS), excuse=excuse)

    def _is_another_datum(self, place: Placed) -> bool:
        """A general law may be applied to m_2, or to a value that only the words give, while m has another."""
        size = abs(self._size(place.number))
        kin = [key for key, fact in self._claim.facts.items() if fact.is_datum and name_of(key)[:1] == place.name]
        is_kin = any(self._fit_of(key, size) for key in kin)
        return is_kin or self._is_stated(size)

    def _fit_of(self, key: Expr, size: float) -> bool:
        with suppress(EvaluationError, ValueError):
            return bool(size) and _is_decades(abs(self._size(key)) / size)
        return False


def _in_units(datum: Quantity, true: float) -> list[float]:
    """The numbers that may stand for a datum: in SI units, in its own, and with another prefix."""
    if datum.dimension is None:
        return [true]
    own = [float(value_of(datum.number).re)] if datum.unit else []
    own += [own[0] + 273] if datum.unit and datum.unit.offset else []
    return [true, *own, *(true * 1000.0**step for step in (-3, -2, -1, 1, 2, 3, 4) if datum.dimension.unit)]


def _is_decades(ratio: float, tolerance: float = 0.002) -> bool:
    return ratio > 0 and abs(math.log10(ratio) - round(math.log10(ratio))) < tolerance
