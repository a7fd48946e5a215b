"""A link in its place, and how two formulas are compared for it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import log10

import sympy as sp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from derive.checking.claims.calculus import real_domain
from derive.checking.claims.claim import Claim
from derive.checking.claims.differential.history import COORDINATES, History, Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.formulas import SECONDS, judge_formulas
from derive.checking.claims.moduli import mismatch_for_negatives, signed_in
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.region import Region
from derive.documents.leads import Lead
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.tree import Exact, Number, name_of
from derive.proof.judge import judge_equal
from derive.proof.refuting.survey import generic_points, values_at
from derive.proof.repairs import Change, repair
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.forms import nodes_of
from derive.working.premises import Range
from derive.working.printed import printed
from derive.working.rates import UNSAID

CLAIMS_NOTHING = Outcome(Judgement(Verdict.GIVEN))
NEW_EQUATION = Reason("excuses.new_equation")
STALE_VALUES = Reason("excuses.stale_values")
_WIDEST_ROUNDING = Fraction(2, 100)
_SCALES = tuple(sp.Rational(1, 10**power) for power in (0, 2, 4, 6))  # A transient may be over long before t = 1.
_FAMILIES = (sp.exp, sp.log, TrigonometricFunction, InverseTrigonometricFunction, HyperbolicFunction)
_LONGEST_SHOWN = 120
FEWEST_OPERATIONS = 3


@dataclass(frozen=True)
class Case:
    """The `link` at `index` of its chain, under one reading.

    `above` holds the offsets of the signs in the line above it, and `beside` those in its own line.
    """

    link: Written
    index: int
    history: History
    topics: Topic
    reading: Reading
    ranges: tuple[Range, ...]
    above: frozenset[int]
    beside: frozenset[int]
    intervals: tuple[Range, ...] = ()

    def jets(
        self,
        variable: str,
        unknowns: Iterable[str] = (),
        chosen: Mapping[str, Written] | None = None,
        held: Iterable[str] = (),
    ) -> Jets:
        return Jets(self.history, self.reading, variable, frozenset(unknowns), chosen or {}, frozenset(held))

    def says(self, topics: Topic) -> bool:
        return bool(self.topics & topics)

    @property
    def is_posed(self) -> bool:
        return self.says(Topic.POSED | Topic.TRIAL)

    @property
    def goes_on(self) -> bool:
        """Whether it stands where a step stands."""
        is_step = self.link.chain.lead not in (Lead.NEUTRAL, Lead.OTHER_CASE) or self.says(Topic.DRAWN)
        return is_step and not self.is_posed

    def follows(self, written: Written) -> bool:
        return written.at in self.above or self.is_beside(written)

    def is_beside(self, written: Written) -> bool:
        return written.at in self.beside

    def after_slips(self, outcome: Outcome, start: int) -> Outcome:
        """One slip is reported once, and the working since an offset may have led here from one."""
        return outcome.excused(Reason("excuses.earlier_slip") if self.history.has_slip_since(start) else None)

    def compare(self, jets: Jets, true: sp.Expr, written: sp.Expr, terms: Sequence[sp.Expr] = ()) -> Outcome:
        """Whether two values agree, but for rounding. `terms` are what was added up to the first."""
        is_printed = true.is_number and written.is_number and not terms and printed(self.link.trees[1]) is not None
        if is_printed:
            outcome = self._printed(true, written)
        else:
            region = Region.of(self.ranges, {}, identities=False)
            outcome = _judge_formulas(true, written, region)
            if outcome.holds and outcome.judgement.assumptions:
                signed = signed_in(tree for each in (self.link, *jets.used) for tree in each.trees)
                found = mismatch_for_negatives(sp.Tuple(true, written), region, signed, *real_domain(true, written))
                outcome = found.excused(Reason("excuses.some_values")) if found else outcome
        if outcome.is_mismatch and not jets.totals.keys().isdisjoint(true.free_symbols ^ written.free_symbols):
            return left_open()  # Two sums may be tied, or one may be known.
        if outcome.is_mismatch and (share := self._rounding(jets)) and _agree_within(share, true, written, terms):
            outcome = Outcome(Judgement(Verdict.ROUNDING, Reason("calculus.rounding"), evidence=Observation.SAMPLES))
        earlier = [each for each in jets.used if each.chain.sides is not self.link.chain.sides]
        doubtful = [each for each in earlier if not each.is_firm]
        if outcome.is_mismatch:
            has_data = any(not each.right_names for each in doubtful)
            is_near = outcome.is_near_miss or (not terms and _is_near_miss(true, written, has_data=has_data))
            outcome = replace(outcome, is_near_miss=is_near)
        if outcome.is_mismatch and doubtful and not self._means(doubtful, outcome):
            if not all(map(self.history.is_in_scope, doubtful)):
                return left_open()
            outcome = outcome.excused(STALE_VALUES)
        if not self.link.is_firm:
            outcome = outcome.excused(Reason("excuses.conditional"))
        if self.link.chain.signs[self.index].text != "=" and not is_printed:
            outcome = outcome.excused(Reason("excuses.rough"))
        return replace(outcome, equations=(*outcome.equations, *(each.at for each in earlier)), held=jets.constants)

    def _means(self, doubtful: Sequence[Written], mismatch: Outcome) -> bool:
        """Whether lines that may be out of date are meant: this one is nearly their result, or is worked out."""
        history, former = self.history, [each for each in doubtful if each.is_former]
        if self.link.is_formula and any(each.head and history.was_differentiated(each.head.name) for each in former):
            return False
        if any(newer.at > each.at for each in former for name in each.right_names for newer in history.formulas(name)):
            return False  # It was written for other quantities.
        is_worked = not self.is_posed and (self.says(Topic.DERIVATIVE) or not self.link.chain.is_lone)
        is_of_question = former == doubtful and all(each.parameters and history.is_in_scope(each) for each in former)
        return mismatch.is_near_miss or (is_worked and is_of_question)

    def as_claim(self, left: sp.Expr) -> Claim:
        return Claim(Exact(left), self.link.trees[1], self.reading, self.link.chain.signs[self.index].text != "=")

    def _printed(self, true: sp.Expr, written: sp.Expr) -> Outcome:
        claim = self.as_claim(true)
        if claim.values[1].expr != written:
            claim = replace(claim, right=Exact(written))
        return judge_numbers(claim)

    def _rounding(self, jets: Jets) -> Fraction:
        """The share by which the rounded numbers may move a result. A printed result is judged at its own digits."""
        trees = [
            tree for each in jets.used for tree in each.trees if tree is not self.link.trees[1] or not printed(tree)
        ]
        numbers = {node for node in nodes_of(*trees) if isinstance(node, Number) and node.value}
        rounded = (each for each in numbers if each.figures > 2 - bool(each.decimals) and each.value / each.place % 10)
        return min(_WIDEST_ROUNDING, 2 * sum((each.place / each.value for each in rounded), Fraction(0)))


def _judge_formulas(true: sp.Expr, written: sp.Expr, region: Region) -> Outcome:
    """Formulas without branches are the same everywhere or nowhere, however one steep term may hide the rest."""
    outcome = judge_formulas(true, written, region, in_earnest=True) or left_open()
    both = sp.Tuple(true, written)
    has_branches = both.has(sp.log, InverseTrigonometricFunction, sp.sign) or _has_root(both)
    is_doubted = outcome.excuse and not both.has(TrigonometricFunction)  # for a range that was not understood
    if (outcome.is_open or is_doubted) and not has_branches:
        return Outcome(judge_equal(*region.around(both).pose(true, written, positive=True), seconds=SECONDS))
    return outcome


def _is_near_miss(true: sp.Expr, written: sp.Expr, *, has_data: bool) -> bool:
    """One small change mends it, and it is too long for that to be chance. Other data would change a number."""
    if not (true.free_symbols and written.free_symbols) or sp.count_ops(written) < FEWEST_OPERATIONS:
        return False
    change = repair(true, written, points_for(true, written))
    return change is not None and not (has_data and change is Change.NUMBER)


def _may_be_units(true: sp.Expr, written: sp.Expr) -> bool:
    """Whether a unit that was left behind the formula may explain their ratio."""
    rows = (values_at([true, written], point) for point in generic_points(sp.Tuple(true, written), 1))
    sizes = (abs(row[0] / row[1]) for row in rows if row and all(row))
    decades = (log10(size * unit) for size in sizes if abs(size - 1) > 1e-9 for unit in (1, 6, 1 / 6, 36, 1 / 36))
    return any(abs(each - round(each)) < 1e-9 for each in decades)


def points_for(*formulas: sp.Expr) -> list[dict[sp.Symbol, complex]]:
    return [{x: complex(v) for x, v in point.items()} for point in generic_points(sp.Tuple(*formulas), 4)]


def _agree_within(share: Fraction, true: sp.Expr, written: sp.Expr, terms: Sequence[sp.Expr]) -> bool:
    parts = [*terms, *(term for side in (true, written) for term in sp.Add.make_args(sp.expand_mul(side)))]
    rows = [
        values_at([true - written, *parts], {x: v * scale if x.name in COORDINATES else v for x, v in point.items()})
        for point in generic_points(sp.Tuple(true, written, *parts), 2)
        for scale in _SCALES
    ]
    return any(rows) and all(abs(row[0]) <= share * sum(map(abs, row[1:])) / 2 for row in rows if row)


def worded(outcome: Outcome, success: Reason, failure: Reason | None = None) -> Outcome:
    if outcome.is_mismatch:
        return outcome.saying(failure or outcome.judgement.reason)
    return outcome.saying(success) if outcome.judgement.verdict is Verdict.PROVED else outcome


def lines_give(name: str, *values: sp.Expr) -> Reason:
    return Reason("claims.lines_give", name=name, roots=tuple(map(shown, values)))


def shown(expression: sp.Expr) -> str:
    if expression.is_number and (sp.count_ops(expression) > 6 or (expression.is_Rational and expression.q >= 100)):
        expression = expression.evalf(6)
    text = str(expression).replace("**", "^")
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"


def first_standing(outcomes: Iterable[Outcome | None]) -> Outcome | None:
    """The first that stands, or else the first."""
    first = None
    for outcome in filter(None, outcomes):
        if outcome.stands:
            return outcome
        first = first or outcome
    return first


def names_of(*expressions: sp.Expr) -> frozenset[str]:
    return frozenset(symbol.name for each in expressions for symbol in each.free_symbols)


def resembles(true: sp.Expr, written: sp.Expr) -> bool:
    """Whether the one could be a slip for the other: they have the same kinds of function."""
    has_same_roots = _has_root(true) == _has_root(written)
    return has_same_roots and all(true.has(family) == written.has(family) for family in _FAMILIES)


def _has_root(formula: sp.Basic) -> bool:
    return any(each.base.free_symbols and not each.exp.is_Integer for each in formula.atoms(sp.Pow))


def variable_of(*written: Written) -> str:
    """What a prime differentiates by in these lines, or nothing if that is unclear."""
    return next(_variables(written), "")


def _variables(written: Sequence[Written]) -> Iterator[str]:
    mentions = [each for one in written for each in one.mentions]
    subjects = {each.name for each in mentions if each.by and not each.is_differential}
    subjects |= {one.head.name for one in written if one.head and (one.head.by or not one.varying)}
    yield from (name for each in mentions for name in each.by if name != UNSAID)
    yield from (name for one in written for name in one.parameters)
    yield from (name for each in mentions if each.by for name in map(name_of, each.arguments) if name in ("x", "t"))
    yield from sorted(
        {each.name for each in mentions if each.is_differential} - subjects, key=lambda name: (name not in "xt", name)
    )
    names = {each.name for each in mentions} - subjects
    yield from (name for name in ("x", "t") if name in names)
    if len(names) == 1 and any(one.is_formula and not one.varying and one.right_names == names for one in written):
        yield from names
