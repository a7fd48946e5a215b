"""An equation judged at the solutions of its premises."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, all_of
from derive.checking.claims.substitutions import judge_substituted
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.meaning.operations import listed
from derive.notation.tree import Exact, Name, name_of
from derive.proof.elimination import Branch, Elimination, eliminate, is_linear
from derive.proof.equations import LARGEST_EQUATION
from derive.proof.printed import ROUNDING_GAP
from derive.proof.refuting.survey import generic_points, is_idle, values_at
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.working.forms import has_two_signs, names_in, nodes_of, root_name
from derive.working.premises import Facts
from derive.working.roles import When

_WHOLES = (AppliedUndef, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Derivative, sp.Subs)
_CONFLICTS = (When.LINEAR, When.INDEPENDENT, When.DEGENERATE, When.CONTRADICTION)  # the mildest first


@dataclass(frozen=True)
class Premise:
    """An earlier equation, stated by the sign at the offset `at`. A law follows from no line before it."""

    claim: Claim
    at: int
    is_law: bool = True

    @cached_property
    def names(self) -> frozenset[str]:
        return names_in(self.claim.left, self.claim.right)


@dataclass(frozen=True)
class Conclusion:
    """A claim with the values `listed` after it, and the `alternatives` that its line offers, each a set of claims.

    `offsets` are those of its line's signs. It `is_distant` if its premises are more than the line above.
    """

    claim: Claim
    listed: tuple[Claim, ...] = ()
    alternatives: tuple[tuple[Claim, ...], ...] = ()
    offsets: frozenset[int] = frozenset()
    both_ways: bool = False
    in_earnest: bool = True
    is_distant: bool = False

    def given(self, facts: Facts) -> "Conclusion":
        return self._changed(lambda claim: replace(claim, facts=facts))

    def for_unknown(self, root: Name) -> "Conclusion":
        return self._changed(lambda claim: replace(claim, left=root) if root_name(claim.left) == root.text else claim)

    def _changed(self, change: Callable[[Claim], Claim]) -> "Conclusion":
        alternatives = tuple(tuple(map(change, case)) for case in self.alternatives)
        return replace(
            self, claim=change(self.claim), listed=tuple(map(change, self.listed)), alternatives=alternatives
        )


@dataclass(frozen=True)
class _Equation:
    """A claim under one sign of its ±, with each function and integral as a symbol of its own."""

    claim: Claim
    left: sp.Expr
    right: sp.Expr
    at: int = -1

    @property
    def residual(self) -> sp.Expr:
        return self.left - self.right

    @property
    def symbols(self) -> set[sp.Symbol]:
        return set(sp.Tuple(self.left, self.right).free_symbols)

    @property
    def is_value(self) -> bool:
        return bool(self.left.is_Symbol and not self.right.free_symbols)


def judge_at_solutions(cases: Sequence[Sequence[Premise]], conclusion: Conclusion) -> Outcome | None:
    """None where the premises leave the conclusion free, or nothing can be said."""
    own = [each for claim in (conclusion.claim, *conclusion.listed) for each in _equations(claim)]
    systems = [list(system) for case in cases for system in _systems([(each.claim, each.at) for each in case])]
    if not own or not systems or not all(systems):
        return None
    outcome = _Trial(systems, own, conclusion).outcome() or _dropping(systems, own, conclusion)
    if outcome is None:
        return None
    used = [each for system in systems for each in system if each.at in outcome.equations]
    facts = (fact for each in (*own, *used) for fact in each.claim.used)
    outcome = replace(outcome, facts=tuple(dict.fromkeys(facts)))
    has_scales = any(unit.scale != 1 for each in used for unit in each.claim.meaning.units)
    is_bare = not all(each.claim.meaning.units for each in (*own, *used))
    return outcome.excused(Reason("excuses.units_of_symbols")) if has_scales and is_bare else outcome


def _dropping(systems: list[list[_Equation]], own: list[_Equation], conclusion: Conclusion) -> Outcome | None:
    """The mismatch of a rearrangement that would be right but for a factor or a term that it has lost."""
    if conclusion.is_distant or not conclusion.in_earnest or len(own) > 1 or [len(each) for each in systems] != [1]:
        return None
    [[premise]], [equation] = systems, own
    dropped = premise.symbols - equation.symbols
    if not (
        equation.left.is_Symbol
        and equation.right.free_symbols
        and len(dropped) == 1
        and equation.symbols < premise.symbols
    ):
        return None
    [symbol] = dropped
    for neutral in (sp.S.One, sp.S.Zero):
        without = replace(
            premise, left=premise.left.xreplace({symbol: neutral}), right=premise.right.xreplace({symbol: neutral})
        )
        if (
            not without.residual.has(sp.zoo, sp.nan)
            and (found := _Trial([[without]], own, conclusion).outcome())
            and found.holds
        ):
            outcome = _Trial(systems, own, conclusion, also_kept=dropped).outcome()
            return replace(outcome, conflict=When.DROPPED) if outcome and outcome.is_mismatch else None
    return None


def _equations(claim: Claim, at: int = -1) -> list[_Equation]:
    """One for each sign of its ±; none if it is no equation between scalars."""
    found = []
    for upper in (True, False)[: 1 + has_two_signs(claim.left, claim.right)]:
        signed = claim if upper else replace(claim, upper_signs=(False, False))
        try:
            left, right = (value.linear.expr for value in signed.values)
        except EvaluationError:
            return []
        if left.is_Matrix or right.is_Matrix or (both := sp.Tuple(left, right)).has(sp.zoo, sp.nan, sp.oo):
            return []
        if sp.count_ops(both) > LARGEST_EQUATION:
            return []
        left, right = both.xreplace(
            {
                part: sp.Symbol(str(part))
                for part in both.atoms(*_WHOLES)
                if part.free_symbols or isinstance(part, AppliedUndef)
            }
        )
        found.append(_Equation(signed, left, right, at))
    return found


def _systems(claims: Sequence[tuple[Claim, int]]) -> Iterator[tuple[_Equation, ...]]:
    return product(*filter(None, (_equations(claim, at) for claim, at in claims)))


class _Trial:
    """The `own` equations of a conclusion, tried on each branch of the solutions of each system."""

    def __init__(
        self,
        systems: list[list[_Equation]],
        own: list[_Equation],
        conclusion: Conclusion,
        also_kept: Collection[sp.Symbol] = (),
    ) -> None:
        self._systems, self._own, self._conclusion = systems, own, conclusion
        self._deadline, self._region = Deadline(CLAIM_SECONDS), conclusion.claim.region
        self._others = [
            list(each) for case in conclusion.alternatives for each in _systems([(claim, -1) for claim in case])
        ]
        # The unknowns are tried in the order in which they are written, so that their letters decide nothing.
        trees = (side for each in (own[0], *systems[0]) for side in (each.claim.left, each.claim.right))
        order = [name_of(node) for node in nodes_of(*trees)]
        symbols = {x for each in (*own, *(one for case in self._others for one in case)) for x in each.symbols}
        self._kept = sorted(
            {*symbols, *also_kept}, key=lambda x: (x != own[0].left, [*order, x.name].index(x.name), x.name)
        )
        numbers = (number for each in (*own, *systems[0]) for number in each.claim.meaning.numbers)
        shares = [
            2 * number.place / number.value for number in numbers if number.decimals and number.value not in (0, 0.5)
        ]
        is_rough = any(each.claim.approximate for each in (*own, *systems[0]))
        self._tolerance = ROUNDING_GAP if is_rough else min(ROUNDING_GAP, float(max(shares, default=0)))

    def outcome(self) -> Outcome | None:
        solved = [eliminate([each.residual for each in system], self._kept, self._deadline) for system in self._systems]
        offsets = tuple(each.at for system in self._systems for each in system)
        is_absurd = [
            len(system) == 1 and bool(each.conflicting) for system, each in zip(self._systems, solved, strict=True)
        ]
        if all(is_absurd) and not self._conclusion.is_distant:
            # It has no solution. Whatever is derived from it to show that is no slip.
            premise, own = self._systems[0][0], self._own[0]
            if premise.claim.used or (own.symbols and own.residual.free_symbols):
                return None
            outcome = self._in_proportion(premise, own) if own.residual != 0 and premise.symbols else None
            return (
                replace(outcome or Outcome(Judgement(Verdict.GIVEN)), equations=offsets) if own.residual != 0 else None
            )
        if not self._kept:
            return None
        solved = [Elimination(()) if absurd else each for each, absurd in zip(solved, is_absurd, strict=True)]
        branches = [
            (system, branch) for system, each in zip(self._systems, solved, strict=True) for branch in each.branches
        ]
        branches = [pair for pair in branches if not self._is_excluded(pair[1])] or branches
        is_fixed = all(branch.values.keys() & self._kept for _, branch in branches)
        outcome = self._forward([branch for _, branch in branches]) if is_fixed else None
        is_whole = not any(each.unsolved or each.conflicting for each in solved)
        if outcome and not outcome.is_mismatch and not (self._conclusion.both_ways and outcome.holds):
            return self._with_sources(outcome, branches)
        if not self._conclusion.is_distant and (is_fixed or any(each.unsolved for each in solved)):
            backward = self._backward(outcome)
            if backward is not outcome:
                return backward and replace(backward, equations=(*backward.equations, *offsets))
        return self._with_sources(outcome, branches) if outcome and (is_whole or not outcome.is_mismatch) else None

    def _is_excluded(self, branch: Branch) -> bool:
        return any(self._region.excludes(x, value) for x, value in branch.values.items() if x in self._kept)

    def _with_sources(self, outcome: Outcome, branches: list[tuple[list[_Equation], Branch]]) -> Outcome:
        own = sp.Tuple(*(each.residual for each in self._own))
        offsets = {system[index].at for system, branch in branches for index in branch.sources_of(own)}
        divisors = frozenset(str(each) for _, branch in branches for each in branch.divisors)
        if outcome.holds and divisors:
            outcome = outcome.assuming(Reason("assumes.not_zero", names=listed(divisors)))
        ranges = self._region.firm.around(own).offsets if self._own[0].is_value else ()
        return replace(outcome, equations=(*outcome.equations, *offsets, *ranges), divisors=divisors)

    def _forward(self, branches: list[Branch]) -> Outcome | None:
        table = [[self._on(branch, equation) for branch in branches] for equation in self._own]
        for equation, row in zip(self._own, table, strict=True):
            if not any(each and each.stands for each in row):
                is_open = any(each and not each.is_mismatch for each in row)
                return None if is_open else self._mismatch(equation, branches, row)
        best = [max(filter(None, row), key=lambda each: (each.holds, each.stands)) for row in table]
        outcome = all_of(best)
        lost = [
            branch
            for index, branch in enumerate(branches)
            if not any((found := row[index]) and found.stands for row in table) and not self._is_covered(branch)
        ]
        if lost:
            return self._losing(outcome, lost, [branch for branch in branches if branch not in lost])
        if outcome.judgement.verdict is not Verdict.PROVED:
            return outcome
        return outcome.saying(
            Reason("claims.follows_from_lines") if self._conclusion.is_distant else Reason("claims.follows")
        )

    def _is_covered(self, branch: Branch) -> bool:
        return any(self._holds_on(branch, case) for case in self._others)

    def _holds_on(self, branch: Branch, case: list[_Equation]) -> bool:
        return all((found := self._on(branch, each)) and found.stands for each in case)

    def _on(self, branch: Branch, equation: _Equation) -> Outcome | None:
        """None where the sides plainly differ."""
        left, right = sp.Tuple(equation.left, equation.right).xreplace(branch.values)
        if sp.Tuple(left, right).has(sp.zoo, sp.nan):
            return None
        if equation.is_value and not left.free_symbols:
            units = {
                unit: text
                for system in self._systems
                for each in system
                for unit, text in each.claim.meaning.units.items()
            }
            claim = replace(
                equation.claim, left=Exact(left), subject=equation.left.name, units={**units, **equation.claim.units}
            )
            outcome: Outcome | None = judge_numbers(claim)
        else:
            outcome = judge_formulas(left, right, self._region, in_earnest=False)
        if (outcome is None or outcome.is_refutation) and self._is_near(equation, branch):
            return Outcome(
                Judgement(Verdict.ROUNDING, Reason("claims.follows_but_for_rounding"), evidence=Observation.DIGITS)
            )
        return outcome

    def _is_near(self, equation: _Equation, branch: Branch) -> bool:
        """Whether the sides differ by no more than the rounding of the largest of their terms."""
        if not self._tolerance:
            return False
        terms = [
            term.xreplace(branch.values)
            for term in (*sp.Add.make_args(equation.left), *sp.Add.make_args(-equation.right))
        ]
        rows = [values_at(terms, point) for point in generic_points(sp.Tuple(*terms), 3)]
        return all(row and abs(sum(row)) <= self._tolerance * max(map(abs, row)) for row in rows)

    def _losing(self, outcome: Outcome, lost: list[Branch], kept: list[Branch]) -> Outcome:
        """It holds for some solutions only. To keep the positive one is a choice; to lose another is a finding."""
        name, roots = self._roots(lost)
        is_choice = all(_is_unphysical(branch, name) for branch in lost) and not any(
            _is_unphysical(each, name) for each in kept
        )
        is_symbolic = len(self._kept) > 1
        reason = Reason("claims.loses_root", name=name.name, roots=roots)
        if self._is_failed_rewriting() or (self._conclusion.both_ways and not (is_choice and is_symbolic)):
            mismatch = Outcome(
                Judgement(Verdict.REFUTED, reason, values=roots, evidence=Observation.WITNESS),
                conflict=When.CONTRADICTION,
            )
            return mismatch.excused(Reason("excuses.positive_only") if is_choice and self._own[0].is_value else None)
        if not outcome.holds:
            return outcome
        has_wrong_case = any(
            not any(self._holds_on(branch, case) for branch in (*lost, *kept)) for case in self._others
        )
        is_listed = not (is_choice or has_wrong_case or self._conclusion.is_distant)
        reason = reason if is_listed else Reason("claims.has_another_root", name=name.name, roots=roots)
        judgement = Judgement(Verdict.CONFIRMED, reason, values=roots * is_listed, evidence=Observation.SAMPLES)
        return Outcome(judgement.assuming(*outcome.judgement.assumptions), equations=outcome.equations)

    def _is_failed_rewriting(self) -> bool:
        """A polynomial that was factorised or expanded keeps its degree, and should have kept its roots."""
        if len(self._kept) > 1 or self._others or self._conclusion.is_distant or len(self._systems) > 1:
            return False
        [x], before, after = self._kept, self._systems[0][0].residual, self._own[0].residual
        return bool(
            before.is_polynomial(x) and after.is_polynomial(x) and sp.degree(after, x) >= sp.degree(before, x) > 1
        )

    def _roots(self, branches: list[Branch]) -> tuple[sp.Symbol, tuple[str, ...]]:
        name = next(x for x in self._kept if x in branches[0].values)
        return name, tuple(dict.fromkeys(_short(each.values[name]) for each in branches if name in each.values))

    def _mismatch(self, equation: _Equation, branches: list[Branch], row: list[Outcome | None]) -> Outcome | None:
        if not self._conclusion.in_earnest:
            return None
        pairs = [sp.Tuple(equation.left, equation.right).xreplace(branch.values) for branch in branches]
        if any(pair.has(sp.zoo, sp.nan) for pair in pairs):
            return None
        found = [
            each or judge_formulas(pair[0], pair[1], self._region, in_earnest=True)
            for each, pair in zip(row, pairs, strict=True)
        ]
        if not all(each and each.is_mismatch for each in found):
            return None
        mismatches = list(filter(None, found))
        name, roots = self._roots(branches)
        if (
            equation.is_value
            and all(each.judgement.values for each in mismatches)
            and not any(pair.free_symbols for pair in pairs)
        ):
            roots = tuple(dict.fromkeys(each.judgement.values[0] for each in mismatches))
        gives = (
            Reason("claims.lines_give", name=name.name, roots=roots)
            if self._conclusion.is_distant
            else Reason("claims.gives", name=name.name, roots=roots)
        )
        first = max(mismatches, key=lambda each: bool(each.excuse))
        is_system = all(is_linear(each.residual) for each in (equation, *self._systems[0]))
        conflict = min((_conflict(*pair, is_system=is_system) for pair in pairs), key=_CONFLICTS.index)
        slip = first.judgement.slip if equation.is_value and len(pairs) == 1 else None
        reason = (
            gives
            if equation.claim.right == self._conclusion.claim.right
            else Reason("claims.listed_value_fails", reason=gives)
        )
        outcome = replace(first, judgement=replace(first.judgement, reason=reason, slip=slip), conflict=conflict)
        if any(pair[0] != 0 and ((pair[0] - pair[1]) / (2 * sp.pi)).is_Integer for pair in pairs):
            return outcome.excused(Reason("excuses.angles_may_differ"))
        if equation.claim.approximate and conflict is not When.CONTRADICTION:
            return None
        return outcome

    def _backward(self, forward: Outcome | None) -> Outcome | None:
        """The premises tried at the solutions of the conclusion. It gives `forward` if that has the last word."""
        if forward and forward.holds:
            return self._gaining(forward)
        if forward and (
            forward.judgement.evidence is Observation.WITNESS
            and not forward.judgement.witness
            and forward.judgement.reason
            and self._is_failed_rewriting()
        ):
            return forward
        symbols = set(self._kept)
        if not symbols <= {x for system in self._systems for each in system for x in each.residual.free_symbols}:
            return forward
        found = [self._satisfies(equation) for equation in self._own]
        if all(each and each.stands for each in found):
            return (
                self._in_range(all_of(filter(None, found))) if not (forward and self._conclusion.both_ways) else forward
            )
        if forward or not all(found):
            return forward
        return all_of(filter(None, found))

    def _in_range(self, outcome: Outcome) -> Outcome:
        """A root outside the stated range is no answer, though it may be listed only to be rejected."""
        first = self._own[0]
        if not (first.is_value and len(self._own) == 1 and self._region.excludes(first.left, first.right)):
            return outcome
        outside = Judgement(
            Verdict.REFUTED, Reason("claims.outside_range", name=first.left.name), evidence=Observation.DIGITS
        )
        offsets = self._region.firm.around(first.left).offsets
        return Outcome(outside, equations=offsets, excuse=Reason("excuses.root_to_reject"), conflict=When.CONTRADICTION)

    def _satisfies(self, equation: _Equation) -> Outcome | None:
        """Whether some solution of an equation solves one of the systems."""
        singles = [system[0] for system in self._systems if len(system) == 1]
        if (
            equation.is_value
            and len(singles) == len(self._systems)
            and all(each.residual.free_symbols == {equation.left} for each in singles)
        ):
            tried = [
                judge_substituted(each.residual, equation.left, equation.claim, is_rounded=bool(self._tolerance))
                for each in singles
            ]
            return (
                max(filter(None, tried), key=lambda each: (each.stands, not each.is_mismatch)) if all(tried) else None
            )
        if len(singles) == 1 and (outcome := self._in_proportion(singles[0], equation)):
            return outcome
        solved = eliminate([equation.residual], self._kept, self._deadline)
        if solved.unsolved or solved.conflicting:
            return None
        for branch, system in product(solved.branches, self._systems):
            if branch.values and all((found := self._on(branch, each)) and found.holds for each in system):
                return Outcome(Judgement(Verdict.CONFIRMED, Reason("claims.satisfies"), evidence=Observation.SAMPLES))
        if len(self._kept) > 1 or len(singles) != 1 or singles[0].residual.free_symbols != set(self._kept):
            return None
        outcome = self._mismatch(
            singles[0], list(solved.branches), [self._on(each, singles[0]) for each in solved.branches]
        )
        return outcome and outcome.saying(Reason("claims.does_not_satisfy"))

    def _in_proportion(self, premise: _Equation, equation: _Equation) -> Outcome | None:
        """Neither need be solved if one is a multiple of the other."""
        ratio = equation.residual / premise.residual
        row = values_at([ratio], next(generic_points(ratio, 1)))
        if not row or not 1e-6 < abs(row[0]) < 1e6:
            return None
        factor = sp.Rational(row[0].real).limit_denominator(1000)
        outcome = judge_formulas(equation.residual, factor * premise.residual, self._region, in_earnest=False)
        return outcome.saying(Reason("claims.follows")) if outcome and outcome.holds else None

    def _gaining(self, forward: Outcome) -> Outcome | None:
        """⇔ also claims that the conclusion has no solution which the premises lack."""
        if len(self._kept) > 1 or any(
            len(system) > 1 or system[0].residual.free_symbols != set(self._kept) for system in self._systems
        ):
            return forward
        solved = [eliminate([each.residual], self._kept, self._deadline) for each in self._own]
        if any(each.unsolved for each in solved):
            return Outcome(Judgement(Verdict.UNDECIDED, Reason("claims.one_way_only")))
        branches = [
            branch for each in solved for branch in each.branches if branch.values and not self._is_excluded(branch)
        ]
        gained = [
            branch
            for branch in branches
            if all(value.is_real is not False for value in branch.values.values())
            and not self._own[0].is_value
            and not any((found := self._on(branch, system[0])) and found.stands for system in self._systems)
        ]
        if not gained:
            return forward
        name, roots = self._roots(gained)
        judgement = Judgement(
            Verdict.REFUTED,
            Reason("claims.gains_root", name=name.name, roots=roots),
            values=roots,
            evidence=Observation.WITNESS,
        )
        is_negative = all(_is_unphysical(branch, name) for branch in gained)
        return Outcome(judgement, conflict=When.CONTRADICTION).excused(
            Reason("excuses.positive_only") if is_negative else None
        )


def _is_unphysical(branch: Branch, symbol: sp.Symbol) -> bool:
    """Whether the root is negative or complex for positive values of the other symbols, or a zero among symbols."""
    root = branch.values.get(symbol)
    if root is None:
        return all(value == 0 for value in branch.values.values())
    rows = [values_at([root], point) for point in generic_points(root, 4)]
    return any(rows) and all(row[0].real < 0 or abs(row[0].imag) > 1e-12 * abs(row[0]) for row in rows if row)


def _conflict(left: sp.Expr, right: sp.Expr, *, is_system: bool) -> When:
    """How a conclusion that does not follow stands to its premises."""
    numerator = sp.factor_terms((left - right).as_numer_denom()[0])
    names = frozenset(symbol.name for symbol in numerator.free_symbols)
    if not names or is_idle(left - right, names, positive=True):
        return When.CONTRADICTION
    is_monomial = all(part.as_base_exp()[0].is_Symbol or not part.free_symbols for part in sp.Mul.make_args(numerator))
    if is_monomial or (right != 0 and is_idle(left / right, names, positive=True)):
        return When.DEGENERATE
    return When.LINEAR if is_system else When.INDEPENDENT


def _short(root: sp.Expr) -> str:
    return str(root.xreplace({sp.I: sp.Symbol("j")})).replace("**", "^")
