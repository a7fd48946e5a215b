"""An equation tried on one branch of the solutions of a system."""

from collections.abc import Collection
from dataclasses import replace

import sympy as sp

from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.region import Region
from derive.checking.claims.steps.near_misses import miscollected, near_miss
from derive.checking.claims.steps.relations import Conclusion, Relation, systems_of
from derive.language import Reason
from derive.notation.tree import Exact, name_of
from derive.proof.elimination import Branch, is_linear
from derive.proof.equations import size_of
from derive.proof.polynomials import with_factors_out
from derive.proof.printed import ROUNDING_GAP
from derive.proof.refuting.survey import generic_points, is_idle, values_at
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.working.forms import nodes_of
from derive.working.roles import When

_LARGEST_TIDIED = 60  # operations
_LARGEST_MISMATCH = 300  # Beyond it, what does follow is too long to read.
_CONFLICTS = (When.LINEAR, When.INDEPENDENT, When.DEGENERATE, When.CONTRADICTION)  # the mildest first


class Trial:
    """The `own` equations of a conclusion, tried on each branch of the solutions of each system."""

    def __init__(
        self,
        systems: list[list[Relation]],
        own: list[Relation],
        conclusion: Conclusion,
        also_kept: Collection[sp.Symbol] = (),
    ) -> None:
        self.systems, self.own, self.conclusion = systems, own, conclusion
        self.deadline, self.region = Deadline(CLAIM_SECONDS), conclusion.claim.region
        self.others = [
            list(each) for case in conclusion.alternatives for each in systems_of([(claim, -1) for claim in case])
        ]
        # The unknowns are tried in the order in which they are written, so that their letters decide nothing.
        trees = (side for each in (own[0], *systems[0]) for side in (each.claim.left, each.claim.right))
        order = [name_of(node) for node in nodes_of(*trees)]
        symbols = {x for each in (*own, *(one for case in self.others for one in case)) for x in each.symbols}
        self.kept = sorted(
            {*symbols, *also_kept}, key=lambda x: (x != own[0].left, [*order, x.name].index(x.name), x.name)
        )
        numbers = (number for each in (*own, *systems[0]) for number in each.claim.meaning.numbers)
        shares = [
            2 * number.place / number.value for number in numbers if number.decimals and number.value not in (0, 0.5)
        ]
        is_rough = any(each.claim.approximate for each in (*own, *systems[0]))
        self.tolerance = ROUNDING_GAP if is_rough else min(ROUNDING_GAP, float(max(shares, default=0)))

    def is_excluded(self, branch: Branch) -> bool:
        return any(self.region.excludes(x, value) for x, value in branch.values.items() if x in self.kept)

    def is_trivial(self, branch: Branch) -> bool:
        """Whether it only makes a factor zero, as m = 0 solves mv²/2 = mgh, and the conclusion is not about that."""
        solved = [x for x in self.kept if x in branch.values]
        is_zero = any(branch.values[x] == 0 for x in solved) and len(solved) < len(self.kept)
        return is_zero and not self.others and not any(each.is_value for each in self.own)

    def is_all_zero(self, branch: Branch) -> bool:
        """Equations of different cases often have only that solution in common, where any x = ky would follow."""
        zeros = {x: sp.S.Zero for x in self.kept if branch.values.get(x) == 0}
        is_void = all(side.xreplace(zeros) == 0 for side in (self.own[0].left, self.own[0].right))
        return len(self.kept) > 1 and (len(zeros) == len(self.kept) or is_void)

    def holds_on(self, branch: Branch, case: list[Relation]) -> bool:
        return all((found := self.on(branch, each)) and found.stands for each in case)

    def on(self, branch: Branch, equation: Relation) -> Outcome | None:
        """None where the sides plainly differ."""
        left, right = _sides_on(branch, equation)
        if sp.Tuple(left, right).has(sp.zoo, sp.nan):
            return None
        if equation.is_value and not left.free_symbols:
            units = {
                unit: text
                for system in self.systems
                for each in system
                for unit, text in each.claim.meaning.units.items()
            }
            claim = replace(
                equation.claim, left=Exact(left), subject=equation.left.name, units={**units, **equation.claim.units}
            )
            outcome: Outcome | None = judge_numbers(claim)
        else:
            outcome = judge_formulas(left, right, self.region.at(branch.values), in_earnest=False)
        may_be_rounded = outcome is None or (outcome.is_refutation and not outcome.is_near_miss)
        if may_be_rounded and self._is_near(equation, branch):
            return Outcome(
                Judgement(Verdict.ROUNDING, Reason("claims.follows_but_for_rounding"), evidence=Observation.DIGITS)
            )
        return outcome

    def _is_near(self, equation: Relation, branch: Branch) -> bool:
        """Whether the sides differ by no more than the rounding of the largest of their terms."""
        if not self.tolerance:
            return False
        terms = [
            term.xreplace(branch.values)
            for term in (*sp.Add.make_args(equation.left), *sp.Add.make_args(-equation.right))
        ]
        points = list(generic_points(sp.Tuple(*terms), 3))
        if is_linear(equation.residual):  # A large constant would hide a wrong coefficient.
            points.append({x: 1000 * value for x, value in points[0].items()})
        rows = [values_at(terms, point) for point in points]
        return all(row and abs(sum(row)) <= self.tolerance * max(map(abs, row)) for row in rows)

    def is_failed_rewriting(self) -> bool:
        """A polynomial that was factorised or expanded keeps its degree, and should have kept its roots."""
        if len(self.kept) > 1 or self.others or self.conclusion.is_distant or len(self.systems) > 1:
            return False
        [x], before, after = self.kept, self.systems[0][0].residual, self.own[0].residual
        return bool(
            before.is_polynomial(x) and after.is_polynomial(x) and sp.degree(after, x) >= sp.degree(before, x) > 1
        )

    def roots(self, branches: list[Branch]) -> tuple[sp.Symbol, tuple[str, ...]]:
        name = next(x for x in self.kept if x in branches[0].values)
        return name, tuple(dict.fromkeys(_short(each.values[name]) for each in branches if name in each.values))

    def _given(self, equation: Relation, branches: list[Branch]) -> tuple[str, tuple[str, ...]]:
        """What does follow: the value of the left side if that is a single term, or else that of an unknown."""
        name = next(x for x in self.kept if x in branches[0].values)
        values = [equation.left.xreplace(each.values) for each in branches]
        is_term = not (equation.left.is_Add or equation.left.has(sp.Abs)) or not any(
            each.free_symbols for each in values
        )
        if is_term and equation.left.has(name) and not equation.right.has(*branches[0].values):
            return _short(equation.left), tuple(dict.fromkeys(map(_short, values)))
        return name.name, self.roots(branches)[1]

    def _may_be_magnitude(self, equation: Relation) -> bool:
        """An earlier line may have fixed only the modulus of a complex value, or this one may give no more."""
        if equation.right.has(sp.I):
            return any(each.residual.has(sp.Abs) for system in self.systems for each in system)
        return equation.is_value and self.conclusion.is_distant

    def mismatch(self, equation: Relation, branches: list[Branch], row: list[Outcome | None]) -> Outcome | None:
        if not self.conclusion.in_earnest:
            return None
        pairs = [_sides_on(branch, equation) for branch in branches]
        if any(size_of(pair) > _LARGEST_MISMATCH or pair.has(sp.zoo, sp.nan) for pair in pairs):
            return None
        hint = near_miss(equation, branches, self.conclusion, self.tolerance)
        if not hint and [len(each) for each in self.systems] == [1]:
            hint = miscollected(equation, self.systems[0][0], self.conclusion)
        if self.conclusion.needs_near_miss and not (hint or equation.is_value):
            return None
        if equation.claim.reading.departures and not hint and all(not each or each.is_mismatch for each in row):
            return Outcome(Judgement(Verdict.REFUTED, evidence=Observation.WITNESS))  # It will not be reported.
        region = self.region
        if hint and region and all(side.is_rational_function() for pair in pairs for side in pair):
            region, row = Region(), [None] * len(row)  # They differ in any range.
        found = [
            each or judge_formulas(pair[0], pair[1], region.at(branch.values), in_earnest=True)
            for each, pair, branch in zip(row, pairs, branches, strict=True)
        ]
        if not all(each and each.is_mismatch for each in found):
            return None
        mismatches = list(filter(None, found))
        name, roots = self._given(equation, branches)
        if (
            equation.is_value
            and all(each.judgement.values for each in mismatches)
            and not any(pair.free_symbols for pair in pairs)
        ):
            roots = tuple(dict.fromkeys(each.judgement.values[0] for each in mismatches))
        gives = (
            Reason("claims.lines_give", name=name, roots=roots)
            if self.conclusion.is_distant
            else Reason("claims.gives", name=name, roots=roots)
        )
        first = max(mismatches, key=lambda each: bool(each.excuse))
        is_system = all(is_linear(each.residual) for each in (equation, *self.systems[0]))
        conflict = min((_conflict(*pair, is_system=is_system) for pair in pairs), key=_CONFLICTS.index)
        slip = (first.judgement.slip if equation.left.is_Symbol and len(pairs) == 1 else None) or hint
        reason = (
            gives
            if equation.claim.right == self.conclusion.claim.right
            else Reason("claims.listed_value_fails", reason=gives)
        )
        judgement = replace(first.judgement, reason=reason, slip=slip)
        outcome = replace(first, judgement=judgement, conflict=conflict, is_near_miss=bool(hint))
        if any(pair[0] != 0 and ((pair[0] - pair[1]) / (2 * sp.pi)).is_Integer for pair in pairs):
            return outcome.excused(Reason("excuses.angles_may_differ"))
        if any(pair[0].has(sp.I) != pair[1].has(sp.I) for pair in pairs) and self._may_be_magnitude(equation):
            return outcome.excused(Reason("excuses.magnitude"))
        if equation.claim.approximate and conflict is not When.CONTRADICTION:
            return None
        return outcome


def _sides_on(branch: Branch, equation: Relation) -> sp.Tuple:
    """The variable of a limit or of a definite integral is not the unknown of the same name."""
    both = sp.Tuple(equation.left, equation.right)
    binders = {
        each: each.xreplace({x: value for x, value in branch.values.items() if x in each.free_symbols})
        for each in both.atoms(sp.Limit, sp.Integral, sp.Sum, sp.Product)
    }
    return both.xreplace({**branch.values, **binders})


def is_unphysical(branch: Branch, symbol: sp.Symbol) -> bool:
    """Whether the root is negative or complex for positive values of the other symbols, or a zero among symbols."""
    root = branch.values.get(symbol)
    if root is None:
        return all(value == 0 for value in branch.values.values())
    rows = [values_at([root], point) for point in generic_points(root, 4)]
    return any(rows) and all(row[0].real < 0 or abs(row[0].imag) > 1e-12 * abs(row[0]) for row in rows if row)


def _conflict(left: sp.Expr, right: sp.Expr, *, is_system: bool) -> When:
    """How a conclusion that does not follow stands to its premises."""
    numerator = with_factors_out((left - right).as_numer_denom()[0])
    names = frozenset(symbol.name for symbol in numerator.free_symbols)
    if not names or is_idle(left - right, names, positive=True):
        return When.CONTRADICTION
    if is_system and (left.as_coeff_Add()[0] != 0 or right == 0):
        return When.LINEAR
    is_monomial = all(part.as_base_exp()[0].is_Symbol or not part.free_symbols for part in sp.Mul.make_args(numerator))
    if is_monomial or (right != 0 and is_idle(left / right, names, positive=True)):
        return When.DEGENERATE
    return When.LINEAR if is_system else When.INDEPENDENT


def _short(root: sp.Expr) -> str:
    if size_of(root) <= _LARGEST_TIDIED:
        plain = sp.expand_log(root, force=True) if root.has(sp.exp) else root
        root = min(root, plain, sp.factor_terms(sp.signsimp(root)), sp.signsimp(sp.together(root)), key=sp.count_ops)
    return str(root.xreplace({sp.I: sp.Symbol("j")})).replace("**", "^")
